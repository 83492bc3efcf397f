"""The labels of a picture: what they say, how large they can be, and those that tell where a stub leads.

A label lies in a white box with round ends. Boxes are measured in *ems*, or multiples of the font's size.
"""

import heapq
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from networkx import NetworkXException

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.drawing.sheet import STUB, Notes, Sheet
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import EdgeTable

Labels = Mapping[Any, Any] | Callable[[Any], Any]

LEGIBLE, COMFORTABLE, LARGEST = 6.0, 7.0, 12.0  # font sizes, in points
PADDING = 0.3  # ems round a text
_LINE = 1.2  # ems
_ROUND = 2.3  # ems: boxes of up to this width are drawn as discs
# How much of the way from one node to the next a box takes: by choice, and at most, to stay legible.
_AIRY_DISC, _AIRY_BOX, _TIGHT = 0.46, 0.62, 0.8
_ROWS_BETWEEN_NODES = 5.5  # ems, where two slanting stubs and their labels must fit
_LONGEST_STUB, _BEFORE_A_LABEL = 0.76, 0.04  # of a link's length
_MEASURED = 30  # lines with the most letters, among which the widest is sought
# What a function raises on a node that it was not made for. Any other error, such as a time-out, is its own.
_OF_A_WRONG_NODE = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, NetworkXException)


@dataclass(frozen=True, eq=False)
class Lettering:
    """A text for each node. An empty one is no label."""

    texts: list[str]

    def __post_init__(self) -> None:
        require_short(self.texts, "a node's label", "Pass shorter texts as labels, such as str(node)[:20].")

    @cached_property
    def width(self) -> float:
        """The width of the widest box, in ems."""
        from matplotlib.font_manager import FontProperties
        from matplotlib.textpath import text_to_path

        font = FontProperties(size=LARGEST)
        lines = [line for text in self.texts for line in text.splitlines()]
        longest = heapq.nlargest(_MEASURED, lines, key=len)
        widths = [text_to_path.get_text_width_height_descent(line, font, False)[0] for line in longest]
        widest = float(max(widths, default=0)) / LARGEST
        return max(widest, self._text_height) + 2 * PADDING

    @property
    def height(self) -> float:
        """The height of the tallest box or disc, in ems."""
        return self.width if self.is_round else self._text_height + 2 * PADDING

    @property
    def _text_height(self) -> float:
        breaks = max((text.count("\n") for text in self.texts), default=0)
        return _LINE * (breaks + 1)

    @property
    def is_round(self) -> bool:
        """Whether all the texts are short enough for discs."""
        return self.width <= _ROUND

    def font_size(self, sheet: Sheet, scale: float) -> float:
        """Return the size that suits a sheet: airy if that is legible, and never so large as to overlap."""
        spacing = sheet.spacing / scale if sheet.spacing else math.inf
        airy = spacing / self.ems_between_nodes(sheet)
        tight = spacing / self.ems_between_nodes(sheet, tight=True)
        return min(max(airy, LEGIBLE), tight, LARGEST)

    def ems_between_nodes(self, sheet: Sheet, *, tight: bool = False) -> float:
        """Return the spacing that the labels need."""
        airy = _AIRY_DISC if self.is_round else _AIRY_BOX
        if sheet.has_layers:
            return max(self.width / airy, _ROWS_BETWEEN_NODES)
        return self.width / (_TIGHT if tight else airy)

    def destinations(self, sheet: Sheet, box_width: float) -> Notes:
        """Return the label of the node that each stub leads to, a step on or beside a slanting stub."""
        links = np.flatnonzero(sheet.wraps)
        far_ends = np.append(sheet.table.v[links], sheet.table.u[links])
        return sheet.notes(links, [self.texts[node] for node in far_ends], 1, box_width)


def lettering_of(table: EdgeTable, labels: Labels | None) -> Lettering:
    """Return the texts that the caller chose, or else each node's label or its name in an igraph."""
    if labels is not None:
        return Lettering(_texts_of(table, labels))
    pairs = zip(table.labels, table.node_names or table.labels, strict=True)
    return Lettering([str(label if name is None else name) for label, name in pairs])


def require_short(texts: list[str], name: str, cure: str) -> None:
    """Refuse a text that would take matplotlib seconds to measure."""
    limits.require(max(map(len, texts), default=0), limits.DRAWN_LETTERS, of=f"letters in {name}", cure=cure)


def stub_lengths(sheet: Sheet, box_width: float) -> Array:
    """Return how much of each link a stub takes, to stop short of a label that is a step away."""
    level = np.clip(1 - box_width / 2 - _BEFORE_A_LABEL, STUB, _LONGEST_STUB)
    lengths = np.where(sheet.steps[:, 1] == 0, level, _LONGEST_STUB)
    return np.where(sheet.is_slanting, STUB, lengths)


def _texts_of(table: EdgeTable, labels: Any) -> list[str]:
    """Return the text that a mapping or a function gives each node. A mapping may leave some out."""
    if hasattr(labels, "items"):  # a Series too
        texts = by_node(table, labels)
        may_be_blank = len(labels) == 0
    elif callable(labels):
        texts = [_called(labels, node) for node in table.labels]
        may_be_blank = False
    else:
        raise InvalidInputError(
            f"labels is {shown(labels)}, which is neither a mapping nor a function. "
            "Pass one from each node to its text, or with_labels=True."
        )
    if texts and not may_be_blank and all(text is None for text in texts):
        raise InvalidInputError(
            f"labels is {shown(labels)}, which has a text for no node. "
            f"Pass one that takes the graph's nodes, such as {shown(table.labels[0])}."
        )
    return ["" if text is None else str(text) for text in texts]


def _called(labels: Callable[[Any], Any], node: Any) -> Any:
    try:
        return labels(node)
    except _OF_A_WRONG_NODE as error:
        raise InvalidInputError(
            f"labels is {shown(labels)}, which fails on node {shown(node)} with {error!r}. "
            "Pass a function that takes every node of the graph."
        ) from error


def by_node(table: EdgeTable, mapping: Any) -> list[Any]:
    """Return each node's value or None, by its label or else by its name in an igraph."""
    value_of = dict(mapping.items())  # a Series would take a whole number for a position
    values = [value_of.get(label) for label in table.labels]
    for node, name in enumerate(table.node_names or ()):
        if values[node] is None and isinstance(name, str):
            values[node] = value_of.get(name)
    return values
