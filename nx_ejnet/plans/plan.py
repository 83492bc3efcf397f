"""The one value that every form of rings, tour or trees is read into.

A plan says what the caller gave, in the terms of one graph. It may well be wrong for that graph: its
nodes may be unknown, and its steps no edges. That is for `verification` to say, or for a repair to mend.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import chain
from typing import Any, Self, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import degrees
from nx_ejnet.calls.report import Problem
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import UNKNOWN

GivenPlan: TypeAlias = Any  # any of the forms that `plan_reader.read_plan` takes


class Kind(Enum):
    """What a plan is made of."""

    RINGS = "rings"
    TOUR = "a tour"  # one cycle or path, which does not claim to pass every node
    TREES = "trees"


ATTRS = {Kind.RINGS: "cycle", Kind.TOUR: "tour", Kind.TREES: "tree"}  # for their marks, by default


class Claim(Enum):
    """What a result says that it is. Its table has these words in the column ``kind``."""

    DECOMPOSITION = "decomposition"  # rings that use up the graph
    RINGS = "rings"
    CYCLE = "cycle"
    PATH = "path"
    TREES = "trees"
    INDEPENDENT = "independent trees"
    COMPLETELY_INDEPENDENT = "completely independent trees"

    @property
    def kind(self) -> Kind:
        """What such a plan is made of."""
        if self in (Claim.DECOMPOSITION, Claim.RINGS):
            return Kind.RINGS
        return Kind.TOUR if self in (Claim.CYCLE, Claim.PATH) else Kind.TREES

    def in_words(self, directed: bool) -> str:
        """Return the cell of the column ``kind``."""
        return f"directed {self.value}" if directed else self.value


def is_complete(table: EdgeTable, leftover: Array) -> bool:
    """Return whether rings that leave these links use up the graph. A perfect matching may be left."""
    if not len(leftover):
        return True
    counts = degrees(table.order, table.u[leftover], table.v[leftover])
    return not table.directed and bool((counts == 1).all())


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
        places = np.flatnonzero(self.nodes == UNKNOWN)
        return [self.labels[place] for place in places.tolist()]


@dataclass(frozen=True, eq=False)
class Plan:
    """Rings, a tour or trees, and what they claim of themselves."""

    kind: Kind
    parts: list[Part]
    directed: bool = False  # whether the graph's rows are to be read as arcs
    has_rates: bool = False  # if so, the parts may be meant to share links
    rate_fault: str = ""  # why they have no rate all the same. It matters only where loads are checked
    problems: list[Problem] = field(default_factory=list)  # rows or edges that do not join up
    is_bare_list: bool = False  # one list of nodes, which does not say whether it is a ring or a path
    unoriented: Any = None  # the mark of a tree whose edges do not say which way they run, if there is one
    result: Any = None  # if that was the form
    root: int | None = None  # of a `Trees`; UNKNOWN if the graph lacks it

    # Only a result, or its table, states these.
    is_stated: bool = False
    complete: bool | None = None  # whether the rings use up the graph
    capacity: str | None = None  # the attribute with the capacities that the rates fit
    independent: bool = False
    completely_independent: bool = False
    by_name: bool = False  # whether the nodes were found by the names of vertices, and not by their indices

    def stating(self, claim: Claim, *, directed: bool, capacity: str | None) -> Self:
        """Return the plan with what a result, or its table, says of it."""
        return replace(
            self,
            directed=directed,
            is_stated=True,
            complete=claim is Claim.DECOMPOSITION,
            capacity=capacity,
            independent=claim in (Claim.INDEPENDENT, Claim.COMPLETELY_INDEPENDENT),
            completely_independent=claim is Claim.COMPLETELY_INDEPENDENT,
        )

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

    def keys(self) -> list[Any] | None:
        """Return the key of each of the `steps`, unless no part has any."""
        if all(part.keys is None for part in self.parts):
            return None
        by_part = (part.keys or [None] * len(part.tails) for part in self.parts)
        return list(chain.from_iterable(by_part))

    def with_keys(self, keys: Iterable[Any]) -> Self:
        """Return the plan with this key for each of its `steps`."""
        rest = iter(keys)
        parts = [replace(part, keys=[next(rest) for _ in part.tails]) for part in self.parts]
        return replace(self, parts=parts)
