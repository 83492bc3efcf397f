"""What the search over rates needs to know of rings, or of trees."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.rates.lanes import exact_sum


class Found(NamedTuple):
    """Some rings or trees."""

    links: Array  # (how many, links in each)
    algorithm: str = ""


@dataclass(frozen=True, eq=False)
class NodeCuts:
    """Sets of links at single nodes, each of which every ring or tree must take once or twice."""

    links: Array  # (members,) the links of all the cuts
    cuts: Array  # (members,) the cut that each is in, from 0 with no gaps
    crossings: Array  # (cuts,) the links that a ring or tree has in each, at least

    @classmethod
    def at(cls, nodes: Array, links: Array, crossings: int = 1) -> Self:
        """Return a cut for every node, given the node at which each of some links is counted."""
        return cls(links, nodes, np.full(nodes.max() + 1, crossings))

    def __add__(self, other: "NodeCuts") -> "NodeCuts":
        return NodeCuts(
            np.append(self.links, other.links),
            np.append(self.cuts, len(self.crossings) + other.cuts),
            np.append(self.crossings, other.crossings),
        )

    def have_room(self, lanes: Array, k: int) -> bool:
        """Return whether each cut has the lanes for `k` rings or trees."""
        lanes_in_cuts = np.bincount(self.cuts, lanes[self.links])
        return bool((lanes_in_cuts >= k * self.crossings).all())

    def narrowest(self, capacities: Array) -> tuple[int, Fraction]:
        """Return the cut that can carry least, and that bandwidth."""
        capacities = capacities[self.links]
        cut = int((np.bincount(self.cuts, capacities) / self.crossings).argmin())
        return cut, exact_sum(capacities[self.cuts == cut]) / int(self.crossings[cut])


class Finder(ABC):
    """A finder of rings or trees on lanes, for a graph that has at least one ring or tree."""

    capacities: Array  # (links,)
    node_cuts: NodeCuts
    ceiling: Fraction  # a bandwidth that no rings or trees exceed, at any rates. `find` may lower it

    @abstractmethod
    def find(self, lanes: Array, k: int) -> Found:
        """Return `k` that take no link more often than it has lanes, or raise `NoDecompositionError`."""
