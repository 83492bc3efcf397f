"""The most bandwidth from rings or trees of one rate, by branch and bound over their number.

For each number k, a lower rate gives every link more copies, so the greatest rate is found by bisection.
A number is *open* while its upper bound would beat the best so far. The first to be tried is the fewest that
fill the narrowest cut, and often that is all. If that *opening* takes much of the time limit, it is put off,
and the low numbers, which are cheap, secure a fair answer first.

Some rates are too hard to settle. So the open numbers take turns, round after round. A question to the
finder is given up after so many steps, and each round allows more. The *usual* numbers go on until they
are settled. The *high* ones are many, and slow to settle, so they end after a fixed amount of work.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.capacity.multiplicities import greatest_rate, next_rate_down
from nx_ejnet.capacity.rate_bounds import TIE, Finder, Found, UpperBounds, between
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError
from nx_ejnet.plans.results import Sharing

_PER_DEGREE = 4  # usual numbers for each link of a node
_FIRST_STEPS, _STEPS_PER_LINK = 20_000, 100  # for a question in the first round, by the links of its answer
_GROWTH = 4  # of those steps from round to round, so that the rounds that were too short cost little
_FLOW_STEPS = 2_000_000  # for the narrowest cut in the first round, which serves some thousands of nodes
_SHORT_STEPS_PER_LINK = 20  # for a question that does not wait for the flows: about what those cost
_OPENING_STEPS = 2_000_000  # a longer question waits its turn, so that a fair answer comes first
_LEAST_OPENING_STEPS = 200_000  # for a shorter one, since its failure costs a whole round of other numbers
_OPENING_SHARE = 1 / 3  # of the time. With more, too little is left to catch up with the low numbers
_HARD_RUN = 3  # numbers in a row whose short questions fail, after which the higher ones would too
_PATIENCE = 2_000_000  # steps for all the questions on high numbers, or about two seconds
_FAILURE = _PATIENCE // 8  # what a failed one counts as at least, or a tiny graph would try them all
_WORTH = Fraction(1, 100)  # the gain for which a plan may grow to many times its rings or trees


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
        limits.require(k * links_in_each, limits.LINK_COPIES, of="copies of links", cure=cure)


def best_of_any_number(finder: Finder, one: Found, degree: int, clock: Clock) -> Best:
    """Return the most bandwidth that time allows, by the fewest, given `one` and the highest degree."""
    fitting = limits.LINK_COPIES // len(one.links[0])  # any more would need too many copies at every rate
    most = max(fitting, 1)
    usual = range(1, min(_PER_DEGREE * degree, most) + 1)
    high = range(usual.stop, min(limits.CHOSEN_NUMBER, most) + 1)
    search = _Search(finder, one, usual, high, clock)
    search.run()
    return Best(search.best, search.rate, finder.ceiling, is_number_given=False)


def best_of_number(finder: Finder, one: Found, k: int, clock: Clock) -> Best:
    """Return the greatest rate for `k` that time allows. At the worst, they are `k` copies of `one`."""
    copies = one._replace(links=np.repeat(one.links, k, axis=0))
    search = _Search(finder, copies, [k], [], clock)
    search.run()
    rate = search.bounds[k]
    if search.is_open(k):  # how far it got depends on the order of the links, so only the cuts count
        rate = search.bounds.by_every_cut.get(k, finder.ceiling / k)
    return Best(search.best, search.rate, k * rate, is_number_given=True)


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
        # One hub makes the usual numbers very many. A pass over them all would hold up the first answers.
        mean_degree = 2 * len(self.capacities) // len(first.links[0])
        self.likely_count = _PER_DEGREE * mean_degree  # of the numbers, from the lowest, that may fill a cut
        self.budget = Budget(clock, "rates")
        self.bounds = UpperBounds(finder, self.budget)
        self.floors: dict[int, Fraction] = {}  # lower rates need more copies than the limit
        self.effort = 1  # of this round
        self.patience = _PATIENCE
        self.given_up: dict[tuple[int, int], int] = {}  # by k and the copies in all: the steps that it had
        self.is_ceiling_least = False
        self.best, self.rate = first, self._rate_of(first)

    def run(self) -> None:
        """Go on until nothing is left to try, or time is up."""
        with suppress(SearchTimeoutError):
            if not self._open_in_time():
                self._secure_low_numbers()
            while not self._is_done():
                for k in self._turns():
                    self._take_turn(k)
                self.effort *= _GROWTH
                self._lower_ceiling()

    def is_open(self, k: int) -> bool:
        """Return whether `k` may yet beat the best so far."""
        return self.bounds[k] >= self._least_rate(k)

    def _is_done(self) -> bool:
        numbers = [*self.usual, *self.high] if self.patience > 0 else self.usual
        return self.is_ceiling_least and not any(map(self.is_open, self._on_the_clock(numbers)))

    def _on_the_clock(self, numbers: Sequence[int]) -> Iterator[int]:
        """Yield numbers while time lasts. A node of many parallel links makes them very many."""
        for k in numbers:
            self.budget.spend(0)
            yield k

    def _rate_to_beat(self, k: int) -> Fraction:
        """Return the lowest rate at which `k` would beat the best so far.

        A tie goes to the fewer. A high number must be worth its buffers, or else reach the ceiling.
        """
        count = len(self.best.links)
        bandwidth = count * self.rate
        if k < count:
            return bandwidth * (1 - TIE) / k
        needed = bandwidth * (1 + TIE)
        if k in self.high:
            worthwhile = bandwidth * (1 + _WORTH * (k - count) / k)
            needed = max(needed, min(worthwhile, self.finder.ceiling * (1 - TIE)))
        return needed / k

    def _least_rate(self, k: int) -> Fraction:
        """Return the lowest rate that is worth a question."""
        return max(self._rate_to_beat(k), self.floors.get(k, Fraction(0)))

    def _open_in_time(self) -> bool:
        """Aim straight at the ceiling, and return whether that ended within its share of the time.

        On a large graph with no narrower cut than a node's, the best answer often comes far sooner than the
        flows end. So a short question goes before them.
        """
        clock = self.budget.clock
        share = _OPENING_SHARE if len(self.usual) > 1 else 1
        steps = _SHORT_STEPS_PER_LINK * len(self.capacities)
        with clock.for_seconds(share * clock.left):
            if steps >= _FIRST_STEPS:  # the flows of a smaller graph take no time
                k = self.bounds.fewest_that_fill(self.usual[: self.likely_count]) or self.usual[0]
                if self._still_open([k]):
                    self._ask_at_bound(k, steps)
            self._lower_ceiling()
            self._ask_for_fewest_that_fill()
            return True
        return False

    def _secure_low_numbers(self) -> None:
        """Put a short question on each number that would gain, from the lowest, and wait for no flow."""
        failures = 0
        for k in self.usual:
            if failures < _HARD_RUN and self._still_open([k]):
                links = len(self.capacities) + k * len(self.best.links[0])  # of the graph and the answer
                verdict = self._ask_at_bound(k, _SHORT_STEPS_PER_LINK * links)
                failures = 0 if verdict is _Verdict.FOUND else failures + 1

    def _ask_at_bound(self, k: int, steps: int) -> _Verdict:
        return self._ask(self.bounds.multiplicities(self.bounds[k], k), k, steps)

    def _lower_ceiling(self) -> None:
        """Seek the narrowest cut of all. On a large graph, that too may have to wait for a later round."""
        if len(self.best.links) * self.rate == self.finder.ceiling:
            self.is_ceiling_least = True
        if not self.is_ceiling_least:
            with self.budget.clock.within(self.effort * _FLOW_STEPS):
                self.finder.lower_ceiling(self.budget)
                self.is_ceiling_least = True

    def _ask_for_fewest_that_fill(self) -> None:
        """Go straight to the fewest that could fill the narrowest cut, at their upper bound."""
        filling = self._filling()
        if filling and self._steps(filling[0]) <= _OPENING_STEPS:
            k = filling[0]
            self.bounds.lower_by_every_cut(k, self._least_rate(k))
            if self.is_open(k):
                self._ask_at_bound(k, max(self._steps(k), _LEAST_OPENING_STEPS))

    def _filling(self) -> list[int]:
        """Return the fewest that could fill the narrowest cut, and twice that.

        Twice as many one-way rings are often far easier, since they can be undirected rings taken both ways.
        """
        numbers = [*self.usual, *self.high]
        k = self.bounds.fewest_that_fill(numbers[: max(self.likely_count, limits.CHOSEN_NUMBER)])
        return [number for number in (k, 2 * k) if number in numbers] if k else []

    def _turns(self) -> Iterator[int]:
        """Yield the numbers of a round: 1, 2, 4, ... for a fair answer early, then the likeliest first."""
        promise = self.bounds.promise
        yield from (k for k in self.usual if k.bit_count() == 1)
        filling = self._filling()
        yield from filling
        others = [k for k in self.usual if k.bit_count() > 1 and k not in filling]
        yield from sorted(self._still_open(others), key=promise, reverse=True)

        # Bisect among the high numbers. One that stays open is hard, and so are those that promise more.
        high = [k for k in self.high if k not in filling]
        while self.patience > 0 and (high := self._still_open(high)):
            records = self.bounds.records(high)
            k = records[len(records) // 2]
            high.remove(k)
            yield k
            if self.is_open(k):
                high = [other for other in high if promise(other) < promise(k)]

    def _still_open(self, numbers: Sequence[int]) -> list[int]:
        for k in self._on_the_clock(numbers):
            self.bounds.lower_by_known_cuts(k, self._least_rate(k))
        return [k for k in self._on_the_clock(numbers) if self.is_open(k)]

    def _take_turn(self, k: int) -> None:
        """Find the greatest rate for `k` that this round allows. Its bound comes first: it often serves.

        Always, least rate <= `rate` <= `reach` <= upper bound. Those above `reach` have failed this turn.
        """
        self.bounds.lower_by_every_cut(k, self._least_rate(k))
        reach = rate = self.bounds[k]
        while reach >= self._least_rate(k):
            multiplicities = self.bounds.multiplicities(rate, k)
            verdict = self._ask(multiplicities, k, self._steps(k))
            if verdict is _Verdict.TOO_LARGE:
                self.floors[k] = greatest_rate(self.capacities, multiplicities) * (1 + TIE)
            elif verdict is not _Verdict.FOUND:
                reach = next_rate_down(self.capacities, multiplicities, k)
            # After a hard rate comes the easiest that would gain. If that is hard too, the turn is over.
            easiest = self._least_rate(k)
            rate = easiest if verdict is _Verdict.GIVEN_UP else between(easiest, reach)

    def _ask(self, multiplicities: Array, k: int, steps: int) -> _Verdict:
        """Put one question to the finder, unless it is too large or has failed with so many steps before."""
        count = int(multiplicities.sum())
        if count > limits.LINK_COPIES:
            return _Verdict.TOO_LARGE
        if self.given_up.get((k, count), 0) >= steps:
            return _Verdict.GIVEN_UP

        steps_before = self.budget.clock.steps
        verdict = self._answer(multiplicities, k, steps)
        if verdict is _Verdict.REFUTED:
            self.bounds.rule_out(multiplicities, k)
        if verdict is _Verdict.GIVEN_UP:
            self.given_up[k, count] = steps
        if k in self.high:
            spent = self.budget.clock.steps - steps_before
            self.patience -= spent if verdict is _Verdict.FOUND else max(spent, _FAILURE)
        return verdict

    def _answer(self, multiplicities: Array, k: int, steps: int) -> _Verdict:
        try:
            with self.budget.clock.within(steps):
                self.budget.spend(int(multiplicities.sum()))
                for found in self.finder.find(multiplicities, k):
                    self._offer(found)
                return _Verdict.FOUND
        except NoDecompositionError:
            return _Verdict.REFUTED
        return _Verdict.GIVEN_UP

    def _steps(self, k: int) -> int:
        """Return the steps that a question may take in this round."""
        links = k * len(self.best.links[0])
        return self.effort * (_FIRST_STEPS + _STEPS_PER_LINK * links)

    def _offer(self, found: Found) -> None:
        """Keep some rings or trees if they beat the best so far, and their number may be chosen."""
        k, rate = len(found.links), self._rate_of(found)
        if k >= self.usual[0] and rate >= self._rate_to_beat(k):
            self.best, self.rate = found, rate

    def _rate_of(self, found: Found) -> Fraction:
        loads = np.bincount(found.links.ravel(), minlength=len(self.capacities))
        return greatest_rate(self.capacities, loads)
