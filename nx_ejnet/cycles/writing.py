"""Write a decomposition onto its graph, as marks."""

from dataclasses import replace
from typing import Any

import numpy as np

from nx_ejnet.arguments import attribute_name
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.graphs.marks import require_arcs
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.results import Decomposition, cycle_of_links


def opened(graph: Graph, attr: str, *, directed: bool) -> Source:
    """Read a graph that is to be marked. Refuse, before any work is done, one that cannot be."""
    source = source_of(graph)
    source.require_writable(attribute_name(attr))
    require_arcs(source, directed)
    return source


def write(source: Source, attr: str, decomposition: Decomposition) -> Decomposition:
    """Mark every row of the source that was decomposed. Return the cycles, with their marks as written."""
    # NO_CYCLE is -1, so as an index it picks the last of these.
    spellings = _of_one_type([*decomposition.marks, NO_CYCLE])
    cycle_of_row = decomposition._table.by_row(cycle_of_links(decomposition))
    column = np.fromiter(spellings, dtype=object)[cycle_of_row]
    source.write(attr, column.tolist())

    marks = spellings[:-1]
    return decomposition if marks == decomposition.marks else replace(decomposition, marks=marks)


def _of_one_type(marks: list[Any]) -> list[Any]:
    """Spell numbers like the other marks: file writers drop, split or refuse an attribute of mixed types."""
    for kind in (str, float):
        if any(isinstance(mark, kind) for mark in marks):
            return [kind(mark) if isinstance(mark, int | float) else mark for mark in marks]
    return marks
