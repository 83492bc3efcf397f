"""Read the plan in a saved table: its kind, its parts in order, their keys and their rates."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, grouped
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.given.saved import SavedTable
from nx_ejnet.given.terms import Terms
from nx_ejnet.graphs.capacities import as_number
from nx_ejnet.graphs.marks import distinct_marks
from nx_ejnet.graphs.pairing import has_one_way_arcs
from nx_ejnet.report import EACH_KIND, Problem

_OF_WALKS = ("source", "target", "cycle", "position", "key", "rate")
_OF_TREES = ("source", "target", "tree", "depth", "key", "rate")
COLUMNS = frozenset(_OF_WALKS + _OF_TREES)

_SAME_RATE = 1e-12  # as a ratio. A spreadsheet keeps 15 digits, so two rates this near were one

# A plan, and for each part the rows of the table that are its steps.
_Read: TypeAlias = tuple[Plan, list[Array]]


def read_table(saved: SavedTable, terms: Terms) -> Plan:
    """Read a table with a row for each step."""
    read = _trees if _holds_trees(saved, terms) else _walks
    plan, rows_of_parts = read(saved, terms)

    keys = saved.keys()
    if keys is not None:
        keys_of_parts = ([keys[row] for row in rows.tolist()] for rows in rows_of_parts)
        parts = [replace(part, keys=own) for part, own in zip(plan.parts, keys_of_parts, strict=True)]
        plan = replace(plan, parts=parts)
    if not saved.rows.has_column("rate"):
        return plan

    # The column may be the caller's own, which does no harm unless loads are to be checked.
    try:
        rates = _rates(saved, rows_of_parts)
    except InvalidInputError as fault:
        return replace(plan, has_rates=True, rate_fault=str(fault))
    parts = [replace(part, rate=rate) for part, rate in zip(plan.parts, rates, strict=True)]
    return replace(plan, parts=parts, has_rates=True)


def _holds_trees(saved: SavedTable, terms: Terms) -> bool:
    """Tell the kind by the columns. Where they allow either, it is the one that is expected."""
    has_tree, has_cycle, has_position = map(saved.rows.has_column, ("tree", "cycle", "position"))
    if terms.expected is Kind.TREES:
        return has_tree or not (has_cycle and has_position)
    if terms.expected is Kind.RINGS:
        return has_tree and not has_position
    if has_position:
        return has_tree and not has_cycle
    is_spanning = len(saved.rows.tails) == terms.order - 1
    return has_tree or not has_cycle or is_spanning


def _trees(saved: SavedTable, terms: Terms) -> _Read:
    """Read a table of arcs. One with no column ``tree`` holds one tree."""
    table = saved.rows
    if table.has_column("tree"):
        numbers = saved.counts("tree")
    else:
        saved.warn_if_renamed("tree", _OF_TREES, "it was read as one tree")
        numbers = np.zeros(len(table.tails), dtype=np.int64)
    distinct, tree_of = np.unique(numbers, return_inverse=True)
    marks = distinct.tolist()
    if not marks and terms.order == 1:
        marks = [0]  # the tree of one node has no rows

    node_of = terms.index.find_all(table.labels)
    rows_of_trees = _rows_of_parts(tree_of, len(marks))
    parts = []
    for mark, rows in zip(marks, rows_of_trees, strict=True):
        ends = np.append(table.tails[rows], table.heads[rows])
        labels = [table.labels[end] for end in ends.tolist()]
        parts.append(Part.tree(mark, labels, node_of[ends]))
    return Plan(Kind.TREES, parts), rows_of_trees


def _walks(saved: SavedTable, terms: Terms) -> _Read:
    """Read a table of steps in turn. One with no column ``cycle`` is a tour's."""
    table = saved.rows
    positions = saved.counts("position")
    is_tour = not table.has_column("cycle")
    marks, cycle_of = _marks_of_rows(saved)
    if not table.has_column("key") and terms.has_parallel_rows:
        saved.warn_if_renamed("key", _OF_WALKS, "each step takes any of its parallel edges")

    node_of = terms.index.find_all(table.labels)
    unsorted = _rows_of_parts(cycle_of, len(marks))
    rows_of_walks = [rows[np.argsort(positions[rows], kind="stable")] for rows in unsorted]
    parts = []
    problems: list[Problem] = []
    for mark, rows in zip(marks, rows_of_walks, strict=True):
        visits, last = table.tails[rows], table.heads[rows[-1]]
        is_closed = not is_tour or bool(last == visits[0])
        if not is_closed:
            visits = np.append(visits, last)
        labels = [table.labels[visit] for visit in visits.tolist()]
        walk = Part.walk(mark, labels, node_of[visits], is_closed=is_closed)
        parts.append(walk)
        problems += islice(_row_problems(saved, walk, rows, positions[rows]), EACH_KIND)

    if is_tour:
        return Plan(Kind.TOUR, parts, has_one_way_arcs(terms.source), problems=problems), rows_of_walks
    return Plan(Kind.RINGS, parts, problems=problems), rows_of_walks


def _rows_of_parts(part_of: Array, count: int) -> list[Array]:
    ranked, bounds = grouped(part_of, count)
    return [ranked[bounds[part] : bounds[part + 1]] for part in range(count)]


def _marks_of_rows(saved: SavedTable) -> tuple[list[Any], Array]:
    """Return the marks in order, and each row's index into them."""
    height = len(saved.rows.tails)
    if not saved.rows.has_column("cycle"):
        saved.warn_if_renamed("cycle", _OF_WALKS, "it was read as one tour")
        return [0] if height else [], np.zeros(height, dtype=np.int64)
    cells = saved.cells("cycle")
    _, spellings, cycle_of = distinct_marks(cells)
    if NO_CYCLE in cycle_of:
        row = int(np.argmax(cycle_of == NO_CYCLE))
        raise saved.rows.cell_error(row, "cycle", cells[row], "names no cycle")
    return spellings, cycle_of


def _row_problems(saved: SavedTable, walk: Part, rows: Array, positions: Array) -> Iterator[Problem]:
    """Check that each of a walk's rows, sorted by position, starts where the one before it ends."""
    table, name = saved.rows, f"cycle {shown(walk.mark)}"
    repeated = positions[1:][np.diff(positions) == 0].tolist()
    for position in dict.fromkeys(repeated):
        yield Problem("repeated-row", position, f"{name} has several rows at position {position}")
    if repeated:
        return
    if not walk.is_closed and positions[0] > 0:
        yield Problem("missing-row", walk.labels[0], f"{name} is not closed, and has no row at position 0")
    heads = table.heads[rows]
    is_broken = heads != np.roll(table.tails[rows], -1)
    is_broken[-1] &= walk.is_closed
    for step in np.flatnonzero(is_broken).tolist():
        reached = table.labels[heads[step]]
        following = walk.labels[(step + 1) % len(rows)]
        message = (
            f"{name} reaches {shown(reached)} by its row at position {positions[step]}, "
            f"but its next row leaves {shown(following)}"
        )
        if str(reached).strip() == str(following).strip():
            message += ". Strip any spaces, and look for a stray cell that has made one column text"
        yield Problem("missing-row", reached, message)


def _rates(saved: SavedTable, rows_of_parts: list[Array]) -> list[float]:
    """Return the one rate of each part. A row that understated it would hide a load."""
    cells = saved.cells("rate")
    by_row = np.array([as_number(cell) for cell in cells], dtype=float)
    is_bad = ~np.isfinite(by_row) | (by_row <= 0)
    if is_bad.any():
        row = int(is_bad.argmax())
        fault = "is not a positive number"
        if by_row[row] == 0:
            fault += " (pandas' to_json keeps only ten decimals, unless double_precision is raised)"
        raise saved.rows.cell_error(row, "rate", cells[row], fault)

    rates = []
    for rows in rows_of_parts:
        rate = float(by_row[rows].max(initial=0))
        lower = rows[by_row[rows] < rate * (1 - _SAME_RATE)]
        if len(lower):
            row = int(lower[0])
            fault = f"is below the {rate:.15g} in other rows of its ring or tree"
            raise saved.rows.cell_error(row, "rate", cells[row], fault)
        rates.append(rate)
    return rates
