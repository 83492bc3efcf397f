"""Every function answers for a result's table, back from a file and with no keyword, as for the result."""

import io

import igraph
import networkx as nx
import pandas as pd
import pytest
from matplotlib.figure import Figure

import nx_ejnet as ej
from nx_ejnet.drawing.painting import Painter
from tests.plans.test_plan_reader import steps_to_paint

FINDERS = {
    "decomposition": lambda graph, root: ej.decompose(graph),
    "rings": lambda graph, root: ej.decompose(graph, 1),
    "directed decomposition": lambda graph, root: ej.decompose(graph, directed=True),
    "directed rings": lambda graph, root: ej.decompose(graph, 2, directed=True),
    "rings, with a rate": lambda graph, root: ej.decompose(graph, 1, capacity="speed"),
    "directed rings, with a rate": lambda graph, root: ej.decompose(
        graph, 6, capacity="speed", directed=True
    ),
    "cycle": lambda graph, root: ej.longest_cycle(graph, at_most=4),
    "directed cycle": lambda graph, root: ej.longest_cycle(graph),
    "path": lambda graph, root: ej.longest_path(graph, root),
    "directed path": lambda graph, root: ej.longest_path(graph, root, at_most=4),
    "trees": lambda graph, root: ej.broadcast_trees(graph, root, 1),
    "directed trees": lambda graph, root: ej.broadcast_trees(graph, root),
    "trees, with a rate": lambda graph, root: ej.broadcast_trees(graph, root, 5, capacity="speed"),
    "independent trees": lambda graph, root: ej.broadcast_trees(graph, root, independent=True),
    "directed independent trees": lambda graph, root: ej.broadcast_trees(graph, root, 2, independent=True),
    "completely independent trees": lambda graph, root: ej.completely_independent_trees(graph, 2, root=root),
}
NAMES = {"networkx": [(0, 1), (1, 0), (2, 2), (0, 0), (1, 1)], "igraph": [4, 2, 0, 3, 1]}


def machine(library, is_directed, damage=lambda graph: None):
    """Return K5 with tuples for nodes, or as an igraph whose names are numbers other than its indices."""
    graph = nx.complete_graph(NAMES[library], nx.DiGraph if is_directed else nx.Graph)
    nx.set_edge_attributes(graph, 10, "speed")
    damage(graph)
    return graph if library == "networkx" else igraph.Graph.from_networkx(graph)


def through_files(table):
    """Return the frames that come back from CSV, JSON and Parquet. Those that are identical count once."""
    frame = pd.DataFrame(table)
    from_csv = pd.read_csv(io.StringIO(frame.to_csv(index=False)))
    from_json = pd.read_json(io.StringIO(frame.to_json()))
    from_parquet = pd.read_parquet(io.BytesIO(frame.to_parquet()))
    return [from_csv, *(other for other in (from_json, from_parquet) if not other.equals(from_csv))]


def outcome(function, graph, plan):
    """Return all that a call tells its caller, or None if it refuses."""
    graph = graph.copy()
    try:
        answer = function(graph, plan)
    except ej.InvalidInputError:
        return None
    if isinstance(answer, ej.Report):
        return [problem.kind for problem in answer.problems] or str(answer)
    if isinstance(answer, bool | dict):
        return answer
    edges = graph.edges(data=True) if isinstance(graph, nx.Graph) else map(igraph.Edge.attributes, graph.es)
    return answer.to_table(), getattr(answer, "changed", None), list(edges)


@pytest.fixture
def draw(monkeypatch):
    """Return a function that gives the steps of a picture, and spares the painting."""
    ax, painted = Figure().subplots(), []
    monkeypatch.setattr(Painter, "paint", lambda painter, *_: painted.append(painter.scene.shown))

    def steps_drawn(graph, plan):
        nodes = graph if isinstance(graph, nx.Graph) else range(graph.vcount())
        ej.draw(graph, plan, pos=nx.circular_layout(nodes), ax=ax, with_labels=False)
        return steps_to_paint(painted.pop())

    return steps_drawn


@pytest.mark.parametrize("library", NAMES)
@pytest.mark.parametrize("kind", FINDERS)
def test_a_saved_table_means_what_its_result_meant(kind, library, draw):
    is_directed = kind.startswith("directed")
    whole = machine(library, is_directed)
    result = FINDERS[kind](whole, NAMES[library][2] if library == "networkx" else 2)
    table = result.to_table()
    assert set(table["kind"]) == {kind.removesuffix(", with a rate")}
    u, v = table["source"][0], table["target"][0]
    check = ej.verify_trees if "trees" in kind else ej.verify

    cut = machine(library, is_directed, lambda graph: graph.remove_edge(u, v))
    smaller = machine(library, is_directed, lambda graph: graph.remove_node(v))
    stalled = machine(library, is_directed, lambda graph: graph.add_edge(u, v, speed=0))
    saved = through_files(table)
    for graph, verdict in (cut, False), (smaller, False), (stalled, "rate" not in kind):
        assert {bool(check(graph, plan)) for plan in (result, *saved)} == {verdict}
    assert check(whole, result)

    functions = [ej.verify, ej.is_hamiltonian_decomposition, ej.get_decomposition, ej.annotate]
    functions += [ej.verify_trees, ej.repair_trees, draw]
    for graph in whole, stalled if "rate" in kind else smaller:
        for function in functions:
            expected = outcome(function, graph, result)
            assert [outcome(function, graph, each) for each in saved] == [expected] * len(saved)
