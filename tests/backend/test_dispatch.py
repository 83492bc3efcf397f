"""With the backend first in priority, every graph gets the answer that networkx alone gives."""

import io
import os
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import _nx_ejnet
import nx_ejnet as ej
from nx_ejnet import backend
from tests import samples

pytestmark = pytest.mark.filterwarnings("error:Note. conversions to backend graphs")


def answers(graph):
    return (
        nx.diameter(graph, weight="weight"),
        nx.wiener_index(graph, "weight"),
        nx.center(graph, weight="weight"),
    )


def plain_answers(graph):
    with nx.config(backend_priority=[]):
        return answers(graph)


def changed(change):
    graph = ej.torus_graph(6, 5)
    change(graph)
    return graph


def with_loops():
    graph = nx.complete_graph(6)
    graph.add_edges_from((node, node) for node in range(6))
    return graph


OTHERS = {
    "Klein bottle": lambda: samples.klein_bottle(6, 5),
    "six-regular": lambda: nx.random_regular_graph(6, 30, seed=0),
    "mesh": lambda: nx.grid_2d_graph(6, 5),
    "dead link": lambda: changed(lambda graph: graph.remove_edge(0, 1)),
    "dead node": lambda: changed(lambda graph: graph.remove_node(7)),
    "one weight": lambda: changed(lambda graph: graph.add_edge(28, 29, weight=0)),
    "six neighbours with a loop": with_loops,
    "digraph": lambda: ej.torus_graph(6, 5, create_using=nx.DiGraph),
    "multigraph": lambda: ej.torus_graph(6, 5, create_using=nx.MultiGraph),
    "view": lambda: ej.torus_graph(6, 5).subgraph(range(30)),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", OTHERS)
def test_other_graphs_are_left_to_networkx_in_silence(name, first):
    graph = OTHERS[name]()
    assert answers(graph) == answers(graph) == plain_answers(graph)
    with pytest.raises(NotImplementedError):
        nx.diameter(graph, weight="weight", backend="ejnet")


@pytest.mark.parametrize(
    "change",
    [
        lambda graph: graph.remove_edge(0, 1),
        lambda graph: graph.add_edge(0, 15),
        lambda graph: graph[0][1].update(weight=0),
        lambda graph: nx.double_edge_swap(graph, 3, seed=0),
        lambda graph: nx.relabel_nodes(graph, {0: "zero"}, copy=False),
    ],
)
@pytest.mark.parametrize("seen", [lambda graph: graph, lambda graph: graph.copy(as_view=True)])
def test_a_torus_that_changes_after_a_call(change, seen, first):
    graph = ej.torus_graph(6, 5)
    shown = seen(graph)
    before = answers(shown)
    change(graph)
    assert before != answers(shown) == plain_answers(shown)


def stored_graph():
    return pickle.loads((Path(__file__).parents[1] / "stored" / "cached-graph-0.2.0.pickle").read_bytes())


@pytest.mark.parametrize("make", [lambda: ej.torus_graph(5, 4), stored_graph])
def test_a_change_that_ends_in_an_error(make, first):
    graph = make()
    assert nx.edge_connectivity(graph, backend="ejnet") == 6
    with pytest.raises(RuntimeError):
        graph.remove_edges_from(graph.edges(7))
    assert nx.edge_connectivity(graph) == 5


def test_such_changes_that_leave_every_count_as_it_was(first):
    graph = ej.torus_graph(6, 5)
    before = answers(graph)
    with pytest.raises(ValueError):
        graph.remove_edges_from([(0, 1), (14, 15), ()])
    with pytest.raises(nx.NetworkXError):
        graph.add_edges_from([(0, 14), (1, 15), ()])
    assert before != answers(graph) == plain_answers(graph)


class WithoutThePackage(pickle.Unpickler):
    def find_class(self, module, name):
        assert module.partition(".")[0] in ("networkx", "builtins")
        return super().find_class(module, name)


@pytest.mark.parametrize(
    "make",
    [lambda: ej.torus_graph(5, 4), lambda: ej.ej_graph((2, 3)), lambda: nx.hypercube_graph(4), stored_graph],
)
def test_the_cache_pickles_as_builtins(make, first):
    graph = make()
    before = answers(graph)
    assert graph.__networkx_cache__
    assert answers(WithoutThePackage(io.BytesIO(pickle.dumps(graph))).load()) == before


def test_without_caching_nothing_is_kept():
    graph = ej.torus_graph(6, 6)
    with nx.config(cache_converted_graphs=False):
        assert nx.diameter(graph, backend="ejnet") == 4
    assert not graph.__networkx_cache__


def test_a_graph_against_itself_gives_no_warning(first):
    for graph in (ej.torus_graph(6, 5), nx.hypercube_graph(4)):
        assert nx.is_isomorphic(graph, graph)
        assert nx.is_isomorphic(graph, graph, backend="ejnet")


def test_networkx_is_told_of_every_function_and_pays_for_no_import():
    known = set(nx.utils.backends._registered_algorithms)
    assert set(_nx_ejnet.backend_info()["functions"]) == set(dir(backend)) & known
    script = "import sys; before = {*sys.modules}; import _nx_ejnet; print(*{*sys.modules} - before)"
    root = Path(_nx_ejnet.__file__).parents[1]
    imported = subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True)
    assert imported.split() == ["_nx_ejnet"]


def test_a_torus_is_built_for_other_functions_only_on_request():
    with pytest.raises(NotImplementedError):
        nx.triangles(ej.Torus(5, 4))
    with pytest.raises(NotImplementedError):
        nx.edge_connectivity(ej.Torus(2, 2))
    with nx.config(fallback_to_nx=True):
        assert nx.triangles(ej.Torus(5, 4)) == dict.fromkeys(range(20), 6)
        assert nx.edge_connectivity(ej.Torus(2, 2)) == 3
        assert nx.is_bipartite(ej.Lattice([2, 4]))
        assert nx.diameter(ej.Lattice([2])) == 1


def test_the_package_is_imported_only_when_asked_for():
    script = """if True:
        import sys, networkx as nx
        print("nx_ejnet" in sys.modules, nx.diameter(nx.complete_graph(7)), "nx_ejnet" in sys.modules)
    """
    for priority, expected in (("", "False 1 False"), ("ejnet", "False 1 True")):
        environment = os.environ | {"NETWORKX_BACKEND_PRIORITY": priority}
        assert (
            subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()
            == expected
        )
