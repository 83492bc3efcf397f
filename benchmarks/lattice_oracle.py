"""Check the rings of a lattice from the definitions. Nothing is imported from the library."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

import numpy as np

Vectors = Sequence[Sequence[int]]


def links(periods: Vectors, steps: Vectors) -> Any:
    """Return the two nodes of each link, node by node. The periods are upper triangular."""
    sides = np.diag(periods)
    nodes = np.arange(sides.prod())
    points = np.column_stack(np.unravel_index(nodes, sides))
    ends = (points[:, None] + np.array(steps)).reshape(-1, len(sides))
    for axis, period in enumerate(periods):
        ends -= np.outer(ends[:, axis] // period[axis], period)
    return np.column_stack([np.repeat(nodes, len(steps)), np.ravel_multi_index(tuple(ends.T), sides)])


def are_rings(periods: Vectors, steps: Vectors, rings: Sequence[Any]) -> bool:
    """Return whether each sequence has every node once, and together they go along every link once."""
    edges = links(periods, steps)
    order = len(edges) // len(steps)
    if any(np.sort(ring).tolist() != list(range(order)) for ring in rings):
        return False
    walked = np.vstack([np.column_stack([ring, np.roll(ring, -1)]) for ring in rings])
    return _undirected(walked, order) == _undirected(edges, order)


def _undirected(edges: Any, order: int) -> list[int]:
    """Return a number for each edge, whichever way round it is, in ascending order."""
    u, v = edges.T
    return list(np.sort(np.minimum(u, v) * order + np.maximum(u, v)).tolist())


def flat_periods(order: int) -> Iterator[Vectors]:
    """Yield the periods of every simple lattice of so many nodes whose steps are the two unit vectors."""
    for height in range(1, order + 1):
        width, remainder = divmod(order, height)
        if remainder or width < 3:
            continue
        for twist in range(width):
            # It is simple unless a period is one step or two.
            one_row_wraps = height == 1 and (twist in (0, 1, width - 1) or 2 * twist == width)
            two_rows_wrap = height == 2 and twist == 0
            if not (one_row_wraps or two_rows_wrap):
                yield [[height, twist], [0, width]]


def rewritten(periods: Vectors, steps: Vectors, rng: Random) -> tuple[Vectors, Vectors]:
    """Return the same graph in random coordinates, maybe one more, with its steps shuffled and reversed."""
    extra = rng.randint(0, 1)
    axes = len(periods) + extra
    change = np.eye(axes, dtype=object)
    for _ in range(2 * axes if axes > 1 else 0):
        one, other = rng.sample(range(axes), 2)
        change[one] += rng.randint(-2, 2) * change[other]
    old_axes = change[: len(periods)]
    new_periods = np.vstack([np.array(periods) @ old_axes, change[len(periods) :]])
    new_steps = [rng.choice((1, -1)) * np.array(step) @ old_axes for step in steps]
    rng.shuffle(new_steps)
    return new_periods.tolist(), [step.tolist() for step in new_steps]
