"""Read the routes that are laid over a picture."""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.links import links_of_steps
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.table import EdgeTable


@dataclass(frozen=True, eq=False)
class Routes:
    """Walks in a graph. They may share links."""

    colouring: Colouring  # with a group for each route
    ends: Array  # (routes, 2) the first and last node of each


def read_routes(table: EdgeTable, given: Any) -> Routes:
    """Read one list of nodes, or several."""
    index = NodeIndex(table.labels, table.node_names)
    # An iterator may never end, as one of all the paths between two nodes hardly does.
    items = _in_order(given, "routes")
    routes = list(islice(items, limits.DRAWN_MARKS + 1))
    if not all(_is_route(item, index) for item in routes):
        routes = [chain(routes, items)]
    limits.require(
        len(routes), limits.DRAWN_MARKS, of="routes to draw, counting no further", cure="Pass fewer."
    )
    marks = list(range(len(routes)))
    names = ["route"] if len(routes) == 1 else [f"route {mark}" for mark in marks]
    walks = [_nodes(route, name, index) for route, name in zip(routes, names, strict=True)]

    none = np.empty(0, dtype=np.int64)
    tails = np.concatenate([none, *(walk[:-1] for walk in walks)])
    heads = np.concatenate([none, *(walk[1:] for walk in walks)])
    groups = np.repeat(np.arange(len(walks)), [len(walk) - 1 for walk in walks])
    links = links_of_steps(table, tails, heads, may_share=True)
    if (links < 0).any():
        step = links.argmin()
        raise InvalidInputError(
            f"In routes, {names[groups[step]]} goes from {table.in_words(tails[step])} to "
            f"{table.in_words(heads[step])}, and no edge does. List every node on the way, in this graph."
        )

    colouring = Colouring(table, links, groups, table.u[links] != tails, marks, names, is_one_way=True)
    ends = np.array([walk[[0, -1]] for walk in walks], dtype=np.int64)
    return Routes(colouring, ends.reshape(-1, 2))


def _in_order(value: Iterable[Any], name: str) -> Iterator[Any]:
    if not is_collection(value) or isinstance(value, Mapping | Set):
        raise InvalidInputError(
            f"{name} is {shown(value)}, which lists no nodes in order. Pass a list of nodes, or several."
        )
    return iter(value)


def _is_route(item: Any, index: NodeIndex) -> bool:
    """Tell a route from a node, which may be a tuple too. A list that could be either is a route."""
    if not is_collection(item):
        return False
    is_list_of_nodes = isinstance(item, list) and UNKNOWN not in index.find_all(item)
    return is_list_of_nodes or index.find(item) == UNKNOWN


def _nodes(route: Any, name: str, index: NodeIndex) -> Array:
    labels = list(islice(_in_order(route, f"In routes, {name}"), limits.DRAWN_EDGES + 1))
    limits.require(
        len(labels), limits.DRAWN_EDGES, of=f"nodes on {name}, counting no further", cure="Cut it short."
    )
    if not labels:
        raise InvalidInputError(f"In routes, {name} has no nodes. Leave it out.")
    nodes = index.find_all(labels)
    if UNKNOWN in nodes:
        stranger = labels[int(np.argmax(nodes == UNKNOWN))]
        raise InvalidInputError(
            f"In routes, {name} visits {shown(stranger)}, which is not in the graph. Pass lists of its nodes."
        )
    return nodes
