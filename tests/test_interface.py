"""Every public callable, given wrong values one argument at a time."""

import inspect
import pickle
import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej

# No argument of any function takes these.
NONSENSE = [object(), 2.5 + 1j, print, ..., [object()] * 3, np.array([[[0.5]]]), np.datetime64("2026")]
# Some arguments take some of these. The rest must refuse them in our own words.
ODD = [
    None,
    True,
    -1,
    0,
    2.5,
    float("nan"),
    float("inf"),
    -(10**5000),
    "",
    "x",
    b"x",
    (),
    (1,),
    (1, 2, 3),
    {},
]
ODD += [
    {1: 2},
    {1, 2},
    [None, None],
    [[1, 2], [3]],
    np.array([]),
    np.array(3),
    np.array([1, 2]),
    int,
    nx.Graph,
]
ODD += [
    Fraction(1, 2),
    Decimal(3),
    np.array(["a", "b"]),
    slice(1, "x"),
    np.ma.masked,
    [(np.array([1, 2]), 1)],
]
# These take no memory, but stand for more numbers than any memory holds.
ODD += [range(10**30), [range(10**18)], np.broadcast_to(0, 10**15)]

TORUS, NETWORK, CERTIFICATE = ej.Torus(5, 4), ej.EJNetwork((2, 2)), ej.certificate((2, 2))
GRAPH, RING = ej.ej_graph((2, 2)), CERTIFICATE.rings[0]
LATTICE = ej.Lattice([4, 5])
VALID = {
    **dict.fromkeys(["alpha", "network"], (2, 2)),
    **dict.fromkeys(["width", "height", "node", "x", "y", "index", "tree"], 4),
    "periods": [4, 5],
    "root": 0,
    "trees": ej.broadcast_trees(GRAPH, 0),
    "u": 0,
    "v": 1,
    "removes": "H",
    "inserts": "V",
    "seed": (0, 0),
    "switches": [],
    "certificate": CERTIFICATE,
    "text_or_bytes": CERTIFICATE.to_json(),
}
CALLABLES = [
    *filter(inspect.isfunction, (getattr(ej, name) for name in ej.__all__)),
    *(ej.Lattice, ej.Lattice.gaussian, ej.Lattice.eisenstein, LATTICE.coordinates),
    *(ej.Torus, ej.EJNetwork, ej.Switch, ej.Certificate, ej.Certificate.from_json, CERTIFICATE.cycle_of),
    *(TORUS.node, TORUS.coordinates, TORUS.neighbors, TORUS.distance, TORUS.route, NETWORK.coordinates),
    *(LATTICE.neighbors, LATTICE.distance, LATTICE.route, NETWORK.label),
    *(NETWORK.tree_parent, TORUS.next_hop, TORUS.disjoint_routes, LATTICE.next_hop, LATTICE.disjoint_routes),
    *(TORUS.displacement, LATTICE.displacement),
    *(RING.__getitem__, RING.index, RING.successor, RING.predecessor),
]
ARGUMENTS = [(function, name) for function in CALLABLES for name in inspect.signature(function).parameters]
NEEDED = {
    function: [p.name for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    for function in CALLABLES
}
GRAPHS = {ej.recognize_lattice: ej.lattice_graph([5, 4])}


def call(function, **changed):
    graph = GRAPH.copy() if function in (ej.annotate, ej.repair) else GRAPHS.get(function, GRAPH)
    return function(
        **{name: graph if name == "graph" else VALID[name] for name in NEEDED[function]} | changed
    )


@pytest.mark.parametrize(("function", "name"), ARGUMENTS, ids=lambda x: getattr(x, "__qualname__", x))
def test_wrong_values(function, name):
    call(function)
    for value in NONSENSE:
        with pytest.raises(ej.InvalidInputError):
            call(function, **{name: value})
    messages = []
    for value in ODD:
        try:
            call(function, **{name: value})
        except ej.EJNetError as error:
            messages.append(str(error))
    assert len(messages) > 15
    assert all(30 < len(message) < 700 for message in messages)


def test_every_error_is_a_networkx_error():
    errors = [getattr(ej, name) for name in ej.__all__ if name.endswith("Error")]
    assert len(errors) == 6
    assert all(issubclass(error, ej.EJNetError) and issubclass(error, nx.NetworkXError) for error in errors)
    assert issubclass(ej.InvalidInputError, ValueError)


def test_every_public_name_has_an_example():
    documented = [name for name in ej.__all__ if ">>>" in getattr(ej, name).__doc__]
    assert documented == [name for name in ej.__all__ if not name.endswith(("Error", "Warning"))]


def test_no_two_classes_share_a_name():
    sources = (path.read_text(encoding="utf-8") for path in Path(ej.__file__).parent.rglob("*.py"))
    names = Counter(
        name for text in sources for name in re.findall(r"^class (\w+)", text, flags=re.MULTILINE)
    )
    assert names["Trees"] == 1
    assert [name for name, count in names.items() if count > 1] == []


def test_dir_lists_only_the_public_names():
    assert dir(ej) == sorted(ej.__all__)


@pytest.mark.parametrize("value", [TORUS, NETWORK, LATTICE, CERTIFICATE, RING, ej.decompose(GRAPH)])
def test_a_pickle_names_a_public_class_by_the_package(value):
    assert f"cnx_ejnet\n{type(value).__name__}\n".encode() in pickle.dumps(value, protocol=2)
