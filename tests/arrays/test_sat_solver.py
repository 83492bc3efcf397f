import subprocess
import sys

import numpy as np
import pysolvers
import pytest

from nx_ejnet.arrays.sat_solver import Solver
from tests.rings.search import cases


@pytest.mark.parametrize("width", [0, 1, 3, 8, 9, 14])
@pytest.mark.parametrize(("least", "most"), [(0, 0), (0, 1), (1, 1), (2, 2)])
def test_bounds_allow_just_the_counts_between_them(width, least, most):
    rng = np.random.default_rng(width)
    for count in [*range(min(width, 4)), width]:
        with Solver(cases.budget()) as solver:
            row = solver.variables(1, width)
            cases.finished(solver.require_count(row, least, most))
            solver.add(np.where(rng.permutation(width) < count, row, -row).T.tolist())
            assert (cases.finished(solver.solve(row)) is not None) == (least <= count <= most)


def test_the_private_interface_of_python_sat_has_not_moved(monkeypatch):
    """If this fails, read `pysolvers.cc` of the new release, and mend `solver.py` or bound the version."""
    from pysat.solvers import Cadical195

    calls = []

    def spy_on(name):
        function = getattr(pysolvers, name)

        def spy(pointer, *arguments):
            calls.append((name, arguments))
            return function(pointer, *arguments)

        monkeypatch.setattr(pysolvers, name, spy)

    for name in "add_cl", "set", "setphases", "cbudget", "solve_lim", "core", "del":
        spy_on(f"cadical195_{name}")
    # The flag that leaves signals alone is the one that python-sat itself clears off the main thread.
    monkeypatch.setattr("pysat.solvers.MainThread.check", lambda: False)
    with Cadical195() as theirs:
        theirs.configure({"elim": 1, "inprocessing": 1})
        theirs.append_formula([[1], [-2, -3]])
        theirs.set_phases([2, -3])
        theirs.conf_budget(2010)
        assert theirs.solve_limited([2, 3]) is False
        assert theirs.get_core() == [2, 3]
    expected = calls.copy()

    calls.clear()
    with Solver(cases.budget()) as ours:
        pair = ours.variables(2)
        ours.add([[-2, -3]])
        ours.prefer(np.array([2, -3]))
        assert cases.finished(ours.solve(pair, [2, 3])) is None
        assert ours.core() == [2, 3]
    assert calls == expected


def test_a_turn_that_ends_undecided_is_followed_by_another():
    """Eight pigeons do not fit into seven holes, which takes more conflicts to see than a turn has."""
    with Solver(cases.budget()) as solver:
        sits = solver.variables(8, 7)
        solver.add(sits.tolist())
        cases.finished(solver.require_count(sits.T, 0, 1))
        work = solver.solve(sits)
        next(work)
        next(work)
        assert cases.finished(work) is None


def test_the_solver_runs_while_python_shuts_down():
    script = """
import atexit, sys, threading, networkx as nx, nx_ejnet as ej

def longest():
    print(len(ej.longest_cycle(nx.petersen_graph()).nodes), "pysolvers" in sys.modules)

atexit.register(longest)
threading.Thread(target=lambda: (threading.main_thread().join(), longest())).start()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout == "9 True\n" * 2, done.stderr


@pytest.mark.parametrize(("size", "expected"), [(100, (1, 1)), (28_500, (0, 1)), (100_000, (0, 0))])
def test_a_large_model_does_without_the_long_pauses(size, expected, monkeypatch):
    """A cubic graph of 19,000 nodes has 28,500 variables, and eliminating some takes seconds at a time."""
    options, set_option = {}, pysolvers.cadical195_set

    def recorded(pointer, name, value):
        options[name] = value
        set_option(pointer, name, value)

    monkeypatch.setattr(pysolvers, "cadical195_set", recorded)
    with Solver(cases.budget(), size) as solver:
        row = solver.variables(2)
        solver.add([[int(row[0])], (-row).tolist()])
        assert cases.finished(solver.solve(row)).tolist() == [True, False]
    assert (options["elim"], options["inprocessing"]) == expected
