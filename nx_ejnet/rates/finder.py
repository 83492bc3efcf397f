"""What the search over rates needs to know of rings, or of trees."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.rates.cuts import Cuts
from nx_ejnet.rates.lanes import in_whole_units


class Found(NamedTuple):
    """Some rings or trees."""

    links: Array  # (how many, links in each)
    algorithm: str = ""


class Finder(ABC):
    """A finder of rings or trees on lanes, for a graph that has at least one ring or tree."""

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
    def find(self, lanes: Array, k: int) -> Iterator[Found]:
        """Yield `k` that take no link more often than it has lanes, or raise `NoDecompositionError`.

        Fewer that fit may be yielded on the way, in case the question is given up.
        """
