"""The default colours, and the colours, line styles and sizes that the caller chooses instead."""

import colorsys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.drawing.lettering import Lettering, by_node
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex

_Test = Callable[[Any], bool]

# After Okabe and Ito's palette for the colour-blind. The blue and the green are darker than theirs, so that
# in black and white the first three and GREY are at least 40 levels apart, of 255.
_COLOURS = ("#003F7F", "#E69F00", "#008F6B", "#CC79A7", "#56B4E9", "#D55E00", "#000000", "#F0E442")
GREY, INK, PALE_INK, GOLD = "#CCCCCC", "#333333", "#4D4D4D", "#FFD92F"
_LUMA = np.array([0.299, 0.587, 0.114])  # how bright red, green and blue look
_LARGEST_SIZE = 10**6  # of a node, a font or a line; past it, a number is surely a mistake
_LONGEST_VALUE = len("rgba")  # the most items in a sequence that is one colour or one line style


@dataclass(frozen=True, eq=False)
class Pens:
    """The colour and the line style of each group of links. Those in no group are under `NO_CYCLE`."""

    colours: dict[int, Any]
    styles: dict[int, Any]  # a group that is left out has solid lines

    @classmethod
    def of(cls, marks: list[Any], edge_color: Any, style: Any) -> "Pens":
        """Return the default pens for some rings, trees or routes, but for what the caller chose."""
        colours = {group: _default_colour(marks, group) for group in range(len(marks))}
        colours[NO_CYCLE] = GREY
        colours |= _by_group(marks, edge_color, "edge_color", _is_colour, "a colour such as 'black'")
        styles = _by_group(marks, style, "style", _is_line_style, "a line style such as 'dashed'")
        return cls(colours, styles)


@dataclass(frozen=True, eq=False)
class Style:
    """What the caller asked of the nodes and the lines."""

    lettering: Lettering | None
    node_sizes: Array | None  # areas, in square points
    font_sizes: Array | None
    node_colours: dict[int, Any]  # of those that have one
    pens: Pens
    widths: Array | None  # of each link


def _default_colour(marks: list[Any], group: int) -> Any:
    if len(marks) > len(_COLOURS):
        brightness = 0.6 if group % 2 else 0.9
        hue = 0.65 - 0.58 * group / len(marks)  # from blue to orange, since red is for damage
        return colorsys.hsv_to_rgb(hue, 0.85, brightness)
    # Ring 2 keeps its colour when repair has given up ring 1.
    are_numbers = all(mark in range(len(_COLOURS)) for mark in marks)
    return _COLOURS[int(marks[group]) if are_numbers else group]


def _by_group(marks: list[Any], given: Any, name: str, is_valid: _Test, example: str) -> dict[int, Any]:
    """Read one value, a list with one for each group, or a dict by mark.

    One value is for all the groups, or for all the links if there is no group.
    """
    if given is None:
        return {}
    if hasattr(given, "items"):
        by_mark = dict(given.items())  # it may name a ring that a repair has given up
        named = [mark for mark in marks if mark in by_mark]
        values = {marks.index(mark): by_mark[mark] for mark in named}
        fits = bool(values) or not by_mark
    else:
        listed = _listed(given, len(marks), is_valid)
        if len(listed) == 1:
            values = dict.fromkeys(range(len(marks)) or [NO_CYCLE], listed[0])
        else:
            values = dict(enumerate(listed))
        fits = len(listed) in (1, len(marks))
    if not fits or not all(map(is_valid, values.values())):
        raise InvalidInputError(
            f"{name} is {shown(given)}, which does not fit the rings or trees {shown(marks)}. "
            f"Pass {example}, a list with one for each of those, or a dict for some of them."
        )
    return values


def _listed(given: Any, count: int, is_one_value: _Test) -> list[Any]:
    """Return the values in a list of `count`, or else the one value, which may itself be a sequence."""
    if not is_collection(given):
        return [given]
    items = list(islice(given, max(count, _LONGEST_VALUE) + 1))  # an iterator may never end
    return [tuple(items)] if is_one_value(tuple(items)) else items


def _is_colour(value: Any) -> bool:
    """Ask matplotlib, which raises on some pairs and on huge numbers or arrays."""
    from matplotlib.colors import is_color_like

    try:
        return is_color_like(value)
    except (TypeError, OverflowError, MemoryError):
        return False


def _is_line_style(value: Any) -> bool:
    """Return whether a value names a style of matplotlib's, or is an offset and the lengths of dashes."""
    if isinstance(value, str):
        return value in ("solid", "dashed", "dashdot", "dotted", "-", "--", "-.", ":")
    match value:
        case tuple((Real(), list() | tuple() as lengths)):
            are_pairs = len(lengths) % 2 == 0 and all(map(_is_size, lengths))  # of a dash and a gap
            return are_pairs and (any(lengths) or not lengths)
    return False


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


def node_colours(table: EdgeTable, node_color: Any, cmap: Any) -> dict[int, Any]:
    """Return the colour of each node that has one: from one colour, a list of all, or a dict of some."""
    scale = _colour_scale(cmap)
    if node_color is None:
        return {}
    if hasattr(node_color, "items"):  # a Series too
        labels = [label for label, _ in node_color.items()]
        colours = _as_colours([value for _, value in node_color.items()], scale)
        return dict(zip(_coloured_nodes(table, labels), colours, strict=True))

    too_many = max(table.order, _LONGEST_VALUE) + 1  # an iterator may never end
    values = list(islice(node_color, too_many)) if is_collection(node_color) else [node_color]
    # As in matplotlib, three numbers for three nodes are values, and not red, green and blue.
    if len(values) != table.order and _is_colour(tuple(values)):
        values = [tuple(values)]
    if len(values) not in (1, table.order):
        raise InvalidInputError(
            f"node_color is {shown(node_color)}, which does not give each of {table.order} nodes a colour. "
            "Pass one colour, a list with one for each node, or a dict for some of them."
        )
    colours = _as_colours(values, scale)
    return dict(enumerate(colours * table.order if len(colours) == 1 else colours))


def _colour_scale(cmap: Any) -> Any:
    """Return what turns numbers into colours, by a colour map, by its name, or by matplotlib's current."""
    from matplotlib.cm import ScalarMappable

    try:
        return ScalarMappable(cmap=cmap)
    except (TypeError, ValueError):
        raise InvalidInputError(
            f"cmap is {shown(cmap)}, which is no colour map of matplotlib's. "
            "Pass one, or a name such as 'viridis'."
        ) from None


def _coloured_nodes(table: EdgeTable, labels: list[Any]) -> list[int]:
    index = NodeIndex(table.labels, table.node_names)
    nodes: list[int] = index.find_all(labels).tolist()
    seen = set()
    for label, node in zip(labels, nodes, strict=True):
        if node == UNKNOWN or node in seen:
            fault = "is not a node of the graph" if node == UNKNOWN else "names a node for the second time"
            raise InvalidInputError(f"node_color has the key {shown(label)}, which {fault}. Leave it out.")
        seen.add(node)
    return nodes


def _as_colours(values: list[Any], scale: Any) -> list[Any]:
    """Return colours as (r, g, b, a). If all are numbers, they span a scale."""
    from matplotlib.colors import to_rgba

    if values and all(isinstance(value, Real | np.bool_) for value in values):
        with suppress(OverflowError):
            numbers: Array = np.ma.masked_invalid(np.array(values, dtype=float))
            return list(map(tuple, scale.to_rgba(numbers)))
    for value in values:
        if not _is_colour(value):
            raise InvalidInputError(
                f"node_color holds {shown(value)}, which is not a colour. "
                "Pass colours that matplotlib knows, such as 'red' or '#0072B2', or else only numbers."
            )
    return list(map(to_rgba, values))


def node_sizes(table: EdgeTable, given: Any, name: str) -> Array | None:
    """Return a size for each node, from one number, a list in the nodes' order, or a dict by node."""
    if given is None:
        return None
    sizes = _sizes(by_node(table, given) if hasattr(given, "items") else given, table.order)
    if sizes is None:
        raise InvalidInputError(
            f"{name} is {shown(given)}, which does not give each of {table.order} nodes a size. "
            "Pass a number that is 0 or more, or a list or dict with one for each node."
        )
    return sizes


def link_widths(table: EdgeTable, rows: int, given: Any) -> Array | None:
    """Return a width for each link, from one number or a list with one for each of the graph's `rows`."""
    if given is None:
        return None
    widths = None if isinstance(given, Mapping) else _sizes(given, rows)
    if widths is None:
        raise InvalidInputError(
            f"width is {shown(given)}, which does not give each of {rows} edges a width. "
            "Pass a number that is 0 or more, or a list with one for each edge, in the graph's order."
        )
    return np.asarray(widths[table.rows_each_way()].max(axis=0))  # opposite arcs may be drawn as one link


def _sizes(given: Any, count: int) -> Array | None:
    """Return so many sizes from one number or a list, or None if it is neither."""
    if _is_size(given):
        return np.full(count, float(given))
    if not is_collection(given):
        return None
    sizes = list(islice(given, count + 1))  # an iterator may never end
    is_valid = len(sizes) == count and all(map(_is_size, sizes))
    return np.array(sizes, dtype=float) if is_valid else None


def _is_size(value: Any) -> bool:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return is_number and bool(0 <= value <= _LARGEST_SIZE)
