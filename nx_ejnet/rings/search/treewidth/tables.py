"""The tables of the dynamic programme, and the step that joins them and forgets a node.

A *table* lists the states of a subgraph's partial solutions. To join two, add each state of one to each of
the other, and keep the sums in which no node has too many edges or too few, and no cycle has closed.
Joins are memoised, so on a graph that repeats itself each different join is done once.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.treewidth.states import (
    NO_PATHS,
    ROOT,
    Degrees,
    DegreeTest,
    Packing,
    Pairing,
    State,
    spliced,
    spliced_or_closed,
)

_ROWS_PER_TURN = 500  # that are moved into a bag between two looks at the clock
_STEPS_PER_TURN = 1_000  # of a join, likewise

Choice: TypeAlias = tuple[int, ...]  # how a state was made: a row of each table in the join
Rows: TypeAlias = dict[Degrees, dict[Pairing, Choice]]  # a table while it is being made


class TooWideError(Exception):
    """The tables have outgrown their limits."""


@dataclass(frozen=True, eq=False)
class Table:
    """All the states of a subgraph, one to a row. Equal tables are one object."""

    rows: list[State]


class Operand(NamedTuple):
    """A table in a join."""

    table: Table
    places: tuple[int, ...]  # where each of its own places lies in the bag of the join
    least_totals: tuple[int, ...]  # the coloured edges that each must have, in this table and those before


class Join(NamedTuple):
    """All the tables that hold the node at place 0 of a bag, which is then forgotten."""

    operands: tuple[Operand, ...]
    needs: tuple[int, ...]  # the most edges of one colour at each place
    has_root: bool  # in the last place
    fewest_skips: int  # with fewer, the cycle would be too long even if it skipped all the other nodes


class Tables:
    """The tables of one run. With `skips`, there is one cycle, which leaves out so many nodes."""

    def __init__(self, k: int, budget: Budget, skips: range | None = None) -> None:
        self.k = k
        self.budget = budget
        self.skips = skips
        self.packing = packing = Packing(k)
        self.rows_kept = 0
        self.known: dict[frozenset[State], Table] = {}
        self.joins: dict[Join, tuple[Table, list[Choice]]] = {}
        self.spliced = lru_cache(limits.TABLE_ROWS)(spliced_or_closed if skips else spliced)

        # The leaves. Row c of an edge gives it colour c, and a last row may leave it free.
        paths = [(colour, k + colour) for colour in range(k)]
        coloured = []
        for colour, path in enumerate(paths):
            degrees = packing.end(0, colour) + packing.end(1, colour)
            coloured.append((degrees, frozenset([path])))
        nothing = 0, NO_PATHS
        self.needed_edge = Table(coloured)
        self.optional_edge = Table([*coloured, nothing])
        # Between the halves of a split node, every colour has a path that uses no edge.
        passed_through = 0, frozenset(paths)
        self.split_node = Table([passed_through])
        self.optional_split_node = Table([passed_through, packing.loop(0, 1)])
        self.optional_node = Table([nothing, packing.loop(0, 0)])

    def joined(self, join: Join) -> Work[tuple[Table, list[Choice]]]:
        """Return the table of a join, without place 0, and what each of its rows was made of."""
        if join not in self.joins:
            rows: Rows = {0: {NO_PATHS: ()}}
            met: set[int] = set()
            for operand in join.operands:
                # Only a place that earlier operands hold too can go out of range.
                least_totals = zip(operand.places, operand.least_totals, strict=True)
                ranges = [(place, least, join.needs[place]) for place, least in least_totals if place in met]
                more_rows = yield from self._moved_into_bag(operand, join)
                rows = yield from self._combined(rows, more_rows, self.packing.test(ranges))
                met.update(operand.places)
            if self.skips:
                rows = self._undominated(rows, join, self.skips)
            self.joins[join] = self._without_first_place(rows)
        return self.joins[join]

    def _moved_into_bag(self, operand: Operand, join: Join) -> Work[Rows]:
        """Return an operand's rows, with its own places changed to those of the join."""
        k, shift = self.k, self.packing.shift
        root_place = len(join.needs) - 1 if join.has_root else None
        new_end = {ROOT: ROOT}
        for own, place in enumerate(operand.places):
            for colour in range(k):
                new_end[k * own + colour] = ROOT if place == root_place else k * place + colour

        @cache
        def moved(pairing: Pairing) -> Pairing:
            paths = [(new_end[low], new_end[high]) for low, high in pairing]
            return frozenset([(min(path), max(path)) for path in paths])

        one_place = (1 << self.packing.place_bits) - 1
        shifts = [(shift(own), shift(place)) for own, place in enumerate(operand.places)]
        old_skips, new_skips = shift(len(operand.places)), shift(len(join.needs))
        rows: Rows = defaultdict(dict)
        for row, (degrees, pairing) in enumerate(operand.table.rows):
            new_degrees = (degrees >> old_skips) << new_skips
            for old, new in shifts:
                new_degrees += ((degrees >> old) & one_place) << new
            rows[new_degrees][moved(pairing)] = (row,)
            if row % _ROWS_PER_TURN == 0:
                self.budget.spend(20 + 4 * min(len(operand.table.rows), _ROWS_PER_TURN))
                yield
        return rows

    def _combined(self, first: Rows, second: Rows, test: DegreeTest) -> Work[Rows]:
        """Return every sum of a row of each that passes the test and closes no cycle."""
        # The test sees only the shared places. So it is made once for each two values that those take.
        by_shared = defaultdict(list)
        for degrees, pairings in second.items():
            by_shared[degrees & test.digits].append((degrees, pairings.items()))
        partners = {}

        rows: Rows = defaultdict(dict)
        splice = self.spliced
        size = steps = 0
        for degrees, pairings in first.items():
            shared = degrees & test.digits
            if shared not in partners:
                padded = shared + test.padding
                fitting = [other for other in by_shared if (padded + other) & test.top_bits == test.passed]
                partners[shared] = [partner for other in fitting for partner in by_shared[other]]
                self.budget.spend(1 + len(by_shared) // 8)

            for more_degrees, more_pairings in partners[shared]:
                sums = rows[degrees + more_degrees]
                for pairing, choice in pairings.items():
                    for other_pairing, other_choice in more_pairings:
                        result = splice(pairing, other_pairing)
                        if result is not None and result not in sums:
                            sums[result] = choice + other_choice
                            size += 1
                    steps += 1 + len(more_pairings)
                    if steps > _STEPS_PER_TURN:
                        if size > limits.TABLE_ROWS:
                            raise TooWideError
                        self.budget.spend(steps)
                        steps = 0
                        yield
        self.budget.spend(steps)
        return {degrees: pairings for degrees, pairings in rows.items() if pairings}

    def _undominated(self, rows: Rows, join: Join, skips: range) -> Rows:
        """Return the rows that may end within `skips`. Of those that skip enough, the fewest is the best."""
        one_skip = 1 << self.packing.shift(len(join.needs))
        kept: Rows = {}
        settled: dict[Degrees, set[Pairing]] = defaultdict(set)
        for degrees in sorted(rows):  # by the number of skips, which is the highest digit
            skipped, in_bag = divmod(degrees, one_skip)
            if not join.fewest_skips <= skipped < skips.stop:
                continue
            choices = rows[degrees].items()
            kept[degrees] = {pairing: choice for pairing, choice in choices if pairing not in settled[in_bag]}
            if skipped in skips:
                settled[in_bag].update(kept[degrees])
        self.budget.spend(4 * len(rows))
        return kept

    def _without_first_place(self, rows: Rows) -> tuple[Table, list[Choice]]:
        """Forget the node at place 0. By `least_totals` it has all its edges, so no path ends there."""

        def lowered(end: int) -> int:
            return ROOT if end == ROOT else end - self.k

        @cache
        def moved(pairing: Pairing) -> Pairing:
            return frozenset([(lowered(low), lowered(high)) for low, high in pairing])

        choices: dict[State, Choice] = {}
        for degrees, pairings in rows.items():
            rest = degrees >> self.packing.place_bits
            for pairing, choice in pairings.items():
                choices[rest, moved(pairing)] = choice

        self.rows_kept += len(choices)
        self.budget.spend(2 * len(choices))
        if self.rows_kept > limits.KEPT_ROWS:
            raise TooWideError
        table = self.known.setdefault(frozenset(choices), Table(list(choices)))
        return table, [choices[state] for state in table.rows]
