"""The most bandwidth from rings or trees of one rate, by branch and bound over their number.

For each number k, a lower rate gives every link more lanes, so the greatest rate is found by bisection.
A number is *open* while its top would beat the best so far. The first to be tried is the fewest that
fill the narrowest cut, and often that is all.

Some rates are too hard to settle. So the open numbers take turns, round after round. A question to the
finder is given up after so many steps, and each round allows more. The *usual* numbers go on until they
are settled. The *high* ones are many, and slow to settle, so they end after a few failures.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, Clock
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError
from nx_ejnet.rates.finder import Finder, Found
from nx_ejnet.rates.lanes import greatest_rate, next_rate_down
from nx_ejnet.rates.tops import TIE, Tops, between
from nx_ejnet.sharing import Sharing

_PER_DEGREE = 4  # usual numbers for each link of a node
_FIRST_STEPS, _STEPS_PER_LINK = 20_000, 100  # for a question in the first round, by the links of its answer
_GROWTH = 4  # of those steps from round to round, so that the rounds that were too short cost little
_OPENING_STEPS = 1_000_000  # for the flows, and for the first number. More would delay a first fair answer
_NEARLY = Fraction(95, 100)  # of the ceiling: what a few percent of noise leave to rings or trees of one rate
_PATIENCE = 8  # failed questions on high numbers. One of a later round counts by its greater effort


@dataclass(frozen=True)
class Best:
    """The outcome of the search."""

    found: Found
    rate: Fraction
    bound: Fraction  # on the bandwidth
    is_number_given: bool

    def sharing(self, capacity: str) -> Sharing:
        """Return what a result keeps of this, given the name of the attribute."""
        k = len(self.found.links)
        return Sharing.of(capacity, k, self.rate, self.bound, is_number_given=self.is_number_given)


def require_number(k: object, links_in_each: int) -> None:
    """Raise `TooLargeError` if the caller asks for too many rings or trees."""
    if isinstance(k, int):
        cure = "Pass a smaller k, or leave it out."
        limits.require(k, limits.GIVEN_NUMBER, of="rings or trees of one rate", cure=cure)
        limits.require(k * links_in_each, limits.LANES, of="lanes", cure=cure)


def best_of_any_number(finder: Finder, one: Found, degree: int, clock: Clock) -> Best:
    """Return the most bandwidth that time allows, by the fewest, given `one` and the highest degree."""
    usual = range(1, _PER_DEGREE * degree + 1)
    high = range(usual.stop, limits.CHOSEN_NUMBER + 1)
    search = _Search(finder, one, usual, high, clock)
    search.run()
    return Best(search.best, search.rate, finder.ceiling, is_number_given=False)


def best_of_number(finder: Finder, one: Found, k: int, clock: Clock) -> Best:
    """Return the greatest rate for `k` that time allows. At the worst, they are `k` copies of `one`."""
    copies = one._replace(links=np.repeat(one.links, k, axis=0))
    search = _Search(finder, copies, [k], [], clock)
    search.run()
    # How far an unfinished search got depends on the order of the links, so only the cuts count then.
    top = search.tops.by_every_cut.get(k, finder.ceiling / k) if search.is_open(k) else search.tops[k]
    return Best(search.best, search.rate, k * top, is_number_given=True)


class _Verdict(Enum):
    FOUND = auto()
    REFUTED = auto()
    GIVEN_UP = auto()
    TOO_LARGE = auto()


class _Search:
    """The best so far, and which number to try next."""

    def __init__(
        self, finder: Finder, first: Found, usual: Sequence[int], high: Sequence[int], clock: Clock
    ) -> None:
        self.finder = finder
        self.capacities = finder.capacities
        self.usual = usual
        self.high = high
        self.budget = Budget(clock, "rates")
        self.tops = Tops(finder, self.budget)
        self.floors: dict[int, Fraction] = {}  # lower rates need more lanes than the limit
        self.effort = 1  # of this round
        self.patience = _PATIENCE
        self.is_ceiling_least = False
        self.best, self.rate = first, self._rate_of(first)

    def run(self) -> None:
        """Go on until nothing is left to try, or time is up."""
        with suppress(SearchTimeoutError):
            self._lower_ceiling()
            self._fill_narrowest_cut()
            while not self._is_done():
                for k in self._usual_turns():
                    self._take_turn(k)
                self._try_high_numbers()
                self.effort *= _GROWTH
                self._lower_ceiling()

    def is_open(self, k: int) -> bool:
        """Return whether `k` may yet beat the best so far."""
        return self.tops[k] >= self._least_rate(k)

    def _is_done(self) -> bool:
        numbers = [*self.usual, *self.high] if self.effort <= self.patience else self.usual
        return self.is_ceiling_least and not any(map(self.is_open, numbers))

    def _rate_to_beat(self, k: int) -> Fraction:
        """Return the lowest rate at which `k` would beat the best so far. A tie goes to the fewer."""
        count = len(self.best.links)
        margin = -TIE if k < count else TIE
        return count * self.rate * (1 + margin) / k

    def _least_rate(self, k: int) -> Fraction:
        """Return the lowest rate that is worth a question."""
        return max(self._rate_to_beat(k), self.floors.get(k, Fraction(0)))

    def _lower_ceiling(self) -> None:
        """Seek the narrowest cut of all. On a large graph, that too may have to wait for a later round."""
        if len(self.best.links) * self.rate == self.finder.ceiling:
            self.is_ceiling_least = True
        if not self.is_ceiling_least:
            with self.budget.clock.within(self.effort * _OPENING_STEPS):
                self.finder.lower_ceiling(self.budget)
                self.is_ceiling_least = True

    def _fill_narrowest_cut(self) -> None:
        """Try the fewest that could reach the ceiling, or else nearly. If that fails, others come first."""
        numbers, ceiling = [*self.usual, *self.high], self.finder.ceiling
        k = self.tops.fewest_that_fit(numbers, ceiling * (1 - TIE))
        k = k or self.tops.fewest_that_fit(numbers, ceiling * _NEARLY)
        if k:
            with self.budget.clock.within(_OPENING_STEPS):
                self._take_turn(k)

    def _usual_turns(self) -> Iterator[int]:
        """Yield the numbers of a round: 1, 2, 4, ... for a fair answer early, then by promise."""
        yield from (k for k in self.usual if k.bit_count() == 1)
        others = self._still_open([k for k in self.usual if k.bit_count() > 1])
        yield from sorted(others, key=self.tops.promise, reverse=True)

    def _try_high_numbers(self) -> None:
        """Bisect among the high numbers: one that fails to gain ends the round for all that promise more."""
        numbers = list(self.high)
        while self.effort <= self.patience and (numbers := self._still_open(numbers)):
            records = self._records(numbers)
            k = records[len(records) // 2]
            numbers.remove(k)
            self._take_turn(k)
            if self.is_open(k):
                numbers = [other for other in numbers if self.tops.promise(other) < self.tops.promise(k)]

    def _records(self, numbers: list[int]) -> list[int]:
        """Return those of some rising numbers that promise more than all before them."""
        records = numbers[:1]
        for k in numbers:
            if self.tops.promise(k) > self.tops.promise(records[-1]) * (1 + TIE):
                records.append(k)
        return records

    def _still_open(self, numbers: list[int]) -> list[int]:
        for k in numbers:
            self.tops.lower_by_known_cuts(k, self._least_rate(k))
        return [k for k in numbers if self.is_open(k)]

    def _take_turn(self, k: int) -> None:
        """Find the greatest rate for `k` that this round allows. The top comes first, as it often serves.

        Always, least rate <= `rate` <= `reach` <= top. The rates above `reach` have failed in this turn.
        """
        self.tops.lower_by_every_cut(k, self._least_rate(k))
        reach = rate = self.tops[k]
        while reach >= self._least_rate(k):
            lanes = self.tops.lanes(rate, k)
            verdict = self._ask(lanes, k)
            if verdict is _Verdict.TOO_LARGE:
                self.floors[k] = greatest_rate(self.capacities, lanes) * (1 + TIE)
            elif verdict is not _Verdict.FOUND:
                reach = next_rate_down(self.capacities, lanes, k)
                self.patience -= self.effort if k in self.high else 0
            if verdict is _Verdict.REFUTED:
                self.tops.rule_out(lanes, k)
            # After a hard rate comes the easiest that would gain. If that is hard too, the turn is over.
            easiest = self._least_rate(k)
            rate = easiest if verdict is _Verdict.GIVEN_UP else between(easiest, reach)

    def _ask(self, lanes: Array, k: int) -> _Verdict:
        """Put one question to the finder, and keep its answer."""
        count = int(lanes.sum())
        if count > limits.LANES:
            return _Verdict.TOO_LARGE
        steps = _FIRST_STEPS + _STEPS_PER_LINK * k * self.best.links.shape[1]
        try:
            with self.budget.clock.within(self.effort * steps):
                self.budget.spend(count)
                for found in self.finder.find(lanes, k):
                    self._offer(found)
                return _Verdict.FOUND
        except NoDecompositionError:
            return _Verdict.REFUTED
        return _Verdict.GIVEN_UP

    def _offer(self, found: Found) -> None:
        """Keep some rings or trees if they beat the best so far, and their number may be chosen."""
        k, rate = len(found.links), self._rate_of(found)
        if k >= self.usual[0] and rate >= self._rate_to_beat(k):
            self.best, self.rate = found, rate

    def _rate_of(self, found: Found) -> Fraction:
        loads = np.bincount(found.links.ravel(), minlength=len(self.capacities))
        return greatest_rate(self.capacities, loads)
