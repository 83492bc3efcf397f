"""Outside solvers, asked whether a graph on 0..n-1 has a Hamiltonian cycle. None means a time-out."""

from typing import Any

import clingo
from ortools.sat.python import cp_model

_PROGRAM = """
arc(X, Y) :- edge(X, Y).  arc(Y, X) :- edge(X, Y).
{ taken(X, Y) : arc(X, Y) } = 1 :- node(X).
{ taken(X, Y) : arc(X, Y) } = 1 :- node(Y).
reached(Y) :- taken(0, Y).
reached(Y) :- reached(X), taken(X, Y).
:- node(X), not reached(X).
"""


def by_cp_sat(graph: Any, seconds: float) -> bool | None:
    """Use the circuit constraint, on one worker. The LP and probing would only slow it down."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.AddCircuit([(u, v, model.NewBoolVar("")) for u in graph for v in graph[u]])
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_time_in_seconds = seconds
    status = solver.Solve(model)
    return None if status == cp_model.UNKNOWN else bool(status != cp_model.INFEASIBLE)


def by_clingo(graph: Any, seconds: float) -> bool | None:
    """Choose one arc in and one out at each node, such that every node is reached."""
    control = clingo.Control()
    edges = "".join(f"edge({u}, {v})." for u, v in graph.edges)
    control.add("base", [], f"node(0..{len(graph) - 1}). {edges} {_PROGRAM}")
    control.ground([("base", [])])
    with control.solve(async_=True) as solving:
        return bool(solving.get().satisfiable) if solving.wait(seconds) else None
