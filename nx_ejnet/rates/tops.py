"""For each number k of rings or trees, a *top*: a rate that no k exceed."""

import math
from collections.abc import Sequence
from fractions import Fraction

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.rates.finder import Finder
from nx_ejnet.rates.lanes import greatest_rate, lanes_at, next_rate_down

TIE = Fraction(1, 10**12)  # bandwidths within this ratio are equal, as 0.1 + 0.2 and 0.3 are meant to be
_NEARLY = Fraction(95, 100)  # of the ceiling: what a few percent of noise leave to one rate


class Tops:
    """The tops, which only ever fall: to what the cuts have lanes for, or below a rate that is refuted."""

    def __init__(self, finder: Finder, budget: Budget) -> None:
        self.finder = finder
        self.budget = budget
        self.rates: dict[int, Fraction] = {}
        self.by_every_cut: dict[int, Fraction] = {}  # the greatest rate at which all cuts have k lanes

    def __getitem__(self, k: int) -> Fraction:
        by_ceiling = self.finder.ceiling / k
        return min(self.rates.get(k, by_ceiling), by_ceiling)

    def promise(self, k: int) -> Fraction:
        """Return a bandwidth that no `k` exceed."""
        return k * self[k]

    def lanes(self, rate: Fraction, k: int) -> Array:
        """Return each link's lanes."""
        self.budget.spend(100 + len(self.finder.capacities) // 10)
        return lanes_at(self.finder.capacities, rate, k)

    def rule_out(self, lanes: Array, k: int) -> None:
        """Record that `k` do not fit these lanes."""
        self.rates[k] = next_rate_down(self.finder.capacities, lanes, k)

    def lower_by_known_cuts(self, k: int, least: Fraction) -> None:
        """Bisect for the greatest rate at which the known cuts have enough lanes, if `least` is one."""
        rate = least  # most numbers fail even there
        while least <= self[k]:
            lanes = self.lanes(rate, k)
            if self.finder.cuts.room(lanes) >= k:
                least = greatest_rate(self.finder.capacities, lanes) * (1 + TIE)
            else:
                self.rule_out(lanes, k)
            rate = between(least, self[k])

    def lower_by_every_cut(self, k: int, least: Fraction) -> None:
        """Do the same for all cuts. Each that a flow finds too narrow becomes known, for all numbers."""
        cuts = self.finder.cuts
        self.lower_by_known_cuts(k, least)
        while k not in self.by_every_cut and least <= self[k]:
            lanes = self.lanes(self[k], k)
            cuts.learn(lanes, k, self.budget)
            if cuts.room(lanes) >= k:
                self.by_every_cut[k] = greatest_rate(self.finder.capacities, lanes)
            else:
                self.rule_out(lanes, k)
                self.lower_by_known_cuts(k, least)

    def fewest_that_fill(self, numbers: Sequence[int]) -> int | None:
        """Return the first of some rising numbers that could reach the ceiling.

        With noise none can. Then it is the first that comes near, and promises more than the next.
        """
        for k in numbers:
            if self._has_room(k, self.finder.ceiling * (1 - TIE)):
                return k
        near = self.finder.ceiling * _NEARLY
        for k in numbers:
            if self._has_room(k, near):
                self.lower_by_known_cuts(k, near / k)
                if k + 1 not in numbers or not self._has_room(k + 1, self.promise(k)):
                    return k
        return None

    def records(self, numbers: list[int]) -> list[int]:
        """Return those of some rising numbers that promise more than all before them."""
        records = numbers[:1]
        for k in numbers:
            if self.promise(k) > self.promise(records[-1]) * (1 + TIE):
                records.append(k)
        return records

    def _has_room(self, k: int, bandwidth: Fraction) -> bool:
        return self.finder.cuts.room(self.lanes(bandwidth / k, k)) >= k


def between(low: Fraction, high: Fraction) -> Fraction:
    """Return about the geometric mean, since capacities may differ by many powers of ten."""
    mean = Fraction(math.sqrt(low) * math.sqrt(high))
    return mean if low <= mean <= high else high
