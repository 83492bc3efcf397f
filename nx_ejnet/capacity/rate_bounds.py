"""Upper bounds on the rate of k rings or trees, and what the search needs of a finder of either.

The *ceiling* is a bandwidth that no number of them exceeds: that of the narrowest cut that is known. For
each k, bisection finds the greatest rate at which every cut still has room for k. Bounds only ever fall.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget
from nx_ejnet.capacity.cuts import Cuts
from nx_ejnet.capacity.multiplicities import greatest_rate, in_whole_units, multiplicities_at, next_rate_down

TIE = Fraction(1, 10**12)  # bandwidths within this ratio are equal, as 0.1 + 0.2 and 0.3 are meant to be
_NEARLY = Fraction(95, 100)  # of the ceiling: what a few percent of noise leave to one rate


class Found(NamedTuple):
    """Some rings or trees."""

    links: Array  # (how many, links in each)
    algorithm: str = ""


class Finder(ABC):
    """A finder of rings or trees in a multigraph, for a graph that has at least one ring or tree."""

    def __init__(self, capacities: Array, cuts: Cuts) -> None:
        self.capacities = capacities  # (links,)
        self.cuts = cuts
        self.widths, self.unit = in_whole_units(capacities)
        self.ceiling: Fraction = cuts.room(self.widths) * self.unit  # no rings or trees carry more

    def lower_ceiling(self, budget: Budget) -> None:
        """Make the ceiling that of the narrowest cut of all, and not only of those round single nodes."""
        self.cuts.learn(self.widths, self.cuts.room(self.widths), budget)
        self.ceiling = self.cuts.room(self.widths) * self.unit

    @abstractmethod
    def find(self, multiplicities: Array, k: int) -> Iterator[Found]:
        """Yield `k` that take no link more often than it has copies, or raise `NoDecompositionError`.

        Fewer that fit may be yielded on the way, in case the question is given up.
        """


class UpperBounds:
    """For each k, a rate that no k exceed: the most that the cuts allow, or less than one that is refuted."""

    def __init__(self, finder: Finder, budget: Budget) -> None:
        self.finder = finder
        self.budget = budget
        self.rates: dict[int, Fraction] = {}
        self.by_every_cut: dict[int, Fraction] = {}  # the greatest rate at which all cuts have k copies

    def __getitem__(self, k: int) -> Fraction:
        by_ceiling = self.finder.ceiling / k
        return min(self.rates.get(k, by_ceiling), by_ceiling)

    def promise(self, k: int) -> Fraction:
        """Return a bandwidth that no `k` exceed."""
        return k * self[k]

    def multiplicities(self, rate: Fraction, k: int) -> Array:
        """Return each link's multiplicity."""
        self.budget.spend(100 + len(self.finder.capacities) // 10)
        return multiplicities_at(self.finder.capacities, rate, k)

    def rule_out(self, multiplicities: Array, k: int) -> None:
        """Record that `k` do not fit these multiplicities."""
        self.rates[k] = next_rate_down(self.finder.capacities, multiplicities, k)

    def lower_by_known_cuts(self, k: int, least: Fraction) -> None:
        """Bisect for the greatest rate at which the known cuts have enough copies, if `least` is one."""
        rate = least  # most numbers fail even there
        while least <= self[k]:
            multiplicities = self.multiplicities(rate, k)
            if self.finder.cuts.room(multiplicities) >= k:
                least = greatest_rate(self.finder.capacities, multiplicities) * (1 + TIE)
            else:
                self.rule_out(multiplicities, k)
            rate = between(least, self[k])

    def lower_by_every_cut(self, k: int, least: Fraction) -> None:
        """Do the same for all cuts. Each that a flow finds too narrow becomes known, for all numbers."""
        cuts = self.finder.cuts
        self.lower_by_known_cuts(k, least)
        while k not in self.by_every_cut and least <= self[k]:
            multiplicities = self.multiplicities(self[k], k)
            cuts.learn(multiplicities, k, self.budget)
            if cuts.room(multiplicities) >= k:
                self.by_every_cut[k] = greatest_rate(self.finder.capacities, multiplicities)
            else:
                self.rule_out(multiplicities, k)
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
        return self.finder.cuts.room(self.multiplicities(bandwidth / k, k)) >= k


def between(low: Fraction, high: Fraction) -> Fraction:
    """Return about the geometric mean, since capacities may differ by many powers of ten."""
    mean = Fraction(math.sqrt(low) * math.sqrt(high))
    return mean if low <= mean <= high else high
