"""Read rings that are bare sequences of nodes."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from typing import Any

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.given.terms import Terms, iterator
from nx_ejnet.graphs.lookup import UNKNOWN, is_hashable
from nx_ejnet.graphs.pairing import has_one_way_arcs

_HINT = (
    "Pass a result, its table, or a list of cycles, each a list of nodes, such as [[0, 1, 2]] or "
    "certificate.rings; an attribute goes in attr."
)


def read_rings(rings: Iterable[Any], terms: Terms) -> Plan:
    """Read a sequence of rings, and number them from 0."""
    numbered = enumerate(islice(rings, terms.most_rings))
    return Plan(Kind.RINGS, [_ring(number, ring, terms) for number, ring in numbered])


def read_one_ring(given: Any, items: Iterator[Any], terms: Terms) -> Plan:
    """Read a list of nodes. It follows the arcs of a directed graph, as `hamiltonian_cycle` does."""
    if isinstance(given, Set):
        raise not_a_sequence(terms.name, given)
    labels = list(islice(items, terms.most_nodes))
    ring = _closed_walk(0, labels, terms)
    if (ring.nodes == UNKNOWN).all():
        raise InvalidInputError(
            f"{terms.name} starts with {shown(labels[0])}, which is neither a sequence nor a node "
            f"of the graph. {_HINT}"
        )
    repeats_first = len(ring.labels) < len(labels)
    return Plan(Kind.RINGS, [ring], has_one_way_arcs(terms.source), is_bare_list=not repeats_first)


def may_be_ring(item: Any, terms: Terms) -> bool:
    """Return whether an item is a sequence, other than a tuple that is a node while its parts are not."""
    if not is_collection(item) or isinstance(item, Mapping | Set):
        return False
    if not isinstance(item, tuple | list):
        return True
    parts = tuple(item)
    if not is_hashable(parts) or parts not in terms.index.by_label:
        return True
    # The parts of an igraph's name, such as (0, 1), are often indices too. Its length then decides.
    if terms.source.node_names and len(parts) < terms.order:
        return False
    return UNKNOWN not in terms.index.find_all(parts)


def not_a_sequence(name: str, value: Any) -> InvalidInputError:
    """Return the refusal of what should have been a sequence of rings or of nodes."""
    return InvalidInputError(f"{name} is {shown(value)}, which is not a sequence. {_HINT}")


def _ring(number: int, ring: Any, terms: Terms) -> Part:
    if may_be_ring(ring, terms):
        labels = list(islice(iterator(ring), terms.most_nodes))
        return _closed_walk(number, labels, terms)
    if isinstance(ring, tuple | list):
        raise InvalidInputError(f"cycle {number} is {shown(tuple(ring))}, which is one node. {_HINT}")
    raise not_a_sequence(f"cycle {number}", ring)


def _closed_walk(number: int, labels: list[Any], terms: Terms) -> Part:
    """Read a ring that may repeat its first node at the end."""
    nodes = terms.index.find_all(labels)
    if len(nodes) > 1 and nodes[0] == nodes[-1] != UNKNOWN:
        labels, nodes = labels[:-1], nodes[:-1]
    ring = Part.walk(number, labels, nodes)
    for label in ring.strangers:
        if not is_hashable(label):
            raise InvalidInputError(
                f"cycle {number} holds {shown(label)}, which cannot be a node. Pass the graph's own labels."
            )
    return ring
