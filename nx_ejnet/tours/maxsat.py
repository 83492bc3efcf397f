"""The longest cycle as weighted MaxSAT, solved core by core with the MaxRes rule.

The hard clauses ask for disjoint cycles, in which a node is skipped by taking a loop. The number of nodes
on the cycles is written as a *total*, less the weight of each *soft clause* that fails. So the total is an
upper bound. The solver is asked to meet all the soft clauses at once:

- If it cannot, it names a *core*: soft clauses of which one must fail. The total falls by their least
  weight, and they are relaxed by just as much.
- If it can, the longest of its cycles, or for a path the helper's, is offered as a tour. All of them are then
  ruled out as sub-cycles. That loses nothing: no tour on the nodes of one of them beats the one just offered.

The plain soft clauses would be "each node is on a cycle". Starting from the dual of the linear relaxation
gives others, with which the first total is already that relaxation's bound. The linear programme stops at
the time limit, but Ctrl-C must wait for it, so this method declines a large block.
"""

from collections import Counter
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.sat_solver import Solver
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import Instance
from nx_ejnet.rings.search.subtour_sat import cuts, require_degrees
from nx_ejnet.tours.block_bounds import HELPER, Block

_NODE_WEIGHT = 12  # so that the halves, thirds and quarters in a dual solution are whole
_HEAD_START = 60_000  # steps before the other methods' turns, in which most graphs of a few hundred nodes end

_SoftClauses: TypeAlias = Counter[int]  # each is one literal, with its weight


def solve(block: Block, budget: Budget) -> Work[None]:
    """Work on the block, unless the model would be too large. The caller stops this when the bound is met."""
    instance = block.instance
    order, edges = block.order, len(instance.u)
    if edges + order > limits.LP_VARIABLES:
        return
    budget.credit(_HEAD_START)
    budget.spend(20 * (edges + order))  # for the linear programme, which cannot pause halfway
    yield

    # The model has the edges, and then a loop for each node. That of a split node joins its halves.
    u = np.append(instance.u, np.arange(order))
    v = np.append(instance.v, instance.other_half[:order])
    model = replace(instance, u=u, v=v)
    with Solver(budget, edges + order) as solver:
        variables = solver.variables(edges + order)
        loops = variables[edges:]
        yield from require_degrees(solver, model, variables[None])
        if block.has_helper:
            solver.add([[-int(loops[HELPER])]])
        total, soft = _soft_clauses(block, solver, np.append(variables[:edges], -loops))

        while True:
            block.limit(total // _NODE_WEIGHT)
            chosen = yield from solver.solve(variables, list(soft))
            if chosen is None:
                core = solver.core()
                if not core:  # the hard clauses alone leave nothing
                    block.prove_best()
                    return
                total -= _relax(solver, soft, core)
                continue

            taken = np.flatnonzero(chosen[:edges])
            is_covered = ~chosen[edges:]
            if is_covered.sum() <= block.bound:
                block.promising = is_covered
            cycle_of = instance.components(taken)
            cycle_of_taken = cycle_of[u[taken]]
            longest = cycle_of[HELPER] if block.has_helper else np.bincount(cycle_of_taken).argmax()
            cycle = taken[cycle_of_taken == longest]
            block.offer_edges(cycle)

            if len(cycle) <= block.bound:
                _eliminate_subtours(solver, model, variables, cycle_of, is_covered, block.directed)
            elif order * block.bound <= limits.SAT_VARIABLES:  # it passes `at_most`, so count the nodes
                soft.clear()  # they only ask for more nodes. The total is still a bound
                yield from solver.require_count(-loops[None], len(block.best) + 1, block.bound)
            else:
                return


def _eliminate_subtours(
    solver: Solver, model: Instance, variables: Array, cycle_of: Array, is_covered: Array, directed: bool
) -> None:
    """Require a tour that touches one of these cycles to leave it, and in a digraph to enter it."""
    order = len(is_covered)
    loops = variables[-order:]
    is_touched = solver.variables(cycle_of.max() + 1)
    skipped_or_touched = np.column_stack([loops, is_touched[cycle_of[:order]]])
    solver.add(skipped_or_touched[is_covered].tolist())

    # A digraph's exits and entrances are two sides, and each cycle has a cut for each.
    side = (np.arange(len(cycle_of)) >= order) & directed
    touched_by_cut = np.repeat(is_touched, 2 if directed else 1).tolist()
    for touched, edges in zip(touched_by_cut, cuts(model, cycle_of, side), strict=True):
        solver.add([[-touched, *variables[edges].tolist()]])
    solver.budget.spend(500 + len(variables))


def _soft_clauses(block: Block, solver: Solver, literals: Array) -> tuple[int, _SoftClauses]:
    """Return the total and the soft clauses. `literals` say that each edge, and then each node, is taken.

    With x for these as 0 or 1, the linear relaxation is

        maximise    objective @ x
        subject to  degree_rows @ x == 0    a node that is taken has the edges that it needs
                    slack_rows @ x >= 0     an edge is taken only if each of its ends is

    For any multipliers y, and any z >= 0, every solution has

        objective @ x == (objective + y @ degree_rows + z @ slack_rows) @ x - z @ (slack_rows @ x).

    The bracket holds the *reduced costs*. So the total is the sum of the positive ones, and the soft clauses
    are: each variable agrees with the sign of its reduced cost, and each slack with z > 0 is 0.
    The dual solution gives the lowest total. Since any y and z will do, rounding makes no bound wrong.
    """
    from scipy.optimize import linprog
    from scipy.sparse import csr_array, eye_array

    # An *incidence* is one end of one edge. Each has a slack row, and each half of a node a degree row.
    instance = block.instance
    edges, size = len(instance.u), len(literals)
    ends = np.append(instance.u, instance.v)
    node_columns = edges + instance.whole_nodes
    edge_of_incidence = np.tile(np.arange(edges), 2)
    node_of_incidence = node_columns[ends]

    unit = eye_array(size, dtype=int, format="csr")
    ones = np.ones_like(ends)
    edges_at = csr_array((ones, (ends, edge_of_incidence)), shape=(instance.order, size))
    degree_rows = edges_at - unit[node_columns] * instance.needs[:, None]
    slack_rows = unit[node_of_incidence] - unit[edge_of_incidence]
    objective = np.repeat([0, _NODE_WEIGHT], [edges, block.order])
    ranges: Any = np.tile([0, 1], (size, 1))  # scipy converts a list where a handler's exception is lost
    if block.has_helper:
        ranges[node_columns[HELPER]] = 1, 1

    optimum = linprog(
        -objective,
        A_ub=-slack_rows,
        b_ub=np.zeros(len(ends)),
        A_eq=degree_rows,
        b_eq=np.zeros(instance.order),
        bounds=ranges,
        method="highs-ds",
        options={"time_limit": solver.budget.clock.left},
    )
    solver.budget.clock.check(solver.budget)
    if not optimum.success:  # multipliers of 0 give the plain soft clauses
        plain = dict.fromkeys(literals[edges:].tolist(), _NODE_WEIGHT)
        return int(objective.sum()), Counter(plain)
    y = np.rint(optimum.eqlin.marginals).astype(int)
    z = np.rint(-optimum.ineqlin.marginals).astype(int).clip(0)
    reduced_costs = objective + y @ degree_rows + z @ slack_rows

    has_no_slack = solver.variables(len(ends))
    edge_if_node = np.column_stack([-has_no_slack, literals[edge_of_incidence], -literals[node_of_incidence]])
    solver.add(edge_if_node[z > 0].tolist())
    solver.prefer(np.where(np.asarray(optimum.x) > 0.5, literals, -literals))

    clauses = np.append(np.sign(reduced_costs) * literals, has_no_slack).tolist()
    weights = np.append(abs(reduced_costs), z).tolist()
    soft = {clause: weight for clause, weight in zip(clauses, weights, strict=True) if weight}
    return int(reduced_costs.clip(0).sum()), Counter(soft)


def _relax(solver: Solver, soft: _SoftClauses, core: list[int]) -> int:
    """Apply MaxRes to a core, and return its least weight, which the total loses.

    For that much weight, each clause after the first now has to hold only if one before it fails.
    """
    weight = min(soft[literal] for literal in core)
    all_so_far = core[0]
    for literal in core[1:]:
        relaxed, all_with_this = solver.variables(2).tolist()
        solver.add([[-relaxed, literal, all_so_far]])
        solver.add([[-all_with_this, literal], [-all_with_this, all_so_far]])
        soft[relaxed] = weight
        all_so_far = all_with_this
    soft -= Counter(dict.fromkeys(core, weight))  # which drops the clauses that are left with none
    return weight
