"""The backend against networkx itself."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet import backend
from tests import samples

pytestmark = pytest.mark.filterwarnings("error:Note. conversions to backend graphs")

PAIRWISE = {"is_isomorphic", "shortest_path", "shortest_path_length"}
MATRICES = {"adjacency_matrix", "to_scipy_sparse_array"}
ANSWERED = set(dir(backend)) & set(nx.utils.backends._registered_algorithms)
WHOLE = sorted(ANSWERED - PAIRWISE - MATRICES - {"node_disjoint_paths"})
# Each other function only rescales what one of these finds.
DISTINCT = {"diameter", "wiener_index", "global_efficiency", "laplacian_spectrum", "algebraic_connectivity"}
FLOWS = {"node_connectivity", "edge_connectivity"}  # slow in networkx


def labelled(shape, seed=0):
    return samples.shuffled(samples.torus(shape), seed, "n{}".format)


def one_of_each(orders):
    """One orientation of every torus, told apart by the library, with networkx checking it below."""
    shapes = samples.simple_shapes(orders)
    shapes = [(w, h, t) for w, h, t in shapes if t <= (h - t) % w]  # height - t gives the mirror image
    return list({ej.recognize(samples.torus(shape)).network: shape for shape in shapes}.values())


def assert_same(ours, theirs):
    assert type(ours) is type(theirs)
    if isinstance(theirs, np.ndarray):
        assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape)
        assert np.allclose(np.sort(ours), np.sort(theirs), rtol=0, atol=1e-9)
    elif isinstance(theirs, dict):
        assert ours.keys() == theirs.keys()
        for node in theirs:
            assert_same(ours[node], theirs[node])
    else:
        assert ours == (pytest.approx(theirs, rel=1e-7) if isinstance(theirs, float) else theirs)


def compare(name, graph, *args, **options):
    function = getattr(nx, name)
    ours = function(graph, *args, **options, backend="ejnet")
    if name == "algebraic_connectivity" and not options:
        # On these repeated eigenvalues networkx's iterations may stall, or settle on a higher one.
        assert_same(ours, float(nx.laplacian_spectrum(graph)[1]))
    else:
        assert_same(ours, function(graph, *args, **options))


def test_every_small_torus():
    for index, shape in enumerate(one_of_each([*range(7, 20), 27])):
        graph = labelled(shape)
        for name in WHOLE:
            if name in DISTINCT or index % (40 if name in FLOWS else 8) == 0:
                compare(name, graph)
        assert nx.node_connectivity(graph, backend="ejnet") == ej.to_igraph(graph).vertex_connectivity()


@pytest.mark.parametrize("shape", [(3, 12, 0), (41, 1, 3), (10, 4, 7)], ids=str)
def test_thin_and_twisted_tori(shape):
    graph, torus = labelled(shape), ej.Torus(*shape[:2], twist=shape[2])
    for name in WHOLE:
        compare(name, graph)
        assert_same(
            getattr(nx, name)(torus),
            getattr(nx, name)(ej.torus_graph(*shape[:2], twist=shape[2]), backend="ejnet"),
        )


HONOURED = [
    *(
        (name, {"usebounds": True, "weight": "cost"})
        for name in ("diameter", "radius", "center", "periphery")
    ),
    *(("eccentricity", {"v": v}) for v in (3, [3, 4, 99], [], "n")),
    ("average_shortest_path_length", {"weight": "cost", "method": "floyd-warshall-numpy"}),
    ("wiener_index", {"weight": "cost"}),
    ("closeness_centrality", {"u": 0, "distance": "cost", "wf_improved": False}),
    *(("harmonic_centrality", {"nbunch": nbunch, "distance": "cost"}) for nbunch in (3, {3, 4, 99})),
    *(("betweenness_centrality", {"normalized": a, "endpoints": b}) for a in (0, 1) for b in (0, 1)),
    ("edge_betweenness_centrality", {"normalized": False, "weight": "cost"}),
    ("adjacency_spectrum", {"weight": None}),
    ("algebraic_connectivity", {"normalized": True, "method": "lanczos", "seed": 1}),
    ("effective_graph_resistance", {"weight": "cost", "invert_weight": False}),
    ("kemeny_constant", {"weight": "cost"}),
    *((name, {"s": 0, "t": t}) for name in ("node_connectivity", "edge_connectivity") for t in (1, 12)),
]


@pytest.mark.parametrize(("name", "options"), HONOURED)
def test_arguments_that_are_honoured(name, options):
    graph = ej.torus_graph(5, 4, twist=1)
    compare(name, graph, **options)
    assert_same(getattr(nx, name)(ej.Torus(5, 4, twist=1), **options), getattr(nx, name)(graph, **options))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("diameter", {"e": {0: 9}}),
        ("diameter", {"weight": lambda u, v, data: 2}),
        ("diameter", {"colour": "red"}),
        ("eccentricity", {"sp": {}}),
        ("average_shortest_path_length", {"method": "guess"}),
        ("harmonic_centrality", {"sources": [0]}),
        ("betweenness_centrality", {"k": 3}),
        ("algebraic_connectivity", {"method": "guess"}),
        ("effective_graph_resistance", {"weight": "cost"}),
        ("node_connectivity", {"s": 0, "t": 0}),
        ("node_connectivity", {"flow_func": nx.flow.dinitz}),
        ("edge_connectivity", {"cutoff": 2}),
        ("node_disjoint_paths", {"s": 0, "t": 0}),
        ("node_disjoint_paths", {"s": 0, "t": 1, "cutoff": 2}),
        ("is_isomorphic", {"G2": ej.Torus(5, 4), "node_match": max}),
        ("is_isomorphic", {"G2": ej.Torus(5, 4), "edge_match": max}),
        ("shortest_path", {"source": 0}),
        ("shortest_path_length", {"source": 0, "target": 1, "method": "guess"}),
    ],
    ids=lambda value: value if isinstance(value, str) else "-".join(value),
)
def test_arguments_that_are_declined(name, options):
    for graph in (ej.Torus(5, 4), ej.torus_graph(5, 4)):
        with pytest.raises(NotImplementedError):
            getattr(nx, name)(graph, **options, backend="ejnet")


@pytest.mark.parametrize(
    ("name", "args"),
    [
        *((name, [99]) for name in ("eccentricity", "harmonic_centrality", "closeness_centrality")),
        ("eccentricity", [[[0]]]),
        ("closeness_centrality", [(0, 1), "cost"]),
        *((name, ends) for name in ("node_connectivity", "edge_connectivity") for ends in ([0], [0, -1])),
        *(
            (name, [*ends, weight])
            for name in ("shortest_path", "shortest_path_length")
            for ends in ((0, 20), ("a", 0))
            for weight in (None, "cost")
        ),
    ],
    ids=str,
)
def test_an_unknown_node_raises_what_networkx_raises(name, args):
    function, graph = getattr(nx, name), ej.torus_graph(5, 4)
    with pytest.raises(nx.NetworkXException) as theirs:
        function(graph, *args)
    for ours in [ej.Torus(5, 4)] if name in PAIRWISE else [ej.Torus(5, 4), graph]:
        with pytest.raises(nx.NetworkXException) as raised:
            function(ours, *args, backend="ejnet")
        assert (raised.type, str(raised.value)) == (theirs.type, str(theirs.value))


@pytest.mark.parametrize("order", [8, 9, 12, 16])
def test_isomorphism(order):
    def forms(shape, seed):
        graph = labelled(shape, seed)
        return graph, ej.Torus(*shape[:2], twist=shape[2]), ej.to_igraph(graph)

    firsts = [forms(shape, 0) for shape in one_of_each([order])]
    seconds = [forms(shape, 1) for shape in samples.simple_shapes([order])]
    for (one, torus, copy), (other, other_torus, other_copy) in product(firsts, seconds):
        expected = copy.isomorphic(other_copy)
        for pair in (one, other), (torus, other), (torus, other_torus):
            assert nx.is_isomorphic(*pair, backend="ejnet") is expected


def test_paths_on_a_torus():
    torus, graph = ej.Torus(7, 4, twist=2), samples.torus((7, 4, 2))
    for target, hops in nx.shortest_path_length(graph, 5).items():
        path = nx.shortest_path(torus, 5, target)
        assert (path[0], path[-1], len(path), nx.is_path(graph, path)) == (5, target, hops + 1, True)
        assert_same(nx.shortest_path_length(G=torus, source=5, target=np.int64(target)), hops)


def compare_disjoint_paths(given, graph, s, t):
    ours, theirs = nx.node_disjoint_paths(given, s, t, backend="ejnet"), nx.node_disjoint_paths(graph, s, t)
    assert type(ours) is type(theirs)
    paths = list(ours)
    assert [(path[0], path[-1]) for path in paths] == [(path[0], path[-1]) for path in theirs]
    assert all(nx.is_simple_path(graph, path) for path in paths)
    assert all(set(one) & set(other) == {s, t} and one != other for one, other in combinations(paths, 2))


def test_disjoint_paths():
    torus, graph = ej.Torus(7, 4, twist=2), samples.torus((7, 4, 2))
    for target in (6, 17):
        compare_disjoint_paths(torus, graph, 5, target)
    for given in (torus, nx.Graph(graph)):
        paths = nx.node_disjoint_paths(given, 0, 99, backend="ejnet")
        with pytest.raises(nx.NetworkXError, match="node 99 not in graph"):
            next(paths)


def test_labels_that_mix_numpy_integers_and_tuples():
    graph = nx.relabel_nodes(ej.torus_graph(5, 4), lambda n: (n, n) if n % 2 else np.int64(n))
    for s, t in combinations([np.int64(2), (7, 7), (9, 9), 4], 2):
        paths = list(nx.node_disjoint_paths(graph, s, t, backend="ejnet"))
        assert [{path[0], path[-1]} for path in paths] == [{s, t}] * 6
        assert nx.node_connectivity(graph, s, t, backend="ejnet") == 6


def test_networks_too_large_to_build():
    t = 10**9  # the hexagonal mesh of radius t
    network = ej.EJNetwork((t, t + 1))
    assert nx.diameter(network) == nx.eccentricity(network, 10**18) == t
    assert nx.average_shortest_path_length(network) == pytest.approx((2 * t + 1) / 3)
    assert nx.shortest_path_length(network, 0, network.node(t, 5)) == t
    assert nx.algebraic_connectivity(network) == pytest.approx(8 * np.pi**2 / network.order, rel=1e-9, abs=0)
    assert nx.is_isomorphic(network, ej.EJNetwork((t + 1, t)))
    for name in ("center", "betweenness_centrality", "global_efficiency", "kemeny_constant"):
        with pytest.raises(ej.TooLargeError):
            getattr(nx, name)(network)
    with pytest.raises(ej.TooLargeError, match="float"):
        nx.wiener_index(ej.EJNetwork(10**70))


def test_small_eigenvalues_keep_their_digits():
    n = 10**5
    assert nx.laplacian_spectrum(ej.Torus(3, n))[1] == pytest.approx(
        8 * np.sin(np.pi / n) ** 2, rel=1e-12, abs=0
    )
