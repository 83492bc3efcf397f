"""Tell the slow links from the fast, by the gaps between capacities. Noise makes no gap."""

from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array

_GAP = 1.15  # the least ratio between two kinds of link. Noise of 5% either way makes up to 1.11
_SPREAD = 1.5  # capacities with no gap are parted in the middle, if they span this ratio
_NAMES = ("slow", "slowest")


class SlowLinks(NamedTuple):
    """The links of one kind."""

    name: str  # in the legend
    links: Array


def slow_links(capacities: Array) -> list[SlowLinks]:
    """Return up to two kinds of link, the slower last. The fastest links are in neither."""
    values = np.unique(capacities)
    if len(values) < 2:
        return []
    shares = values[:-1] / values[1:]  # that each is of the next
    widest = np.argsort(shares, kind="stable")[: len(_NAMES)]
    gaps = widest[_GAP * shares[widest] <= 1]
    tops = sorted(values[gaps], reverse=True)  # the highest capacity of each kind
    if not tops and values[-1] >= _SPREAD * values[0]:
        tops = [np.sqrt(values[0]) * np.sqrt(values[-1])]

    kinds = []
    for name, top, below in zip(_NAMES, tops, [*tops[1:], -1], strict=False):
        links = np.flatnonzero((below < capacities) & (capacities <= top))
        kinds.append(SlowLinks(f"{name}: {_span(capacities[links])}", links))
    return kinds


def _span(capacities: Array) -> str:
    low, high = _to_three_digits(capacities.min()), _to_three_digits(capacities.max())
    return low if low == high else f"{low} to {high}"


def _to_three_digits(value: float) -> str:
    rounded = float(f"{value:.3g}")
    return f"{rounded:g}"  # 1250, where the first format would write 1.25e+03
