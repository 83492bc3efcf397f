"""Every form of every kind of plan, given to every function that takes one. They must all agree."""

import csv
import itertools
import json
from types import SimpleNamespace

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx
from matplotlib.figure import Figure

import nx_ejnet as ej
from nx_ejnet.drawing.painting import Painter
from tests import oracle
from tests.drawing.test_picture import drawn_steps

LABELS = {
    "int": lambda node: 10 - node,
    "str": "abcde".__getitem__,
    "tuple": lambda node: divmod(node, 2),
    "headings": ["root", "source", "target", "tree", "depth"].__getitem__,
}
# Library, labels, whether links are parallel, and whether they are arcs.
MACHINES = [
    ("networkx", "headings", False, True),
    ("networkx", "tuple", True, False),
    ("networkx", "str", True, True),
    ("igraph", "tuple", False, False),
    ("igraph", "str", True, True),
    ("rustworkx", "int", True, False),
    ("table", "tuple", False, True),
    ("table", "int", True, False),
]
PAINTED = MACHINES[3]  # painting takes most of the time, and does not depend on the form or the library


class Machine:
    """K5, perhaps with some double links."""

    def __init__(self, library, labels, parallel, directed):
        self.library, self.parallel, self.directed = library, parallel, directed
        pairs = list(itertools.combinations(range(5), 2))
        pairs += [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4), (0, 1)] * parallel
        pairs += [(v, u) for u, v in pairs] * directed
        names = [LABELS[labels](node) for node in range(5)]
        self.nodes = list(range(5)) if library in ("igraph", "rustworkx") else names
        self.rows = [(self.nodes[u], self.nodes[v]) for u, v in pairs]
        if library == "igraph":
            self.graph = igraph.Graph(pairs, directed=directed, vertex_attrs={"name": names})
        elif library == "rustworkx":
            self.graph = rustworkx.PyGraph()
            self.graph.extend_from_edge_list(pairs)
        elif library == "table":
            self.graph = pd.DataFrame(self.rows, columns=["source", "target"])
        else:
            self.graph = getattr(nx, "Multi" * parallel + "Di" * directed + "Graph")()
            for row, (u, v) in enumerate(self.rows):
                self.graph.add_edge(u, v, *[f"cable {row}"] * parallel)
        self.ax, self.pos = Figure().subplots(), nx.circular_layout(self.nodes)
        self.unpainted = None

    def skip_painting(self, monkeypatch):
        def keep_steps(painter, _landmarks):
            self.unpainted = steps_to_paint(painter.scene.shown)

        monkeypatch.setattr(Painter, "paint", keep_steps)

    def drawn(self, plan):
        """Return the steps that a picture shows, by their name in the legend."""
        self.unpainted = None
        ej.draw(self.graph, plan, pos=self.pos, ax=self.ax, directed=self.directed)
        steps = self.unpainted or drawn_steps(self.ax, self.pos)
        for collection in list(self.ax.collections):
            collection.remove()
        return steps

    def marks_by_row(self, marked):
        if self.library == "networkx":
            return list(marked.edges(data="cycle"))
        if self.library == "rustworkx":
            marks = [payload["cycle"] for payload in marked.edges()]
        else:
            marks = marked.es["cycle"] if self.library == "igraph" else marked["cycle"]
        return [(*row, mark) for row, mark in zip(self.rows, marks, strict=True)]


def steps_to_paint(colouring):
    steps = {}
    for link, group, is_reversed in zip(
        colouring.links, colouring.groups, colouring.is_reversed, strict=True
    ):
        u, v = colouring.table.pair(link)
        steps.setdefault(colouring.names[group], []).append((v, u) if is_reversed else (u, v))
    return {name: sorted(pairs) for name, pairs in steps.items()}


def tables(table):
    frame = pd.DataFrame(table).sample(frac=1, random_state=0)
    return [
        table,
        frame,
        {"\ufeff" * (name == "source") + name.title(): cells for name, cells in table.items()},
        pl.DataFrame(table).reverse(),
        pa.table(table),
        json.loads(json.dumps(table)),
        json.loads(frame.to_json()),
        json.loads(frame.to_json(orient="records")),
    ]


def ring_forms(machine):
    """Yield each form, the cycles that it holds, and their edges if it names them."""
    graph = machine.graph
    result = ej.decompose(graph, k=2 + machine.parallel, directed=machine.directed)
    assert ("key" in result.to_table()) == machine.parallel
    for form in result, *tables(result.to_table()):
        yield form, result.cycles, result.edges
    for form in result.cycles, json.loads(json.dumps(result.cycles)):
        yield form, result.cycles, None
    tour = ej.longest_cycle(graph, directed=machine.directed)
    for form in tour, tour.nodes, tour.nodes + tour.nodes[:1], tour.to_table():
        yield form, [tour.nodes], None
    if machine.library == "igraph":
        yield [list(graph.vs[cycle]) for cycle in result.cycles], result.cycles, None
        if not isinstance(graph.vs[0]["name"], int):
            yield graph.vs[tour.nodes]["name"], [tour.nodes], None


def tree_forms(machine):
    """Yield a maker of each form, since some can be read only once, and the parents that it holds."""
    root = machine.nodes[0]
    trees = ej.broadcast_trees(machine.graph, root, directed=machine.directed)
    arcs = [[(parent, child) for child, parent in tree.items()] for tree in trees.parents]
    forms = [trees, *tables(trees.to_table()), trees.parents, trees.edges, arcs, list(map(set, arcs))]
    forms += [[tree | {root: None} for tree in trees.parents], json.loads(json.dumps(trees.edges))]
    forms += [list(map(nx.DiGraph, arcs)), [nx.DiGraph(tree).edges for tree in arcs]]
    for form in forms:
        yield (lambda form=form: form), trees.parents
    yield (lambda: iter(trees.parents)), trees.parents
    yield (lambda: map(iter, trees.edges)), trees.parents

    one_table = pd.DataFrame(trees.to_table()).query("tree == 0").drop(columns=["tree", "kind"])
    for form in trees.parents[0], nx.DiGraph(arcs[0]), one_table, one_table.to_dict("records"):
        yield (lambda form=form: form), trees.parents[:1]


@pytest.mark.parametrize("kind", MACHINES, ids=lambda kind: "-".join(map(str, kind)))
def test_every_form_of_every_kind_with_every_function(kind, monkeypatch):
    machine = Machine(*kind)
    if kind != PAINTED:
        machine.skip_painting(monkeypatch)
    graph, directed = machine.graph, machine.directed

    for form, cycles, edges in ring_forms(machine):
        assert ej.verify(graph, form, directed=directed, complete=False)
        is_complete = bool(ej.verify(graph, form, directed=directed, complete=True)) and len(cycles) > 1
        assert ej.is_hamiltonian_decomposition(graph, form, directed=directed) == is_complete
        marked = graph.copy()
        ej.annotate(marked, form, attr="cycle", directed=directed)
        again = ej.get_decomposition(marked, form, directed=directed)
        assert (again.cycles, again.directed) == (cycles, directed)
        assert edges is None or again.edges == edges
        written, drawn = machine.marks_by_row(marked), machine.drawn(form)
        for mark, cycle in enumerate(cycles):
            expected = oracle.links(oracle.steps_of(cycle), directed)
            assert oracle.links([(u, v) for u, v, own in written if own == mark], directed) == expected
            assert oracle.links(drawn.get("tour") or drawn[f"cycle {mark}"], directed) == expected

    path = ej.longest_path(graph, at_most=4, directed=directed)
    for form in path, *tables(path.to_table())[:3]:
        assert "path through 4 of the 5" in str(ej.verify(graph, form, directed=directed))
        assert machine.drawn(form)["tour"] == sorted(itertools.pairwise(path.nodes))
        with pytest.raises(ej.InvalidInputError, match="not a ring"):
            ej.get_decomposition(graph, form, directed=directed)

    for form, parents in tree_forms(machine):
        assert f"Valid: {len(parents)} arc-disjoint" in str(ej.verify_trees(graph, form(), directed=directed))
        again = ej.repair_trees(graph, form(), len(parents), directed=directed)
        assert (again.parents, again.changed) == (parents, [[]] * len(parents))
        drawn = machine.drawn(form())
        for mark, tree in enumerate(parents):
            assert drawn[f"tree {mark}"] == sorted((parent, child) for child, parent in tree.items())


@pytest.mark.parametrize("form", [lambda result: result, lambda result: result.to_table()])
def test_a_function_for_one_kind_sends_the_other_to_its_own_checker(form):
    graph = nx.complete_graph(5)
    for function in ej.verify, ej.is_hamiltonian_decomposition, ej.get_decomposition:
        with pytest.raises(ej.InvalidInputError, match="by verify_trees"):
            function(graph, form(ej.broadcast_trees(graph, 0)))
    with pytest.raises(ej.InvalidInputError, match=r"by verify\."):
        ej.verify_trees(graph, form(ej.decompose(graph)))


def test_a_table_is_no_parent_dict_though_its_headings_are_nodes():
    graph = nx.complete_graph(["source", "target", "tree", "depth", 0, 1, 2])
    trees = ej.broadcast_trees(graph, 0)
    for form in trees.parents, trees.to_table(), pd.DataFrame(trees.to_table()).to_dict("records"):
        assert "Valid: 6 arc-disjoint" in str(ej.verify_trees(graph, form))


def test_a_list_that_only_lacks_its_closing_step_is_called_a_path():
    graph = nx.grid_2d_graph(3, 3)
    path = ej.hamiltonian_path(graph)
    (problem,) = ej.verify(graph, path).problems
    assert (problem.kind, problem.witness) == ("missing-edge", (path[-1], path[0]))
    assert "is a Hamiltonian path" in problem.message
    for other in path[:-1], path[1:] + path[:1], path + path[:1]:
        report = ej.verify(graph, other)
        assert not report
        assert "Hamiltonian path" not in str(report)


@pytest.mark.parametrize("root", range(6))
def test_edge_indices_give_away_their_root(root):
    graph = igraph.Graph.Famous("Octahedral")
    for k in 1, 2, 4:
        edges = ej.broadcast_trees(graph, root, k).edges
        assert f" from {root}, " in str(ej.verify_trees(graph, edges))


def test_wrong_edge_indices():
    graph = igraph.Graph.Ring(6)
    first, second = ej.broadcast_trees(graph, 0).edges
    assert ej.verify_trees(graph, [first, first]).problems[0].kind == "shared-edge"
    assert not ej.verify_trees(graph, [first, second[:2] + second[3:]])
    with pytest.raises(ej.InvalidInputError, match="99, which is not the index of an edge"):
        ej.verify_trees(graph, [first, [*second[:-1], 99]])
    with pytest.raises(ej.InvalidInputError, match="from the root outward"):
        ej.verify_trees(graph, [first, second[::2] + second[1::2]])


def test_a_result_follows_the_names_of_vertices_that_were_renumbered():
    graph = igraph.Graph.Lattice([4, 5])
    graph.vs["name"] = [f"router {vertex}" for vertex in range(20)]
    rings, trees = ej.decompose(graph), ej.broadcast_trees(graph, 7)

    renumbered = graph.permute_vertices([3 * vertex % 20 for vertex in range(20)])
    assert ej.verify(renumbered, rings)
    assert ej.verify_trees(renumbered, trees)
    names = renumbered.vs[ej.get_decomposition(renumbered, rings).cycles[0]]["name"]
    assert names == graph.vs[rings.cycles[0]]["name"]

    graph.delete_vertices(3)
    assert {problem.witness for problem in ej.verify_trees(graph, trees).problems} == {"router 3"}


def test_rings_may_be_cycle_graphs():
    graph, rings = nx.complete_graph(5), [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]]
    assert ej.get_decomposition(graph, map(nx.cycle_graph, rings)).cycles == rings
    with pytest.raises(ej.InvalidInputError, match="by verify_trees"):
        ej.verify(graph, [nx.bfs_tree(graph, 0)])


@pytest.mark.parametrize("given", [SimpleNamespace(cycles=[[0, 1, 2]]), ej.Decomposition])
def test_an_object_whose_attributes_hold_no_plan_is_refused(given):
    for function in ej.verify, ej.verify_trees, ej.draw:
        with pytest.raises(ej.InvalidInputError, match="Pass a"):
            function(nx.cycle_graph(3), given)


def test_a_parent_that_cannot_be_hashed_is_an_unknown_node():
    (problem,) = ej.verify_trees(nx.path_graph(2), [{1: (0, [1])}]).problems
    assert problem.kind == "unknown-node"


@pytest.mark.parametrize("tree", [nx.Graph(), nx.DiGraph()])
def test_no_tree_is_drawn_on_a_graph_without_nodes(tree):
    with pytest.raises(ej.InvalidInputError, match="no node to be a root"):
        ej.draw(nx.Graph(), [tree])


@pytest.mark.parametrize("name", ["g", None])
def test_a_replaced_vertex_is_no_renaming_though_every_index_has_its_old_links(name):
    graph = igraph.Graph.Full(6)
    graph.vs["name"] = list("abcdef")
    trees = ej.broadcast_trees(graph, "d")
    graph.delete_vertices("b")
    graph.add_vertex(name)
    graph.add_edges([(5, other) for other in range(5)])
    assert {problem.witness for problem in ej.verify_trees(graph, trees).problems} == {"b"}


@pytest.mark.parametrize("text", ["source;target;tree\na;b;0", "source\ttarget\na\tb", "target,tree\nb,0"])
def test_rows_with_wrong_headings_are_no_parent_dicts(text):
    with pytest.raises(ej.InvalidInputError, match="needs one 'source' and one 'target'"):
        ej.verify_trees(nx.path_graph("ab"), csv.DictReader(text.splitlines()))
