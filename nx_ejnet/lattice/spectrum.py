"""The Laplacian eigenvalues of a lattice, from the characters of its group.

A *character* turns by a fixed angle along each step, and by whole circles along each period. There are N
of them, and each is an eigenvector. Angles are kept exact, as *turns*: whole N-ths of a circle.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, chunks
from nx_ejnet.calls import limits
from nx_ejnet.lattice.hermite import Rows, number_of, point_of, volume


def adjacency_spectrum(periods: Rows, steps: Rows) -> Array:
    """Return the adjacency eigenvalues in ascending order, with two links at a node for every step."""
    values = laplacian_spectrum(periods, steps, [2] * len(steps))
    np.subtract(2 * len(steps), values, out=values)
    values.sort()
    return values


def laplacian_spectrum(periods: Rows, steps: Rows, links: Sequence[int] | None = None) -> Array:
    """Return the Laplacian eigenvalues in ascending order, where each step gives a node so many `links`.

    The default is the simple graph of distinct steps: one link for a step that is its own reverse, else two.
    """
    order = volume(periods)
    limits.require(
        order,
        limits.ARRAY_ENTRIES,
        of="eigenvalues",
        cure="Use a smaller network. diameter() and distance(u, v) need no such array.",
    )
    if links is None:
        doubled = [[2 * dx for dx in step] for step in steps]
        links = [2 if number_of(twice, periods) else 1 for twice in doubled]
    rates = _turns_of_basic_characters(periods, steps)
    values = np.zeros(order)
    for chunk in chunks(order):
        # The points of the box name the characters, as sums of the basic ones.
        multiples = point_of(np.arange(chunk.start, chunk.stop), periods)
        for count, rate in zip(links, rates, strict=True):
            turn = sum(times * each for times, each in zip(multiples, rate, strict=True) if each)
            values[chunk] += count * _per_link(turn, order)
    values.sort()
    return values


def least_eigenvalue(order: int, characters: Iterable[Sequence[int]]) -> float:
    """Return the least eigenvalue of some characters, each given by its turn along each step of two links."""
    values = [sum(2 * _per_link(turn, order) for turn in turns) for turns in characters]
    return float(min(values))


def _turns_of_basic_characters(periods: Rows, steps: Rows) -> list[list[int]]:
    """Return the turn along each step (row) of each basic character (column).

    Basic character j turns by one circle along period j, and not at all along the others. So its turns
    along the axes are column j of N times the inverse of the periods, found by back substitution.
    """
    order = volume(periods)
    matrix = np.array(periods, dtype=object)
    along_axes = order * np.eye(len(periods), dtype=object)
    for axis in reversed(range(len(periods))):
        later = slice(axis + 1, None)
        along_axes[axis] -= matrix[axis, later] @ along_axes[later]
        along_axes[axis] //= matrix[axis, axis]
    along_steps = np.array(steps, dtype=object) @ along_axes % order
    return list(along_steps.tolist())


def _per_link(turn: Integers, order: int) -> Any:
    """Return what one link adds to the eigenvalue of a character that turns so far along it."""
    half = order // 2
    circles = ((turn + half) % order - half) / order
    # The sine of an angle near 0 keeps the digits of a small eigenvalue, which 1 less the cosine loses.
    return 2 * np.sin(np.pi * circles) ** 2
