import copy
from functools import partial
from itertools import count

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pysolvers
import pytest
import rustworkx as rx

import nx_ejnet as ej
from benchmarks.interrupting import is_interrupted_at
from nx_ejnet.arrays.sat_solver import Solver
from nx_ejnet.generators.lattice_graphs import Blueprint, _as_networkx
from nx_ejnet.graphs.reading import source_of
from tests import samples
from tests.calls.test_interrupts import ROWS
from tests.rings.search import cases

# A triangle with old marks. In a frame, their column shares a block of integers with the others.
COLUMNS = {"source": [0, 1, 2], "cycle": [4, 4, -1], "target": [1, 2, 0], "cost": [7, 8, 9]}


def rustworkx_triangle():
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list(copy.deepcopy(ROWS))
    return graph


# How to make each kind of graph, and how to read all that it holds.
KINDS = {
    "networkx": (lambda: nx.Graph(ROWS), samples.snapshot),
    "igraph": (
        lambda: igraph.Graph([row[:2] for row in ROWS], edge_attrs={"cycle": COLUMNS["cycle"]}),
        lambda graph: [edge.attributes() for edge in graph.es],
    ),
    "rustworkx": (rustworkx_triangle, lambda graph: list(graph.weighted_edge_list())),
    "pandas": (lambda: pd.DataFrame(COLUMNS), lambda frame: (list(frame), frame.to_numpy().tolist())),
    "columns": (COLUMNS.copy, lambda table: {name: list(column) for name, column in table.items()}),
}


def states_after_each_interrupt(make, prepare, read):
    """Return what a graph holds after an interrupt at each moment of a change, and last after none."""
    prepare(make())()  # so that no moment is inside an import
    states, was_interrupted = [], True
    while was_interrupted:
        graph = make()
        was_interrupted = is_interrupted_at(len(states), prepare(graph))
        states.append(read(graph))
    return states


@pytest.mark.parametrize("kind", KINDS)
def test_marks_are_written_wholly_or_not_at_all(kind):
    def writer(graph):
        return partial(source_of(graph).write, "cycle", [0, 0, 0])

    make, read = KINDS[kind]
    before, annotated = read(make()), make()
    ej.annotate(annotated)
    *interrupted, written = states_after_each_interrupt(make, writer, read)
    assert interrupted[0] == before != written == read(annotated)
    assert [state for state in interrupted if state not in (before, written)] == []


def test_create_using_is_filled_wholly_or_not_at_all():
    def make():
        return nx.MultiGraph([("a", "b", "fast", {"bw": 1})], name="mine")

    def filler(graph):
        return partial(_as_networkx, graph, lambda parallel: blueprint)

    u, v = np.array([0, 1]), np.array([1, 2])
    blueprint = Blueprint(3, {"name": "path"}, {}, u, v, u, "HV", None)
    before = samples.snapshot(make())
    *interrupted, filled = states_after_each_interrupt(make, filler, samples.snapshot)
    assert filled[2] == [(0, 1, {"direction": "H"}), (1, 2, {"direction": "V"})]
    assert [state for state in interrupted if state not in (before, filled)] == []


def test_the_solver_survives_an_interrupt_at_any_moment(monkeypatch):
    freed, free = [], pysolvers.cadical195_del

    def free_once(pointer, proofs):
        assert pointer not in freed
        freed.append(pointer)
        free(pointer, proofs)

    def solve():
        with Solver(cases.budget()) as solver:
            pair = solver.variables(2)
            solver.add([(-pair).tolist()])
            assert cases.finished(solver.solve(pair, pair.tolist())) is None

    monkeypatch.setattr(pysolvers, "cadical195_del", free_once)
    solve()
    moments = next(moment for moment in count() if not is_interrupted_at(moment, solve))
    assert 20 < len(freed) <= moments + 2
