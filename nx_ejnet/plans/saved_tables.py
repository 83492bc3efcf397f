"""Read the plan in a saved table, which has a row for each step.

On its way back a table may have been through a file or a spreadsheet. Its rows may then be in any
order, its numbers may be floats or text, and its tuples lists or text.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, product
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, grouped
from nx_ejnet.calls.report import EACH_KIND, Problem
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import as_number
from nx_ejnet.graphs.from_tables import ENDS, Cells, heading_key
from nx_ejnet.graphs.lookup import UNKNOWN, tupled
from nx_ejnet.graphs.marks import distinct_marks, is_blank, parsed
from nx_ejnet.graphs.source import Source, as_list, has_one_way_arcs
from nx_ejnet.plans.names_and_keys import match_nodes, text_of, with_rows_as_now
from nx_ejnet.plans.plan import Claim, Kind, Part, Plan

COLUMNS = frozenset([*ENDS, "cycle", "position", "tree", "depth", "key", "rate", "capacity", "kind"])

_LARGEST_COUNT = 2**53  # past this, a float may have been rounded
_SAME_RATE = 1e-12  # as a ratio. A spreadsheet keeps 15 digits, so two rates this near were one


def read_table(table: Cells, source: Source, expected: Kind | None) -> Plan:
    """Read a table with a row for each step. One with no ``kind`` shows what it holds by its columns."""
    claim, directed = _stated_kind(table)
    tails, heads = map(as_list, table.ends)
    labels = [tupled(cell) for cell in chain(tails, heads)]
    nodes, by_name = match_nodes(labels, source, are_names=claim is not None)

    kind = claim.kind if claim else _kind_by_columns(table, len(source.labels), expected)
    if kind is Kind.TREES:
        plan, rows_of_parts = _trees(table, claim, labels, nodes)
    else:
        plan, rows_of_parts = _walks(table, kind, claim, labels, nodes)
    if not labels:  # which is the table of a tree on one node, at any rate
        is_lone_root = kind is Kind.TREES and len(source.labels) == 1
        parts = [Part.tree(0, labels, nodes)] if is_lone_root else []
        return Plan(kind, parts)

    if table.has_column("key"):
        keys = [None if is_blank(key) and claim else tupled(key) for key in table.column("key")]
        plan = plan.with_keys(keys[row] for rows in rows_of_parts for row in rows.tolist())
    if table.has_column("rate"):
        plan = _with_rates(plan, table, rows_of_parts)
    if claim is None:
        return replace(plan, directed=kind is Kind.TOUR and has_one_way_arcs(source))
    plan = plan.stating(claim, directed=directed, capacity=stated_capacity(table))
    return with_rows_as_now(replace(plan, by_name=by_name), source)


def _stated_kind(table: Cells) -> tuple[Claim | None, bool]:
    """Return what the column ``kind`` claims, if there is one, and whether arcs are followed."""
    words = table.has_column("kind") and _one_value(table, "kind")
    if not words:
        return None, False
    for claim, directed in product(Claim, (False, True)):
        if heading_key(words) == heading_key(claim.in_words(directed)):
            return claim, directed
    raise InvalidInputError(
        f"The table's kind is {shown(words)}, which is none of {[claim.value for claim in Claim]}, with "
        "or without 'directed' before it. Restore it or, if that column is your own, rename it."
    )


def stated_capacity(table: Cells) -> str | None:
    """Return the name of the attribute whose capacities the rates of a table with ``kind`` fit."""
    if not table.has_column("kind") or not table.has_column("capacity"):
        return None
    first_cells = map(parsed, table.column("capacity")[:1])
    holds_a_name = any(isinstance(cell, str) for cell in first_cells)
    if not holds_a_name and not table.has_column("rate"):  # the column is the caller's own
        return None
    _column(table, "rate")
    return _one_value(table, "capacity")


def _one_value(table: Cells, name: str) -> str | None:
    """Return the text that a column has in every row, or None if there is no row."""
    texts = [str(cell).strip() for cell in table.column(name)]
    for text in dict.fromkeys(texts):
        if is_blank(text) or heading_key(text) != heading_key(texts[0]):
            raise table.cell_error(texts.index(text), name, text, f"is not the one {name} that all rows have")
    return texts[0] if texts else None


def _column(table: Cells, name: str) -> Sequence[Any]:
    """Return a column that the table must have."""
    if not table.has_column(name):
        raise InvalidInputError(
            f"The table has the columns {shown(list(table.headings))}, and needs one {name!r}, as "
            "to_table writes it. Restore that column, or its name."
        )
    return table.column(name)


def _counts(table: Cells, name: str) -> Array:
    """Return a column of whole numbers, however they are spelled."""
    cells = _column(table, name)
    numbers = [cell if type(cell) is int else parsed(cell) for cell in cells]
    for row, number in enumerate(numbers):
        if type(number) is not int or not 0 <= number < _LARGEST_COUNT:
            raise table.cell_error(row, name, cells[row], "is not a whole number from 0 up")
    return np.array(numbers, dtype=np.int64)


def _kind_by_columns(table: Cells, order: int, expected: Kind | None) -> Kind:
    """Where the columns allow either kind, it is the one that is expected."""
    has_tree, has_cycle, has_position = map(table.has_column, ("tree", "cycle", "position"))
    if expected is Kind.TREES:
        holds_trees = has_tree or not (has_cycle and has_position)
    elif expected is Kind.RINGS:
        holds_trees = has_tree and not has_position
    elif has_position:
        holds_trees = has_tree and not has_cycle
    else:
        holds_trees = has_tree or not has_cycle or len(table.ends[0]) == order - 1
    if holds_trees:
        return Kind.TREES
    return Kind.RINGS if has_cycle else Kind.TOUR


def _is_each_repeated(values: Array) -> bool:
    """Return whether the rows hold several rings or trees, since no position or child stands only once."""
    _, counts = np.unique(values, return_counts=True)
    return len(counts) > 0 and bool(counts.min() > 1)


def _rows_of_parts(part_of: Array, count: int) -> list[Array]:
    ranked, bounds = grouped(part_of, count)
    return [ranked[bounds[part] : bounds[part + 1]] for part in range(count)]


def _trees(table: Cells, claim: Claim | None, labels: list[Any], nodes: Array) -> tuple[Plan, list[Array]]:
    """Read arcs, given the labels and nodes of all tails and then all heads. Return each tree's rows too."""
    height = len(labels) // 2
    children = nodes[height:]
    if claim or table.has_column("tree") or _is_each_repeated(children[children != UNKNOWN]):
        numbers = _counts(table, "tree")
    else:
        numbers = np.zeros(height, dtype=np.int64)
    marks, tree_of = np.unique(numbers, return_inverse=True)
    rows_of_trees = _rows_of_parts(tree_of, len(marks))
    parts = []
    for mark, rows in zip(marks.tolist(), rows_of_trees, strict=True):
        ends = np.append(rows, rows + height)
        own_labels = [labels[end] for end in ends.tolist()]
        parts.append(Part.tree(mark, own_labels, nodes[ends]))
    return Plan(Kind.TREES, parts), rows_of_trees


def _walks(
    table: Cells, kind: Kind, claim: Claim | None, labels: list[Any], nodes: Array
) -> tuple[Plan, list[Array]]:
    """Read steps in turn, as `_trees` reads arcs."""
    height = len(labels) // 2
    positions = _counts(table, "position")
    if kind is Kind.RINGS or (claim is None and _is_each_repeated(positions)):
        marks, cycle_of = _marks_of_rows(table)
    else:
        marks, cycle_of = [0][:height], np.zeros(height, dtype=np.int64)
    places = _places(labels, nodes)

    unsorted = _rows_of_parts(cycle_of, len(marks))
    rows_of_walks = [rows[np.argsort(positions[rows], kind="stable")] for rows in unsorted]
    parts = []
    problems: list[Problem] = []
    for mark, rows in zip(marks, rows_of_walks, strict=True):
        last_head = rows[-1] + height
        comes_back = places[last_head] == places[rows[0]]
        is_path = claim is Claim.PATH if claim else kind is Kind.TOUR and not comes_back
        visits = np.append(rows, last_head) if is_path else rows
        own_labels = [labels[visit] for visit in visits.tolist()]
        walk = Part.walk(mark, own_labels, nodes[visits], is_closed=not is_path)
        parts.append(walk)
        problems += islice(_row_problems(walk, rows, positions[rows], labels, places), EACH_KIND)
    return Plan(kind, parts, problems=problems), rows_of_walks


def _places(labels: list[Any], nodes: Array) -> Array:
    """Return the nodes, with a negative number of its own for each label that the graph lacks."""
    places = nodes.copy()
    strangers: dict[str, int] = {}
    for end in np.flatnonzero(nodes == UNKNOWN).tolist():
        places[end] = strangers.setdefault(text_of(labels[end]), -1 - len(strangers))
    return places


def _marks_of_rows(table: Cells) -> tuple[list[Any], Array]:
    """Return the marks in order, and each row's index into them."""
    cells = _column(table, "cycle")
    _, spellings, cycle_of = distinct_marks(cells)
    if NO_CYCLE in cycle_of:
        row = int(np.argmax(cycle_of == NO_CYCLE))
        raise table.cell_error(row, "cycle", cells[row], "names no cycle")
    return spellings, cycle_of


def _row_problems(
    walk: Part, rows: Array, positions: Array, labels: list[Any], places: Array
) -> Iterator[Problem]:
    """Check that each of a walk's rows, sorted by position, starts where the one before it ends."""
    name = f"cycle {shown(walk.mark)}" if walk.is_closed else "the path"
    repeated = positions[1:][np.diff(positions) == 0].tolist()
    for position in dict.fromkeys(repeated):
        yield Problem("repeated-row", position, f"{name} has several rows at position {position}")
    if repeated:
        return
    if not walk.is_closed and positions[0] > 0:
        yield Problem("missing-row", walk.labels[0], f"{name} has no row at position 0")
    heads = rows + len(labels) // 2
    is_broken = places[heads] != np.roll(places[rows], -1)
    is_broken[-1] &= walk.is_closed
    for step in np.flatnonzero(is_broken).tolist():
        reached = labels[heads[step]]
        following = walk.labels[(step + 1) % len(rows)]
        message = (
            f"{name} reaches {shown(reached)} by its row at position {positions[step]}, "
            f"but its next row leaves {shown(following)}"
        )
        yield Problem("missing-row", reached, message)


def _with_rates(plan: Plan, table: Cells, rows_of_parts: list[Array]) -> Plan:
    """Give each part its rate. The column may be the caller's own, which does no harm until loads count."""
    try:
        rates = _rates(table, rows_of_parts)
    except InvalidInputError as fault:
        if table.has_column("kind"):
            raise
        return replace(plan, has_rates=True, rate_fault=str(fault))
    parts = [replace(part, rate=rate) for part, rate in zip(plan.parts, rates, strict=True)]
    return replace(plan, parts=parts, has_rates=True)


def _rates(table: Cells, rows_of_parts: list[Array]) -> list[float]:
    """Return the one rate of each part. A row that understated it would hide a load."""
    cells = table.column("rate")
    by_row = np.array([as_number(cell) for cell in cells], dtype=float)
    is_bad = ~np.isfinite(by_row) | (by_row <= 0)
    if is_bad.any():
        row = int(is_bad.argmax())
        fault = "is not a positive number"
        if by_row[row] == 0:
            fault += " (pandas' to_json keeps only ten decimals, unless double_precision is raised)"
        raise table.cell_error(row, "rate", cells[row], fault)

    rates = []
    for rows in rows_of_parts:
        rate = float(by_row[rows].max(initial=0))
        lower = rows[by_row[rows] < rate * (1 - _SAME_RATE)]
        if len(lower):
            row = int(lower[0])
            fault = f"is below the {rate:.15g} in other rows of its ring or tree"
            raise table.cell_error(row, "rate", cells[row], fault)
        rates.append(rate)
    return rates
