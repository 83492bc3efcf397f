import gc
import signal
import subprocess
import sys
import threading

import networkx as nx
import numpy as np
import pysolvers
import pytest
from pysat.solvers import Cadical195

from nx_ejnet.search.sat import model
from nx_ejnet.search.sat.solver import Solver
from tests.search import cases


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


def test_ctrl_c_inside_the_solver(monkeypatch):
    """On the main thread, python-sat would take the signal and leave its own handler behind."""
    threads, solve_limited = [], Cadical195.solve_limited

    def interrupted(engine, assumed):
        threads.append(threading.current_thread())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return solve_limited(engine, assumed)

    monkeypatch.setattr(Cadical195, "solve_limited", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            cases.finished(model.solve(cases.instance_of(10, nx.petersen_graph().edges, 1), cases.budget()))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()


def raise_sigint():
    signal.raise_signal(signal.SIGINT)


def raise_directly():
    raise KeyboardInterrupt


@pytest.mark.parametrize("interrupt", [raise_sigint, raise_directly])
def test_ctrl_c_just_after_the_solver_is_freed_does_not_free_it_again(interrupt, monkeypatch):
    freed, free = [], pysolvers.cadical195_del

    def interrupted(handle, proof):
        freed.append(handle)
        if len(freed) == 1:
            free(handle, proof)
            interrupt()

    monkeypatch.setattr(pysolvers, "cadical195_del", interrupted)
    with pytest.raises(KeyboardInterrupt), Solver(cases.budget()):
        pass
    gc.collect()
    assert len(freed) == 1


def test_a_thread_that_outlives_the_main_one():
    script = """
import threading, networkx as nx, nx_ejnet as ej

def late():
    threading.main_thread().join()
    ej.limits.KEPT_ROWS = 0  # so that it takes the solver
    try:
        ej.decompose(nx.petersen_graph())
    except ej.NoDecompositionError as error:
        print(error)

threading.Thread(target=late).start()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert "SAT solver rules out" in done.stdout, done.stderr


@pytest.mark.parametrize(("size", "expected"), [(100, (1, 1)), (28_500, (0, 1)), (100_000, (0, 0))])
def test_a_large_model_does_without_the_long_pauses(size, expected, monkeypatch):
    """A cubic graph of 19,000 nodes has 28,500 variables, and eliminating some takes seconds at a time."""
    options, configure = {}, Cadical195.configure
    monkeypatch.setattr(Cadical195, "configure", lambda own, new: options.update(new) or configure(own, new))
    with Solver(cases.budget(), size) as solver:
        row = solver.variables(2)
        solver.add([[int(row[0])], (-row).tolist()])
        assert cases.finished(solver.solve(row)).tolist() == [True, False]
    assert (options["elim"], options["inprocessing"]) == expected
