"""Check that rings or trees, each at its rate, overload no link."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.parallel import links_named
from nx_ejnet.given.plan import Plan
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.bundles import dealt_out

# As a ratio. A spreadsheet keeps 15 digits of a rate, and may round it up; sums of floats drift far less.
_ROUNDING = 1e-12
# pandas' to_json keeps so many decimals or, outside this range, so many significant digits.
_JSON_DIGITS = 10
_JSON_RANGE = 1e-15, 1e16


class _Steps(NamedTuple):
    """The steps of all the parts of a plan, one part after the other."""

    parts: Array  # (steps,) indices into the plan's parts
    tails: Array
    heads: Array
    rates: Array  # as the plan states them
    least_rates: Array  # the least that a file may have rounded to those


def require_rates(plan: Plan, name: str) -> None:
    """Refuse the argument `name` unless each of its rings or trees has a rate."""
    if plan.rate_fault:
        raise InvalidInputError(plan.rate_fault)
    if not plan.has_rates:
        raise InvalidInputError(
            f"capacity is given, but {name} has no rates, so the load on a link is unknown. Pass a result "
            "that was found with capacity, or its table with the column 'rate'; or leave capacity out."
        )


def with_hint(report: Report, plan: Plan) -> Report:
    """Say how to allow shared links, if a table with rates was checked without capacities."""
    if not plan.has_rates or not any(problem.kind == "shared-edge" for problem in report.problems):
        return report
    first, *rest = report.problems
    hint = "The table has rates: to let them share links, pass capacity"
    return Report([replace(first, message=f"{first.message}. {hint}"), *rest])


def check_loads(source: Source, table: EdgeTable, capacity: str, plan: Plan, valid: Report) -> Report:
    """Check the loads of a plan with rates, whose rings or trees are `valid` in every other way."""
    problems = _problems(table, read_capacities(source, table, capacity), plan)
    return report_on(problems, f"{valid._claim}, within each link's {capacity!r}")


def _problems(table: EdgeTable, capacities: Array, plan: Plan) -> Iterator[Problem]:
    steps = _steps(plan)
    limits = capacities * (1 + _ROUNDING)
    keys = plan.binding_keys()
    if keys is not None and table.keys is not None:
        links = links_named(table, steps.tails, steps.heads, keys)
        is_undecided = np.zeros(len(limits), dtype=bool)
        wrong_keys = list(_key_problems(table, steps, keys, links))
        if wrong_keys:
            yield from wrong_keys
            return
    else:
        codes = table.codes(steps.tails, steps.heads)
        links, is_undecided = dealt_out(table, limits, codes, steps.least_rates, steps.parts)

    loads = np.bincount(links, steps.rates, minlength=len(limits))
    least_loads = np.bincount(links, steps.least_rates, minlength=len(limits))
    overloaded = np.flatnonzero((least_loads > limits) & ~is_undecided)
    if is_undecided.any() and not len(overloaded):
        pair = table.pair(int(is_undecided.argmax()))
        raise InvalidInputError(
            f"Steps of different rates share the parallel edges {shown(pair)}, and whether they fit "
            "depends on which takes which. Say that in a column 'key', as to_table does."
        )

    remark = f" ({len(overloaded):,} are overloaded in all)" if len(overloaded) > EACH_KIND else ""
    if not table.directed:
        remark += ". Both directions count, unless directed=True says that the rings are one-way"
    kind = "arc" if table.directed else "edge"
    for link in overloaded[:EACH_KIND].tolist():
        pair = table.pair(link)
        amounts = f"carries {loads[link]:.15g}, and its capacity is {capacities[link]:.15g}"
        yield Problem("overloaded-edge", pair, f"the {kind} {shown(pair)} {amounts}{remark}")
        remark = ""


def _steps(plan: Plan) -> _Steps:
    parts, tails, heads = plan.steps()
    rates = [part.rate or 0.0 for part in plan.parts]  # the table of a tree with no arcs states none
    least_rates = rates if plan.result else [_before_rounding(rate) for rate in rates]
    return _Steps(parts, tails, heads, np.take(rates, parts), np.take(least_rates, parts))


def _before_rounding(rate: float) -> float:
    """Return the least number that pandas writes to JSON as this rate. With more digits, it wrote none.

    So 6.6666666667 may have been 6.66666666665, but 6.666666666666667 and 3e-12 are just what they say.
    """
    smallest, largest = _JSON_RANGE
    if rate < sys.float_info.min:  # so near 0 that its tenth digit may be no float
        return rate
    if smallest <= rate <= largest:
        unit = 10.0**-_JSON_DIGITS
    else:
        unit = 10.0 ** (math.floor(math.log10(rate)) + 1 - _JSON_DIGITS)
    nearest = round(rate / unit) * unit
    return rate - unit / 2 if math.isclose(rate, nearest, rel_tol=_ROUNDING / 100) else rate


def _key_problems(table: EdgeTable, steps: _Steps, keys: list[object], links: Array) -> Iterator[Problem]:
    """Yield the steps whose key names no link, or one that their own ring has taken."""
    is_repeat = np.zeros(len(links), dtype=bool)
    # Only a ring of two nodes can come back to a link, and it does so at once.
    is_same_link = np.diff(links) == 0
    is_same_part = np.diff(steps.parts) == 0
    is_repeat[1:] = is_same_link & is_same_part
    for step in np.flatnonzero((links < 0) | is_repeat)[:EACH_KIND].tolist():
        edge = table.labels[steps.tails[step]], table.labels[steps.heads[step]], keys[step]
        if links[step] < 0:
            yield Problem("missing-edge", edge, f"a row takes the edge {shown(edge)}, but none has that key")
        else:
            yield Problem("shared-edge", edge, f"one ring takes the edge {shown(edge)} both there and back")
