"""Check Hamiltonian cycles, given as marks on the links or as walks through the nodes.

The links with one mark are a ring just if every node has two of them, and they are connected. A walk is one
just if it passes every node once, and each step gets a link of its own. Either way the check ends with the
ring of each link, which shows what is left over.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, components
from nx_ejnet.calls.report import EACH_KIND, MAX_PROBLEMS, Problem, Report, report_on
from nx_ejnet.errors import counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.marks import Marks, require_arcs
from nx_ejnet.graphs.source import Source
from nx_ejnet.plans.plan import ATTRS, Kind, Part, Plan, is_complete
from nx_ejnet.verification.step_links import (
    NO_LINK,
    are_joined,
    key_problems,
    links_of_steps,
    name_of,
    named_links,
    paired_for,
)

_COUNTED = {"degree": "edges at", "out-degree": "arcs out of", "in-degree": "arcs into"}
_NOT_FOR_RINGS = ATTRS[Kind.TOUR], ATTRS[Kind.TREES]


class Fit(NamedTuple):
    """How some cycles lie on a graph. The rest means something only if the report is true."""

    report: Report
    table: EdgeTable  # with parallel arcs paired so that both arcs of a link are in one cycle
    marks: list[Any]
    cycle_of: Array  # (links,) an index into marks, or NO_CYCLE


def check_attribute(source: Source, attr: str, *, complete: bool | None, directed: bool) -> Fit:
    """Check the cycles that an edge attribute marks."""
    require_arcs(source, directed)
    table = EdgeTable.of(source, directed=directed)
    marks = Marks.read(table, source.edge_column(attr))
    if not marks.labels:
        report = Report([_no_marks(source, attr)])
    elif len(marks.disputed):
        report = report_on(_conflicts(table, marks.disputed), "")
    else:
        report = check_marks(table, marks.labels, marks.cycles, complete=complete)
    if not report and attr in _NOT_FOR_RINGS:
        message = f"{attr!r} marks no rings; pass a tour itself to verify, or trees to verify_trees"
        report = report_on([Problem("no-cycles", attr, message), *report.problems], "")
    return Fit(report, replace(table, arcs=marks.arcs), marks.spellings, marks.cycles)


def _no_marks(source: Source, attr: str) -> Problem:
    others = [name for name in source.edge_columns() if name not in (attr, *_NOT_FOR_RINGS)]
    among = f" (the edges have {shown(others)})" if others else ""
    message = f"no edge has a mark in {attr!r}; call annotate, name the attr{among}, or pass a result"
    return Problem("no-cycles", attr, message)


def _conflicts(table: EdgeTable, links: Array) -> Iterator[Problem]:
    for pair in map(table.pair, links):
        message = f"the two arcs between {shown(pair)} have different marks, which only directed=True allows"
        yield Problem("mark-conflict", pair, message)


def check_marks(table: EdgeTable, labels: list[Any], cycle_of: Array, *, complete: bool | None) -> Report:
    """Check cycles given as an index into `labels` for each link."""
    problems = (
        _mark_problems(table, f"mark {shown(label)}", np.flatnonzero(cycle_of == cycle))
        for cycle, label in enumerate(labels)
    )
    report = report_on(chain.from_iterable(problems), "")
    return report and _conclusion(table, len(labels), cycle_of, complete=complete)


def _conclusion(table: EdgeTable, count: int, cycle_of: Array, *, complete: bool | None) -> Report:
    """Report on `count` cycles that are each right, given the cycle of each link.

    If `complete` is None, they must be complete where the graph is regular.
    """
    if complete is None:
        complete = _is_regular(table)
    if not count:
        return Report([Problem("no-cycles", None, "there is no cycle, and a decomposition has at least one")])
    left = np.flatnonzero(cycle_of == NO_CYCLE)
    link, cycle = ("arc", "directed Hamiltonian cycle") if table.directed else ("edge", "Hamiltonian cycle")
    claim = (
        f"{counted(count, f'{link}-disjoint {cycle}')} on {table.order} nodes, "
        f"with {counted(len(left), link)} left over"
    )
    if not complete or is_complete(table, left):
        return Report([], claim)
    pair = table.pair(left[0])
    rule = "but one-way rings must use every arc" if table.directed else "which are not a perfect matching"
    message = (
        f"the graph has {claim}, such as {shown(pair)}, {rule}. "
        "That is the only problem, and complete=False allows it"
    )
    return Report([Problem("leftover", pair, message)])


def _is_regular(table: EdgeTable) -> bool:
    counts = np.concatenate(list(table.degrees_by_kind.values()))
    return bool((counts == counts[:1]).all())


def _mark_problems(table: EdgeTable, name: str, links: Array) -> list[Problem]:
    """Return the plainest reasons why some links are not one Hamiltonian cycle."""
    if 0 < 2 * len(links) < table.order:
        pair = table.pair(links[0])
        message = f"{name} is on {shown(pair)}, but on only {len(links)} of the {table.order} edges it needs"
        return [Problem("stray-mark", pair, message)]
    u, v = table.u[links], table.v[links]
    wrong_degrees = list(_degree_problems(table, name, u, v))
    if wrong_degrees:
        return wrong_degrees
    # With one arc in and one out at each node, a cycle that ignores direction also follows it.
    sizes = np.bincount(components(table.order, u, v))
    if len(sizes) <= 1:
        return []
    largest = np.sort(sizes)[::-1][:MAX_PROBLEMS].tolist()
    message = f"{name} falls into {len(sizes)} cycles, of sizes {shown(largest)}"
    return [Problem("sub-cycles", largest, message)]


def _degree_problems(table: EdgeTable, name: str, u: Array, v: Array) -> Iterator[Problem]:
    counts = replace(table, u=u, v=v).degrees_by_kind
    needed = 1 if table.directed else 2
    for kind, count in counts.items():
        wrong = np.flatnonzero(count != needed)[: EACH_KIND // len(counts)]
        for node, found in zip(table.labelled(wrong), count[wrong], strict=True):
            message = f"{name} is on {found} of the {_COUNTED[kind]} node {shown(node)}, not {needed}"
            yield Problem("wrong-degree", node, message)


def check_rings(table: EdgeTable, plan: Plan, *, complete: bool | None, keys_bind: bool = True) -> Fit:
    """Check that the walks are disjoint Hamiltonian cycles, even if they were given as a tour.

    Unless `keys_bind`, a step whose parallel edge is gone takes a spare.
    """
    fit = _fitted(table, plan, as_rings=True, keys_bind=keys_bind)
    if not fit.report:
        return fit
    count = int(fit.cycle_of.max(initial=NO_CYCLE)) + 1
    return fit._replace(report=_conclusion(table, count, fit.cycle_of, complete=complete))


def check_as_given(table: EdgeTable, plan: Plan, *, complete: bool | None) -> Fit:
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


def _fitted(table: EdgeTable, plan: Plan, *, as_rings: bool, keys_bind: bool = True) -> Fit:
    """Give each step a link, and report on what stands in the way."""
    problems = list(plan.problems)
    simple_walks = []
    for walk in plan.parts:
        if plan.problems or len(problems) >= MAX_PROBLEMS:
            break
        faults = list(_visit_problems(table, walk, as_rings))
        problems += faults
        if not faults:
            simple_walks.append(walk)

    simple = replace(plan, parts=simple_walks)
    table = paired_for(table, simple)
    named = named_links(table, simple)
    cycles, tails, heads = simple.steps()
    links = links_of_steps(table, tails, heads, named.links)
    if not keys_bind:
        named = named._replace(is_lost=np.zeros(len(links), dtype=bool))
    cycle_of = np.full(len(table.u), NO_CYCLE)
    if NO_LINK in links:
        link_problems = _step_problems(table, simple, links)
    else:
        link_problems = key_problems(table, simple, named, links)
        cycle_of[links] = cycles
    return Fit(report_on(chain(problems, link_problems), ""), table, plan.marks, cycle_of)


def _visit_problems(table: EdgeTable, walk: Part, as_ring: bool) -> Iterator[Problem]:
    """Check that a walk passes nodes of the graph, each once. A ring is closed, and passes them all."""
    if as_ring and not walk.is_closed:
        ends = walk.labels[0], walk.labels[-1]
        yield Problem("open-path", ends, f"the tour is a path with the ends {shown(ends)}, not a ring")
        return
    name = name_of(walk)
    for label in walk.strangers[:EACH_KIND]:
        yield Problem("unknown-node", label, f"{name} visits {shown(label)}, which is not in the graph")
    visits = np.bincount(walk.nodes[walk.nodes != UNKNOWN], minlength=table.order)
    repeated = np.flatnonzero(visits > 1)
    for label in table.labelled(repeated[:EACH_KIND]):
        yield Problem("repeated-node", label, f"{name} visits node {shown(label)} more than once")
    if as_ring:
        missing = np.flatnonzero(visits == 0)
        for label in table.labelled(missing[:EACH_KIND]):
            yield Problem("missing-node", label, f"{name} does not visit node {shown(label)}")


def _step_problems(table: EdgeTable, plan: Plan, links: Array) -> Iterator[Problem]:
    """Yield the first few steps of each walk that got no link."""
    cycles, tails, heads = plan.steps()
    is_joined = are_joined(table, tails, heads)
    link = "arc" if table.directed else "edge"
    hint = "" if table.directed else " (one-way rings need directed=True)"
    faults = [
        ("missing-edge", ~is_joined, f"is not an {link} of the graph"),
        ("shared-edge", is_joined & (links == NO_LINK), f"is already used{hint}"),
    ]
    for cycle in np.unique(cycles[links == NO_LINK]).tolist():
        name = name_of(plan.parts[cycle])
        for kind, is_wrong, fault in faults:
            for step in np.flatnonzero(is_wrong & (cycles == cycle))[:EACH_KIND]:
                pair = table.labels[tails[step]], table.labels[heads[step]]
                yield Problem(kind, pair, f"{name} takes the step {shown(pair)}, which {fault}")
