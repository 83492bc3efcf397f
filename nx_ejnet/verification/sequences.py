"""Check cycles that are given as sequences of nodes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.errors import counted, shown
from nx_ejnet.given.parallel import follow_keys
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.marked import Fit, conclusion
from nx_ejnet.verification.wording import Spellings, key_problem


def check_rings(table: EdgeTable, plan: Plan, *, complete: bool) -> Fit:
    """Check that the walks are disjoint Hamiltonian cycles, even if they were given as a tour."""
    fit = _fitted(table, plan, as_rings=True)
    if not fit.report:
        return fit
    count = int(fit.cycle_of.max(initial=NO_CYCLE)) + 1
    return fit._replace(report=conclusion(table, count, fit.cycle_of, complete=complete))


def check_as_given(table: EdgeTable, plan: Plan, *, complete: bool) -> Fit:
    """Check rings as rings, and a tour as the cycle or path that it is."""
    if plan.kind is not Kind.TOUR or not plan.parts:
        return check_rings(table, plan, complete=complete)
    fit = _fitted(table, plan, as_rings=False)
    (walk,) = plan.parts
    shape = "cycle" if walk.is_closed else "path"
    article = "a directed" if table.directed else "a"
    claim = f"{article} {shape} through {len(walk.nodes)} of the {table.order} nodes"
    return fit._replace(report=Report(fit.report.problems, claim))


def check_each_alone(table: EdgeTable, plan: Plan) -> Report:
    """Check rings with rates, which may share links. Their keys are checked along with their loads."""
    for ring in plan.parts:
        alone = replace(plan, parts=[replace(ring, keys=None)])
        report = check_rings(table, alone, complete=False).report
        if not report:
            return report
    if not plan.parts:
        return check_rings(table, plan, complete=False).report
    kind = "directed Hamiltonian cycle" if table.directed else "Hamiltonian cycle"
    return Report([], f"{counted(len(plan.parts), kind)} on {table.order} nodes")


def as_hamiltonian_path(table: EdgeTable, plan: Plan) -> Plan | None:
    """Return one bare list of nodes as a tour, if it is a Hamiltonian path."""
    if not plan.is_bare_list or len(plan.parts[0].nodes) != table.order:
        return None
    (ring,) = plan.parts
    path = Part.walk(ring.mark, ring.labels, ring.nodes, is_closed=False)
    tour = replace(plan, kind=Kind.TOUR, parts=[path])
    return tour if check_as_given(table, tour, complete=False).report else None


def _fitted(table: EdgeTable, plan: Plan, *, as_rings: bool) -> Fit:
    """Give each step a link, and report on what stands in the way."""
    ledger = _Ledger(table, as_rings)
    entries = (ledger.enter(cycle, walk) for cycle, walk in enumerate(plan.parts))
    report = report_on(plan.problems or chain.from_iterable(entries), "")
    if not report:
        return Fit(report, table, plan.marks, ledger.cycle_of)
    if not plan.keys_bind and not table.has_parallel:
        return Fit(report, table, plan.marks, ledger.cycle_of)
    table, cycle_of, misses = follow_keys(table, plan.parts, ledger.cycle_of)
    problems = [
        key_problem(f"cycle {shown(miss.mark)}", miss.edge, is_taken=miss.is_taken)
        for miss in misses[:EACH_KIND]
        if plan.keys_bind
    ]
    return Fit(report_on(problems, ""), table, plan.marks, cycle_of)


class _Ledger:
    """The links that the cycles so far have taken. Parallel links are taken in their order."""

    def __init__(self, table: EdgeTable, as_rings: bool) -> None:
        self.table = table
        self.spellings = Spellings(table.labels)
        self.as_rings = as_rings  # whether each walk must be closed, and pass every node
        codes = table.codes(table.u, table.v)
        self.links = np.argsort(codes, kind="stable")  # parallel links now stand in runs
        self.codes = codes[self.links]
        self.taken = np.zeros(len(codes) + 1, dtype=np.int64)  # of each run, at its start
        self.cycle_of = np.full(len(codes), NO_CYCLE)

    def enter(self, cycle: int, walk: Part) -> list[Problem]:
        """Give a walk its links, and return what is wrong with it."""
        name = f"cycle {shown(walk.mark)}" if walk.is_closed else "the path"
        if self.as_rings and not walk.is_closed:
            ends = walk.labels[0], walk.labels[-1]
            return [Problem("open-path", ends, f"the tour is a path with the ends {shown(ends)}, not a ring")]
        return list(self._visit(name, walk)) or list(self._take(name, cycle, walk))

    def _visit(self, name: str, walk: Part) -> Iterator[Problem]:
        """Check that a walk passes nodes of the graph, each once."""
        is_known = walk.nodes != UNKNOWN
        for step in np.flatnonzero(~is_known)[:EACH_KIND]:
            label = walk.labels[step]
            message = f"{name} visits {shown(label)}, which is not in the graph{self.spellings.hint(label)}"
            yield Problem("unknown-node", label, message)
        visits = np.bincount(walk.nodes[is_known], minlength=self.table.order)
        repeated = np.flatnonzero(visits > 1)
        for label in self.table.labelled(repeated[:EACH_KIND]):
            yield Problem("repeated-node", label, f"{name} visits node {shown(label)} more than once")
        if self.as_rings:
            missing = np.flatnonzero(visits == 0)
            for label in self.table.labelled(missing[:EACH_KIND]):
                yield Problem("missing-node", label, f"{name} does not visit node {shown(label)}")

    def _take(self, name: str, cycle: int, walk: Part) -> Iterator[Problem]:
        """Take a free link for each step of a walk that visits no node twice."""
        table = self.table
        tails, heads = walk.tails, walk.heads
        steps = table.codes(tails, heads)
        first = np.searchsorted(self.codes, steps)
        stop = np.searchsorted(self.codes, steps, side="right")
        slots = first + self.taken[first]
        if len(steps) == 2 and steps[0] == steps[1]:
            slots[1] += 1  # only a cycle of two nodes takes two links of one run
        is_free = slots < stop
        np.add.at(self.taken, first[is_free], 1)
        self.cycle_of[self.links[slots[is_free]]] = cycle

        is_absent = first == stop
        is_used = ~is_absent & ~is_free
        link = "arc" if table.directed else "edge"
        hint = "" if table.directed else " (one-way rings need directed=True)"
        for kind, is_wrong, fault in (
            ("missing-edge", is_absent, f"is not an {link} of the graph"),
            ("shared-edge", is_used, f"is already used{hint}"),
        ):
            for step in np.flatnonzero(is_wrong)[:EACH_KIND]:
                pair = table.labels[tails[step]], table.labels[heads[step]]
                yield Problem(kind, pair, f"{name} takes the step {shown(pair)}, which {fault}")
