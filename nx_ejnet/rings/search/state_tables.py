"""The tables of bucket elimination, and the step that joins them and forgets a node.

A partial solution colours a subgraph, so that each colour is a set of paths with ends in the bag.
Two of them can be completed in the same ways if they agree in

- their *degrees*: how many edges of each colour each node of the bag has, and
- their *pairing*: which of those ends belong to the same path.

The two make a *state*. It names nodes only by their *places* in the bag: 0, 1, 2, ... So subgraphs
of the same shape have the same states.

The degrees are the digits of one integer, so that one addition joins two states. From the lowest digit
up, each place has one for each colour and one for their total. Above the last place stands the number
of nodes that were skipped. With two colours, a path of colour 1 from place 0 to place 1 is

    skipped | place 1: total, colour 1, colour 0 | place 0: total, colour 1, colour 0
       0    |            1        1         0    |            1        1         0

The ends of paths are numbered ``k * place + colour``, so its pairing is {(1, 3)}.

A Hamiltonian cycle closes only at the last node, the *root*. Every end there is `_ROOT`, and paths are
not joined at it, so a path from the root to the root just drops out of the pairing.

The longest cycle has one colour and no root. A node is *skipped* by taking a loop, which adds no path but
fills the node's degree, so that no edge can join it. The cycle may close in any join that leaves no
other path. The pairing is then `_CLOSED`, which can be joined only with a pairing that has no path.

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

_Degrees: TypeAlias = int
_Pairing: TypeAlias = frozenset[tuple[int, int]]  # the lower end of each path first
_State: TypeAlias = tuple[_Degrees, _Pairing]

_ROOT = -1  # the one end that has no place, and so keeps its number when the places change
_CLOSED = frozenset([(_ROOT, _ROOT)])  # no path is written so, and no change of places touches it
_NO_PATHS: _Pairing = frozenset()

_ROWS_PER_TURN = 500  # that are moved into a bag between two looks at the clock
_STEPS_PER_TURN = 1_000  # of a join, likewise

Choice: TypeAlias = tuple[int, ...]  # how a state was made: a row of each table in the join
_Rows: TypeAlias = dict[_Degrees, dict[_Pairing, Choice]]  # a table while it is being made


class _DegreeTest(NamedTuple):
    """A test of many digits at once. Degrees pass if ``((degrees & digits) + padding) & top_bits == passed``.

    With four bits to a digit, a padding of 8 - 3 carries into the top bit just if the digit is 3 or more.
    That must happen to no colour, which would have too many edges, and to every total, which needs enough.
    """

    digits: int  # all the bits of the digits that are tested
    padding: int
    top_bits: int
    passed: int


class _Layout:
    """Where each digit lies in the degrees of a state with `k` colours."""

    def __init__(self, k: int) -> None:
        self.k = k
        # A total is 4k at most, when two states are added. One more bit is for the `_DegreeTest`.
        self.digit_bits = (4 * k).bit_length() + 1
        self.place_bits = (k + 1) * self.digit_bits

    def shift(self, place: int, digit: int = 0) -> int:
        """Return the lowest bit of a digit. Digit c is the degree in colour c, and digit k is the total."""
        return place * self.place_bits + digit * self.digit_bits

    def end(self, place: int, colour: int) -> _Degrees:
        """Return the degrees of one end of an edge."""
        return (1 << self.shift(place, colour)) + (1 << self.shift(place, self.k))

    def loop(self, first: int, last: int) -> _State:
        """Return the state of a loop from the first place of a bag to its last: two ends and one skip."""
        one_skip = 1 << self.shift(last + 1)
        return self.end(first, 0) + self.end(last, 0) + one_skip, _NO_PATHS

    def test(self, ranges: list[tuple[int, int, int]]) -> _DegreeTest:
        """Return the test for some (place, least total, most of one colour)."""
        top_bit = 1 << (self.digit_bits - 1)
        whole_place = (1 << self.place_bits) - 1
        digits = padding = top_bits = passed = 0
        for place, least_total, most_of_colour in ranges:
            digits |= whole_place << self.shift(place)
            thresholds = [most_of_colour + 1] * self.k + [least_total]
            for digit, threshold in enumerate(thresholds):
                padding |= (top_bit - threshold) << self.shift(place, digit)
                top_bits |= top_bit << self.shift(place, digit)
            passed |= top_bit << self.shift(place, self.k)
        return _DegreeTest(digits, padding, top_bits, passed)


def _spliced(first: _Pairing, second: _Pairing) -> _Pairing | None:
    """Return the pairing once paths that share an end are joined, or None if a cycle closes."""
    far_end = dict(first)
    far_end.update((high, low) for low, high in first)
    for low, high in second:
        far_end.pop(_ROOT, None)  # paths are not joined there
        # Each end of the new path moves on to the far end of any path that it meets.
        one_end = far_end.pop(low, low)
        other_end = far_end.pop(high, high)
        if one_end == high:
            return None
        far_end[one_end] = other_end
        far_end[other_end] = one_end
    # Each path is read from its higher end, since many may end at the root.
    return frozenset([(low, high) for high, low in far_end.items() if low < high])


def _spliced_or_closed(first: _Pairing, second: _Pairing) -> _Pairing | None:
    """Do the same, but let a cycle close if it leaves no path over."""
    if _CLOSED in (first, second):
        return None if first and second else _CLOSED
    pairing = _spliced(first, second)
    if pairing is not None:
        return pairing
    # Some cycle closes. Hold back any one path: all lie on that cycle just if the others then splice
    # into a single path between its two ends.
    held_back = frozenset([min(second)])
    return _CLOSED if _spliced(first, second - held_back) == held_back else None


class TooWideError(Exception):
    """The tables have outgrown their limits."""


@dataclass(frozen=True, eq=False)
class Table:
    """All the states of a subgraph, one to a row. Equal tables are one object."""

    rows: list[_State]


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
        self.layout = layout = _Layout(k)
        self.rows_kept = 0
        self.known: dict[frozenset[_State], Table] = {}
        self.joins: dict[Join, tuple[Table, list[Choice]]] = {}
        self.spliced = lru_cache(limits.TABLE_ROWS)(_spliced_or_closed if skips else _spliced)

        # The leaves. Row c of an edge gives it colour c, and a last row may leave it free.
        paths = [(colour, k + colour) for colour in range(k)]
        coloured = []
        for colour, path in enumerate(paths):
            degrees = layout.end(0, colour) + layout.end(1, colour)
            coloured.append((degrees, frozenset([path])))
        nothing = 0, _NO_PATHS
        self.needed_edge = Table(coloured)
        self.optional_edge = Table([*coloured, nothing])
        # Between the halves of a split node, every colour has a path that uses no edge.
        passed_through = 0, frozenset(paths)
        self.split_node = Table([passed_through])
        self.optional_split_node = Table([passed_through, layout.loop(0, 1)])
        self.optional_node = Table([nothing, layout.loop(0, 0)])

    def joined(self, join: Join) -> Work[tuple[Table, list[Choice]]]:
        """Return the table of a join, without place 0, and what each of its rows was made of."""
        if join not in self.joins:
            rows: _Rows = {0: {_NO_PATHS: ()}}
            met: set[int] = set()
            for operand in join.operands:
                # Only a place that earlier operands hold too can go out of range.
                least_totals = zip(operand.places, operand.least_totals, strict=True)
                ranges = [(place, least, join.needs[place]) for place, least in least_totals if place in met]
                more_rows = yield from self._moved_into_bag(operand, join)
                rows = yield from self._combined(rows, more_rows, self.layout.test(ranges))
                met.update(operand.places)
            if self.skips:
                rows = self._undominated(rows, join, self.skips)
            self.joins[join] = self._without_first_place(rows)
        return self.joins[join]

    def _moved_into_bag(self, operand: Operand, join: Join) -> Work[_Rows]:
        """Return an operand's rows, with its own places changed to those of the join."""
        k, shift = self.k, self.layout.shift
        root_place = len(join.needs) - 1 if join.has_root else None
        new_end = {_ROOT: _ROOT}
        for own, place in enumerate(operand.places):
            for colour in range(k):
                new_end[k * own + colour] = _ROOT if place == root_place else k * place + colour

        @cache
        def moved(pairing: _Pairing) -> _Pairing:
            paths = [(new_end[low], new_end[high]) for low, high in pairing]
            return frozenset([(min(path), max(path)) for path in paths])

        one_place = (1 << self.layout.place_bits) - 1
        shifts = [(shift(own), shift(place)) for own, place in enumerate(operand.places)]
        old_skips, new_skips = shift(len(operand.places)), shift(len(join.needs))
        rows: _Rows = defaultdict(dict)
        for row, (degrees, pairing) in enumerate(operand.table.rows):
            new_degrees = (degrees >> old_skips) << new_skips
            for old, new in shifts:
                new_degrees += ((degrees >> old) & one_place) << new
            rows[new_degrees][moved(pairing)] = (row,)
            if row % _ROWS_PER_TURN == 0:
                self.budget.spend(20 + 4 * min(len(operand.table.rows), _ROWS_PER_TURN))
                yield
        return rows

    def _combined(self, first: _Rows, second: _Rows, test: _DegreeTest) -> Work[_Rows]:
        """Return every sum of a row of each that passes the test and closes no cycle."""
        # The test sees only the shared places. So it is made once for each two values that those take.
        by_shared = defaultdict(list)
        for degrees, pairings in second.items():
            by_shared[degrees & test.digits].append((degrees, pairings.items()))
        partners = {}

        rows: _Rows = defaultdict(dict)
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

    def _undominated(self, rows: _Rows, join: Join, skips: range) -> _Rows:
        """Return the rows that may end within `skips`. Of those that skip enough, the fewest is the best."""
        one_skip = 1 << self.layout.shift(len(join.needs))
        kept: _Rows = {}
        settled: dict[_Degrees, set[_Pairing]] = defaultdict(set)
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

    def _without_first_place(self, rows: _Rows) -> tuple[Table, list[Choice]]:
        """Forget the node at place 0. By `least_totals` it has all its edges, so no path ends there."""

        def lowered(end: int) -> int:
            return _ROOT if end == _ROOT else end - self.k

        @cache
        def moved(pairing: _Pairing) -> _Pairing:
            return frozenset([(lowered(low), lowered(high)) for low, high in pairing])

        choices: dict[_State, Choice] = {}
        for degrees, pairings in rows.items():
            rest = degrees >> self.layout.place_bits
            for pairing, choice in pairings.items():
                choices[rest, moved(pairing)] = choice

        self.rows_kept += len(choices)
        self.budget.spend(2 * len(choices))
        if self.rows_kept > limits.KEPT_ROWS:
            raise TooWideError
        table = self.known.setdefault(frozenset(choices), Table(list(choices)))
        return table, [choices[state] for state in table.rows]
