"""The colours of rings, trees and routes, and those that the caller gives to nodes."""

import colorsys
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.table import EdgeTable

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_COLOURS = ("#0072B2", "#E69F00", "#CC79A7", "#009E73", "#D55E00", "#56B4E9", "#000000", "#F0E442")
GREY, INK, PALE_INK, GOLD = "#CCCCCC", "#333333", "#4D4D4D", "#FFD92F"
_LUMA = np.array([0.299, 0.587, 0.114])  # how bright red, green and blue look


def colour_of(marks: list[Any], group: int) -> Any:
    """Return the colour of one of some rings, trees or routes."""
    if group == NO_CYCLE:
        return GREY
    if len(marks) > len(_COLOURS):
        brightness = 0.6 if group % 2 else 0.9
        hue = 0.65 - 0.58 * group / len(marks)  # from blue to orange, since red is for damage
        return colorsys.hsv_to_rgb(hue, 0.85, brightness)
    # Ring 2 keeps its colour when repair has given up ring 1.
    are_numbers = all(mark in range(len(_COLOURS)) for mark in marks)
    return _COLOURS[int(marks[group]) if are_numbers else group]


def paler(colour: Any, strength: float) -> Any:
    """Return a share of a colour mixed with white. Unlike opacity, that does not add up where lines meet."""
    from matplotlib.colors import to_rgb

    return tuple(1 - strength * (1 - part) for part in to_rgb(colour))


def ink_on(ground: Any) -> str:
    """Return the colour in which a text can be read on a ground."""
    from matplotlib.colors import to_rgba

    *rgb, opacity = to_rgba(ground)
    darkness = opacity * (1 - _LUMA @ rgb)
    return "white" if darkness > 1 / 2 else "black"


def node_colours(table: EdgeTable, node_color: Any) -> dict[int, Any]:
    """Return the colour of each node that has one: from one colour, a list of all, or a dict of some."""
    if node_color is None:
        return {}
    if isinstance(node_color, Mapping):
        return _of_some_nodes(table, node_color)

    too_many = max(table.order, len("rgba")) + 1  # an iterator may never end
    values = list(islice(node_color, too_many)) if is_collection(node_color) else [node_color]
    # As in matplotlib, three numbers for three nodes are values, and not red, green and blue.
    if len(values) != table.order and _is_colour(tuple(values)):
        values = [tuple(values)]
    if len(values) not in (1, table.order):
        raise InvalidInputError(
            f"node_color is {shown(node_color)}, which does not give each of {table.order} nodes a colour. "
            "Pass one colour, a list with one for each node, or a dict for some of them."
        )
    colours = _as_colours(values)
    return dict(enumerate(colours * table.order if len(colours) == 1 else colours))


def _of_some_nodes(table: EdgeTable, node_color: Mapping[Any, Any]) -> dict[int, Any]:
    labels = list(node_color)
    nodes = NodeIndex(table.labels, table.node_names).find_all(labels).tolist()
    if UNKNOWN in nodes:
        stranger = labels[nodes.index(UNKNOWN)]
        raise InvalidInputError(
            f"node_color has the key {shown(stranger)}, which is not a node of the graph. Leave it out."
        )
    colours = _as_colours(list(node_color.values()))
    return dict(zip(nodes, colours, strict=True))


def _as_colours(values: list[Any]) -> list[Any]:
    """Return colours as (r, g, b, a). If all are numbers, they span matplotlib's current colour map."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import to_rgba

    if values and all(isinstance(value, Real | np.bool_) for value in values):
        with suppress(OverflowError):
            numbers: Array = np.ma.masked_invalid(np.array(values, dtype=float))
            return list(map(tuple, ScalarMappable().to_rgba(numbers)))
    for value in values:
        if not _is_colour(value):
            raise InvalidInputError(
                f"node_color holds {shown(value)}, which is not a colour. "
                "Pass colours that matplotlib knows, such as 'red' or '#0072B2', or else only numbers."
            )
    return list(map(to_rgba, values))


def _is_colour(value: Any) -> bool:
    """Ask matplotlib, which raises on some pairs and on huge numbers."""
    from matplotlib.colors import is_color_like

    try:
        return is_color_like(value)
    except (TypeError, OverflowError):
        return False
