"""The terms in which a plan is read: the graph's nodes, and what the function was expecting."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.given.plan import Kind
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.source import Listing, Source, as_list
from nx_ejnet.graphs.table import has_parallel
from nx_ejnet.report import MAX_PROBLEMS


@dataclass(frozen=True, eq=False)
class Terms:
    """What every part of the reader shares."""

    source: Source
    name: str  # of the argument, for messages
    expected: Kind | None

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.source.labels)

    @property
    def most_nodes(self) -> int:
        """How much of an iterator to read, since it may never end. So many nodes must show a repeat."""
        return self.order + 2

    @property
    def most_rings(self) -> int:
        """Likewise, so many rings must fill a report, even if each row of the graph is two arcs."""
        return 2 * len(self.source.tails) // max(self.order, 1) + MAX_PROBLEMS

    @cached_property
    def index(self) -> NodeIndex:
        """The index of each node."""
        return NodeIndex(self.source.labels, self.source.node_names)

    @cached_property
    def has_parallel_rows(self) -> bool:
        """Whether two rows of the graph stand alike, so that only a key tells them apart."""
        source = self.source
        directed = source.listing is not Listing.UNDIRECTED
        return has_parallel(self.order, source.tails, source.heads, directed=directed)

    def is_node(self, label: Any) -> bool:
        """Return whether the graph has such a node."""
        return self.index.find(label) != UNKNOWN


def iterator(items: Iterable[Any]) -> Iterator[Any]:
    """Return the items in turn, with Python's numbers for those of an array."""
    return iter(as_list(items) if isinstance(items, np.ndarray) else items)
