"""Check that rings or trees, each at its rate, overload no link."""

import math
import sys
from collections.abc import Iterator

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import grouped
from nx_ejnet.calls.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.source import Source
from nx_ejnet.plans.plan import Plan
from nx_ejnet.verification.step_links import NO_LINK, key_problems, links_of_steps, named_links

# As a ratio. A spreadsheet keeps 15 digits of a rate, and may round it up; sums of floats drift far less.
_ROUNDING = 1e-12
# pandas' to_json keeps so many decimals or, outside this range, so many significant digits.
_JSON_DIGITS = 10
_JSON_RANGE = 1e-15, 1e16


def require_rates_with_capacity(plan: Plan, name: str) -> None:
    """Refuse the argument `name` if it has rates but names no capacity, or the other way round."""
    if plan.capacity is None and plan.has_rates:
        raise InvalidInputError(
            f"{name} has the column 'rate', but does not say which capacities the rates must fit. Name that "
            "edge attribute as `capacity`, to verify or verify_trees; or drop the column if it is your own."
        )
    if plan.rate_fault:
        raise InvalidInputError(plan.rate_fault)
    is_lone_root = bool(plan.parts) and not any(len(part.tails) for part in plan.parts)
    if plan.capacity is not None and not plan.has_rates and not is_lone_root:
        raise InvalidInputError(
            f"capacity is given, but {name} has no rates, so the load on a link is unknown. Pass a result "
            "that was found with capacity, or its table with the column 'rate'; or leave capacity out."
        )


def check_loads(source: Source, table: EdgeTable, capacity: str, plan: Plan, valid: Report) -> Report:
    """Check the loads of a plan with rates, whose rings or trees are `valid` in every other way."""
    problems = _problems(table, read_capacities(source, table, capacity), plan)
    return report_on(problems, f"{valid._claim}, within each link's {capacity!r}")


def _problems(table: EdgeTable, capacities: Array, plan: Plan) -> Iterator[Problem]:
    parts, tails, heads = plan.steps()
    named = named_links(table, plan)
    links = links_of_steps(table, tails, heads, named.links, may_share=True)
    # Only a ring of two nodes can come back to a link, and it does so at once.
    is_same_link = (np.diff(named.links) == 0) & (named.links[1:] != NO_LINK)
    comes_back = is_same_link & (np.diff(parts) == 0)
    links[1:][comes_back] = NO_LINK
    wrong_keys = list(key_problems(table, plan, named, links))
    if wrong_keys:
        yield from wrong_keys
        return

    rates = [part.rate or 0.0 for part in plan.parts]
    least_rates = np.take(rates if plan.result else [_before_rounding(rate) for rate in rates], parts)
    limits = capacities * (1 + _ROUNDING)
    undecided = []
    if table.has_parallel and NO_LINK in named.links:
        undecided = _share_out(table, links, limits, least_rates, parts)
    loads = np.bincount(links, np.take(rates, parts), minlength=len(limits))
    is_overloaded = np.bincount(links, least_rates, minlength=len(limits)) > limits
    is_overloaded[undecided] = False
    overloaded = np.flatnonzero(is_overloaded)
    if undecided and not len(overloaded):
        pair = table.pair(undecided[0])
        raise InvalidInputError(
            f"Steps of different rates share the parallel edges {shown(pair)}, and whether "
            "they fit depends on which takes which. Say that in a column 'key', as to_table does."
        )

    remark = f" ({len(overloaded):,} are overloaded in all)" if len(overloaded) > EACH_KIND else ""
    if not table.directed and not plan.is_stated:
        remark += ". Both directions count, unless directed=True says that the rings are one-way"
    kind = "arc" if table.directed else "edge"
    for link in overloaded[:EACH_KIND].tolist():
        pair = table.pair(link)
        amounts = f"carries {loads[link]:.15g}, and its capacity is {capacities[link]:.15g}"
        yield Problem("overloaded-edge", pair, f"the {kind} {shown(pair)} {amounts}{remark}")
        remark = ""


def _share_out(table: EdgeTable, links: Array, limits: Array, rates: Array, parts: Array) -> list[int]:
    """Move steps among parallel `links` so that they fit. Return the links for which that is undecided.

    It is bin packing, which the worst-fit rule solves where all rates are alike. Otherwise that rule may
    miss a way, and then no overload must be claimed.
    """
    codes, bundle_of = np.unique(table.codes(table.u, table.v), return_inverse=True)
    all_links, link_bounds = grouped(bundle_of, len(codes))
    all_steps, step_bounds = grouped(bundle_of[links], len(codes))
    undecided = []
    has_choice = (np.diff(link_bounds) > 1) & (np.diff(step_bounds) > 0)
    for bundle in np.flatnonzero(has_choice).tolist():
        parallel = all_links[link_bounds[bundle] : link_bounds[bundle + 1]]
        steps = all_steps[step_bounds[bundle] : step_bounds[bundle + 1]]
        room, sizes = limits[parallel], rates[steps]
        chosen = _worst_fit(room, sizes, parts[steps])
        links[steps] = parallel[chosen]
        overflows = (np.bincount(chosen, sizes, minlength=len(room)) > room).any()
        may_fit = sizes.max() <= room.max() and sizes.sum() <= room.sum()
        if overflows and may_fit and np.ptp(sizes):
            undecided += parallel.tolist()
    return undecided


def _worst_fit(limits: Array, rates: Array, parts: Array) -> Array:
    """Pack steps into parallel links: the fastest first, each where there is most room.

    The two steps of a ring of two nodes get different links.
    """
    room = limits.copy()
    chosen = np.empty(len(rates), dtype=np.int64)
    link_of_part: dict[int, int] = {}
    for step in np.argsort(-rates, kind="stable").tolist():
        allowed = room.copy()
        if parts[step] in link_of_part:
            allowed[link_of_part[parts[step]]] = -math.inf
        link = int(allowed.argmax())
        chosen[step] = link_of_part[parts[step]] = link
        room[link] -= rates[step]
    return chosen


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
