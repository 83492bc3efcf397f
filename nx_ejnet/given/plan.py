"""The one value that every form of rings, tour or trees is read into.

A plan says what the caller gave, in the terms of one graph. It may well be wrong for that graph: its
nodes may be unknown, and its steps no edges. That is for `verification` to say, or for a repair to mend.
"""

from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Self, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.report import Problem

GivenPlan: TypeAlias = Any  # any of the forms that `reading.read_plan` takes


class Kind(Enum):
    """What a plan is made of."""

    RINGS = "rings"
    TOUR = "a tour"  # one cycle or path, which does not claim to pass every node
    TREES = "trees"


@dataclass(frozen=True, eq=False)
class Part:
    """One ring, tour or tree, as steps between nodes of the graph. A node that it lacks is `UNKNOWN`."""

    mark: Any
    labels: list[Any]  # as the caller wrote them: a walk's visits, or a tree's parents and then its children
    nodes: Array  # (labels,)
    tails: Array  # (steps,) in a tree, the parents
    heads: Array  # (steps,)
    keys: list[Any] | None = None  # (steps,) which of some parallel edges each takes; None for any
    rate: float | None = None

    @classmethod
    def walk(cls, mark: Any, labels: list[Any], nodes: Array, *, is_closed: bool = True) -> Self:
        """Return the steps through some nodes in turn. A closed walk does not list its first node twice."""
        if is_closed:
            return cls(mark, labels, nodes, nodes, np.roll(nodes, -1))
        return cls(mark, labels, nodes, nodes[:-1], nodes[1:])

    @classmethod
    def tree(cls, mark: Any, labels: list[Any], nodes: Array) -> Self:
        """Return the arcs from the first half of some nodes to the second half."""
        tails, heads = nodes.reshape(2, -1)
        return cls(mark, labels, nodes, tails, heads)

    @property
    def is_closed(self) -> bool:
        """Whether a walk has a step back to its first node."""
        return len(self.tails) == len(self.nodes)

    @property
    def strangers(self) -> list[Any]:
        """The labels that are not in the graph."""
        return [self.labels[place] for place in np.flatnonzero(self.nodes == UNKNOWN).tolist()]


@dataclass(frozen=True, eq=False)
class Plan:
    """Rings, a tour or trees, and what they claim of themselves."""

    kind: Kind
    parts: list[Part]
    directed: bool = False  # whether the graph's rows are to be read as arcs
    has_rates: bool = False  # if so, the parts may be meant to share links
    rate_fault: str = ""  # why they have no rate all the same. It matters only where loads are checked
    keys_bind: bool = True  # if not, a step whose key names no edge may take any that is parallel
    problems: list[Problem] = field(default_factory=list)  # rows of a table that do not join up
    is_bare_list: bool = False  # one list of nodes, which does not say whether it is a ring or a path
    unoriented: Any = None  # the mark of a tree whose edges do not say which way they run, if there is one

    # Only a result can make these claims.
    result: Any = None
    capacity: str | None = None  # the attribute with whose capacities it was found
    independent: bool = False
    completely_independent: bool = False
    root: int | None = None  # of trees; UNKNOWN if the graph lacks it
    by_name: bool = False  # whether trees were matched to an igraph's vertices by name, and not by index

    @property
    def marks(self) -> list[Any]:
        """The mark of each part: its own, or else its number."""
        return [part.mark for part in self.parts]

    def steps(self) -> tuple[Array, Array, Array]:
        """Return the steps of one part after the other: each one's index into `parts`, tail and head."""
        sizes = [len(part.tails) for part in self.parts]
        none = np.empty(0, dtype=np.int64)
        tails = np.concatenate([none, *(part.tails for part in self.parts)])
        heads = np.concatenate([none, *(part.heads for part in self.parts)])
        return np.repeat(np.arange(len(sizes)), sizes), tails, heads

    def binding_keys(self) -> list[Any] | None:
        """Return the key of each of the `steps`, if every part has keys and they bind."""
        if not self.keys_bind or any(part.keys is None for part in self.parts):
            return None
        return [key for part in self.parts for key in part.keys or ()]
