"""Check that the rings or trees of a table, each at its rate, overload no link."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.parallel import links_named
from nx_ejnet.given.saved import SavedTable
from nx_ejnet.graphs.capacities import as_quantity, read_capacities
from nx_ejnet.graphs.lookup import NodeIndex
from nx_ejnet.graphs.marks import distinct_marks
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on

# As a ratio. A spreadsheet keeps 15 digits of a rate, and may round it up; sums of floats drift far less.
_ROUNDING = 1e-12


def own_capacity(given: Any) -> str | None:
    """Return the attribute with whose capacities a result was found, if it was."""
    sharing = getattr(given, "_sharing", None)
    return sharing.capacity if sharing else None


def with_rates(given: Any, name: str) -> SavedTable:
    """Return the argument `name` as a table with a rate in each row, or refuse it."""
    saved = _rated_table(given.to_table() if own_capacity(given) else given)
    if saved is None:
        raise InvalidInputError(
            f"capacity is given, but {name} has no rates, so the load on a link is unknown. Pass a result "
            "that was found with capacity, or its table with the column 'rate'; or leave capacity out."
        )
    return saved


def _rated_table(given: Any) -> SavedTable | None:
    is_records = isinstance(given, list) and given and isinstance(given[0], dict) and "rate" in given[0]
    if isinstance(given, Mapping) and not any(
        isinstance(name, str) and "rate" in name.lower() for name in given
    ):
        return None  # it may be a tree's parents
    saved = SavedTable.of_records(given) if is_records else SavedTable.of(given)
    return saved if saved and saved.rows.has_column("rate") else None


def with_hint(report: Report, given: Any) -> Report:
    """Say how to allow shared links, if a table with rates was checked without capacities."""
    if not any(problem.kind == "shared-edge" for problem in report.problems) or not _rated_table(given):
        return report
    first, *rest = report.problems
    hint = "The table has rates: to let them share links, pass capacity"
    return Report([replace(first, message=f"{first.message}. {hint}"), *rest])


def check_loads(source: Source, table: EdgeTable, capacity: str, saved: SavedTable, valid: Report) -> Report:
    """Check the loads of a table whose rings or trees are `valid` in every other way."""
    problems = _problems(source, table, read_capacities(source, table, capacity), saved)
    return report_on(problems, f"{valid._claim}, within each link's {capacity!r}")


def _problems(source: Source, table: EdgeTable, capacities: Array, saved: SavedTable) -> Iterator[Problem]:
    rates = _rates(saved)
    rows = saved.rows
    node_of = NodeIndex(source.labels, source.node_names).find_all(rows.labels)
    tails, heads = node_of[rows.tails], node_of[rows.heads]

    keys = saved.keys()
    if keys is not None and table.keys is not None:
        links = links_named(table, tails, heads, keys)
        for row in np.flatnonzero(links < 0)[:EACH_KIND].tolist():
            edge = table.labels[tails[row]], table.labels[heads[row]], keys[row]
            yield Problem("missing-edge", edge, f"a row takes the edge {shown(edge)}, but none has that key")
        if links.min(initial=0) < 0:
            return
    else:
        links = _dealt_out(table, capacities, table.codes(tails, heads), rates)

    loads = np.bincount(links, rates, minlength=len(capacities))
    overloaded = np.flatnonzero(loads > capacities * (1 + _ROUNDING))
    remark = f" ({len(overloaded):,} are overloaded in all)" if len(overloaded) > EACH_KIND else ""
    if not table.directed:
        remark += ". Both directions count, unless directed=True says that the rings are one-way"
    kind = "arc" if table.directed else "edge"
    for link in overloaded[:EACH_KIND].tolist():
        pair = table.pair(link)
        amounts = f"carries {loads[link]:.15g}, and its capacity is {capacities[link]:.15g}"
        yield Problem("overloaded-edge", pair, f"the {kind} {shown(pair)} {amounts}{remark}")
        remark = ""


def _rates(saved: SavedTable) -> Array:
    cells = saved.cells("rate")
    rates = np.array([as_quantity(cell) for cell in cells], dtype=float)
    is_bad = ~(rates > 0)
    if is_bad.any():
        row = int(is_bad.argmax())
        raise saved.rows.cell_error(row, "rate", cells[row], "is not a positive number")

    # A ring or tree has one rate. A row that understates it would hide a load.
    groups = np.zeros(len(rates), dtype=np.int64)
    for name in "cycle", "tree":
        if saved.rows.has_column(name):
            *_, groups = distinct_marks(saved.cells(name))
    highest = np.zeros(len(rates))
    np.maximum.at(highest, groups, rates)
    is_low = rates * (1 + _ROUNDING) < highest[groups]
    if is_low.any():
        row = int(is_low.argmax())
        fault = f"is below the {highest[groups[row]]:.15g} in other rows of its ring or tree"
        raise saved.rows.cell_error(row, "rate", cells[row], fault)
    return rates


def _dealt_out(table: EdgeTable, capacities: Array, steps: Array, rates: Array) -> Array:
    """Return a link for each step. Of parallel links, a step takes the one with the most room left."""
    codes = table.codes(table.u, table.v)
    if not table.has_parallel:
        ranked = np.argsort(codes)
        return np.asarray(ranked[np.searchsorted(codes[ranked], steps)])
    parallel = defaultdict(list)
    for link, code in enumerate(codes.tolist()):
        parallel[code].append(link)
    room = capacities.tolist()
    links = np.empty(len(steps), dtype=np.int64)
    for row in np.argsort(-rates, kind="stable").tolist():
        link = max(parallel[steps[row]], key=room.__getitem__)
        links[row] = link
        room[link] -= rates[row]
    return links
