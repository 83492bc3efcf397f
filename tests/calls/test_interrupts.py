"""A handler's exception comes through as itself, and leaves the graph as it was or wholly written."""

import ctypes
import signal
import sys
import threading

import networkx as nx
import pysolvers
import pytest

import nx_ejnet as ej
from benchmarks.interrupting import AlarmError
from tests import samples

ROWS = [(0, 1, {"cycle": 4}), (1, 2, {"cycle": 4}), (2, 0, {})]


def test_an_undo_that_is_interrupted_starts_again():
    errors = []

    class Interrupting(dict):
        def __setitem__(self, key, value):
            if errors:
                super().__setitem__(key, "half")
                raise errors.pop()
            super().__setitem__(key, value)

    class Graph(nx.Graph):
        edge_attr_dict_factory = Interrupting

    graph = Graph(ROWS)
    before = samples.snapshot(graph)
    errors += [TimeoutError(), AlarmError(), AlarmError()]
    with pytest.raises(TimeoutError):
        ej.annotate(graph)
    assert samples.snapshot(graph) == before


def test_no_call_starts_a_thread_or_touches_a_handler(monkeypatch):
    """A C library such as polars lays its handler over Python's, where `signal.getsignal` cannot see it."""
    getsig = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    setsig = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
        ("PyOS_setsig", ctypes.pythonapi)
    )
    turns, solve = [], pysolvers.cadical195_solve_lim
    monkeypatch.setattr(threading.Thread, "start", lambda thread: pytest.fail(f"{thread} was started."))
    monkeypatch.setattr(pysolvers, "cadical195_solve_lim", lambda *args: turns.append(1) or solve(*args))

    of_a_library = ctypes.CFUNCTYPE(None, ctypes.c_int)(lambda number: None)
    pythons = setsig(signal.SIGINT, of_a_library)
    try:
        before = [getsig(number) for number in signal.valid_signals()]
        assert len(ej.longest_cycle(nx.petersen_graph()).nodes) == 9
        assert [getsig(number) for number in signal.valid_signals()] == before
    finally:
        setsig(signal.SIGINT, pythons)
    assert turns


def test_there_is_no_bar_where_there_is_no_standard_error(monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert len(ej.decompose(nx.complete_graph(5), progress=True).cycles) == 2
