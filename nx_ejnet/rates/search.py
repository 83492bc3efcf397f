"""The most bandwidth from rings or trees of one rate, by branch and bound over their number.

For each number k, a lower rate gives every link more lanes, so the greatest rate is found by bisection.
Each k has a *top*: a rate that no k rings or trees exceed. It is *open* while its top would beat the best.

Some rates are too hard to settle. So the open numbers take turns, round after round. A question to the
finder is given up after so many steps, and each round allows more.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, Clock
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rates.finder import Finder, Found
from nx_ejnet.rates.lanes import greatest_rate, lanes_at, next_rate_down
from nx_ejnet.sharing import Sharing

_PER_DEGREE = 4  # rings or trees for each link of a node. More would gain little, and each needs buffers
_TIE = Fraction(1, 10**12)  # bandwidths within this ratio are equal, as 0.1 + 0.2 and 0.3 are meant to be
_FIRST_STEPS, _STEPS_PER_LINK = 20_000, 100  # for a question in the first round, by the links of its answer
_GROWTH = 4  # of those steps from round to round, so that the rounds that were too short cost little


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


def usual_numbers(table: EdgeTable) -> range:
    """Return the numbers of rings or trees to choose from."""
    return range(1, _PER_DEGREE * table.highest_degree + 1)


def best_of_any_number(finder: Finder, one: Found, numbers: Iterable[int], clock: Clock) -> Best:
    """Return the most bandwidth that time allows, by the fewest, given `one` ring or tree."""
    search = _Search(finder, one, numbers, clock)
    search.run()
    return Best(search.best, search.rate, finder.ceiling, is_number_given=False)


def best_of_number(finder: Finder, one: Found, k: int, clock: Clock) -> Best:
    """Return the greatest rate for `k` that time allows. At the worst, they are `k` copies of `one`."""
    limits.require(k * one.links.size, limits.LANES, of="lanes", cure="Pass a smaller k, or leave it out.")
    copies = one._replace(links=np.repeat(one.links, k, axis=0))
    search = _Search(finder, copies, [k], clock)
    search.run()
    return Best(search.best, search.rate, k * search.top(k), is_number_given=True)


class _Verdict(Enum):
    FOUND = auto()
    REFUTED = auto()
    GIVEN_UP = auto()
    TOO_LARGE = auto()


class _Search:
    """The best so far, and the top of each number."""

    def __init__(self, finder: Finder, first: Found, numbers: Iterable[int], clock: Clock) -> None:
        self.finder = finder
        self.capacities = finder.capacities
        self.budget = Budget(clock, "rates")
        self.tops = {k: finder.ceiling / k for k in numbers}
        self.floors = dict.fromkeys(self.tops, Fraction(0))  # lower rates need more lanes than the limit
        self._keep(first)

    def run(self) -> None:
        """Go on until no number is open, or time is up."""
        effort = 1
        with suppress(SearchTimeoutError):
            while any(map(self._is_open, self.tops)):
                for k in self._turns():
                    links = k * self.best.links.shape[1]
                    self._bisect(k, effort * (_FIRST_STEPS + _STEPS_PER_LINK * links))
                effort *= _GROWTH

    def top(self, k: int) -> Fraction:
        """Return a rate that no `k` exceed."""
        return min(self.tops[k], self.finder.ceiling / k)

    def _least_rate(self, k: int) -> Fraction:
        """Return the lowest rate at which `k` would beat the best so far. A tie goes to the fewer."""
        count = len(self.best.links)
        margin = -_TIE if k < count else _TIE
        return max(count * self.rate * (1 + margin) / k, self.floors[k])

    def _is_open(self, k: int) -> bool:
        return self.top(k) >= self._least_rate(k)

    def _turns(self) -> Iterator[int]:
        """Yield the numbers of a round: 1, 2, 4, ... for a fair answer early, then by promise."""
        for k in self.tops:
            if k.bit_count() == 1:
                self._lower_top_by_degrees(k)
                yield k
        others = [k for k in self.tops if k.bit_count() > 1]
        for k in others:
            self._lower_top_by_degrees(k)
        yield from sorted(others, key=lambda k: k * self.top(k), reverse=True)

    def _lower_top_by_degrees(self, k: int) -> None:
        """Bisect for the greatest rate at which each node has enough lanes, if that would beat the best."""
        low, rate = self._least_rate(k), self.top(k)
        while low <= self.top(k):
            lanes = self._lanes(rate, k)
            if self.finder.node_cuts.have_room(lanes, k):
                low = greatest_rate(self.capacities, lanes) * (1 + _TIE)
            else:
                self.tops[k] = next_rate_down(self.capacities, lanes, k)
            rate = _between(low, self.top(k))

    def _bisect(self, k: int, steps: int) -> None:
        """Find the greatest rate for `k` that so many steps can. The top comes first, as it often serves.

        Always, least rate <= `rate` <= `reach` <= top. The rates above `reach` have failed in this turn.
        """
        reach = rate = self.top(k)
        while reach >= self._least_rate(k):
            lanes = self._lanes(rate, k)
            verdict = self._ask(lanes, k, steps)
            if verdict is _Verdict.TOO_LARGE:
                self.floors[k] = greatest_rate(self.capacities, lanes) * (1 + _TIE)
            elif verdict is not _Verdict.FOUND:
                reach = next_rate_down(self.capacities, lanes, k)
            if verdict is _Verdict.REFUTED:
                self.tops[k] = reach
            reach = min(reach, self.top(k))
            # After a hard rate comes the easiest that would gain. If that is hard too, the turn is over.
            easiest = self._least_rate(k)
            rate = easiest if verdict is _Verdict.GIVEN_UP else _between(easiest, reach)

    def _ask(self, lanes: Array, k: int, steps: int) -> _Verdict:
        """Put one question to the finder, and keep its answer."""
        count = int(lanes.sum())
        if count > limits.LANES:
            return _Verdict.TOO_LARGE
        try:
            with self.budget.clock.within(steps):
                self.budget.spend(count)
                self._keep(self.finder.find(lanes, k))
                return _Verdict.FOUND
        except NoDecompositionError:
            return _Verdict.REFUTED
        return _Verdict.GIVEN_UP

    def _keep(self, found: Found) -> None:
        loads = np.bincount(found.links.ravel(), minlength=len(self.capacities))
        self.best = found
        self.rate = greatest_rate(self.capacities, loads)

    def _lanes(self, rate: Fraction, k: int) -> Array:
        self.budget.spend(100 + len(self.capacities) // 10)
        return lanes_at(self.capacities, rate, k)


def _between(low: Fraction, high: Fraction) -> Fraction:
    """Return about the geometric mean, since capacities may differ by many powers of ten."""
    mean = Fraction(math.sqrt(low) * math.sqrt(high))
    return mean if low <= mean <= high else high
