"""The Hermite normal form of integer vectors: one basis for all their sums.

Its rows are in echelon form. The first entry of a row that is not 0 is its *pivot*, which is positive and
greater than the entries above it. Subtracting rows, from the first on, brings any point into the *box*,
where each coordinate with a pivot is less than that pivot. Two points arrive at the same place just if
they differ by a sum of rows.
"""

import math
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, chunks, dtype_for, exact, magnitude

Rows: TypeAlias = tuple[tuple[int, ...], ...]


def hermite_form(vectors: Iterable[Sequence[int]]) -> Rows:
    """Return a row for each dimension that the vectors span, exactly, at any size."""
    rest = [np.array([int(entry) for entry in vector], dtype=object) for vector in vectors]
    done: list[Array] = []
    for column in range(len(rest[0]) if rest else 0):
        # Euclid's algorithm on this column leaves one row at most that is not 0 there.
        live = [row for row in rest if row[column]]
        while len(live) > 1:
            least = min(live, key=lambda row: abs(row[column]))
            rest = [row if row is least else _less_multiple(row, least, column) for row in rest]
            live = [row for row in rest if row[column]]
        if live:
            pivot_row = live[0] if live[0][column] > 0 else -live[0]
            done = [_less_multiple(row, pivot_row, column) for row in done]
            done.append(pivot_row)
            rest = [row for row in rest if not row[column]]
    return tuple(map(tuple, done))


def _less_multiple(row: Array, other: Array, column: int) -> Array:
    """Return a row less the multiple of another that leaves the remainder in a column."""
    return np.asarray(row - row[column] // other[column] * other)


def reduced_basis(first: Sequence[int], second: Sequence[int]) -> Rows:
    """Return the two shortest vectors with the same sums, the shorter first, by Lagrange's reduction."""
    short, other = np.array([first, second], dtype=object)
    while True:
        # Take from the other vector the multiple of the short one that is nearest to its projection.
        square = short @ short
        times = (2 * (short @ other) + square) // (2 * square)
        other = other - times * short
        if other @ other >= square:
            return tuple(short), tuple(other)
        short, other = other, short


def pivots(rows: Rows) -> dict[int, int]:
    """Return the pivot in each column that has one, row by row."""
    columns = [next(column for column, entry in enumerate(row) if entry) for row in rows]
    return {column: row[column] for column, row in zip(columns, rows, strict=True)}


def into_box(points: Array, rows: Rows) -> Array:
    """Return (dimensions, n) points of machine integers, each moved into the box."""
    points = points.astype(np.int64)
    for (column, pivot), row in zip(pivots(rows).items(), rows, strict=True):
        laps = points[column] // pivot
        for axis in np.flatnonzero(row):
            points[axis] -= laps * row[axis]
    return points


def diagonal(sides: Sequence[int]) -> Rows:
    """Return the periods of a plain box. With sides of 1, they are the unit vectors."""
    rows = []
    for axis, side in enumerate(sides):
        row = [0] * len(sides)
        row[axis] = side
        rows.append(tuple(row))
    return tuple(rows)


def box_sides(rows: Rows) -> list[int]:
    """Return the sides of the box. Here and below, every column has a pivot."""
    return [row[axis] for axis, row in enumerate(rows)]


def volume(rows: Rows) -> int:
    """Return the number of points in the box."""
    return math.prod(box_sides(rows))


def number_of(point: Sequence[Integers], rows: Rows) -> Integers:
    """Return the place in the box of any point, counted with the last axis fastest, exactly at any size."""
    order = volume(rows)  # so many steps along any axis come back, which keeps the values small
    twists = [twist for axis, row in enumerate(rows) for twist in row[axis + 1 :]]
    bound = order * (max(twists, default=0) + 1)
    rest = [exact(x, max(magnitude(x), bound)) for x in point]
    number = 0
    for axis, row in enumerate(rows):
        side = row[axis]
        number = number * side + rest[axis] % side
        for later in range(axis + 1, len(row)):
            if row[later]:
                laps = rest[axis] // side % order
                rest[later] = (rest[later] - laps * row[later]) % order
    return exact(number, order)


def point_of(number: Integers, rows: Rows) -> tuple[Integers, ...]:
    """Return the point of the box that has a number."""
    rest = exact(number, volume(rows))
    point = []
    for side in reversed(box_sides(rows)):
        above = rest // side
        point.append(rest - above * side)
        rest = above
    return tuple(reversed(point))


def moved(numbers: Array, vectors: Rows, rows: Rows) -> Array:
    """Return the number of each numbered point plus each of a few vectors: (numbers, vectors).

    Where a sum stays in the box, the numbers simply add up. So only the others are divided by the rows.
    """
    sides = box_sides(rows)
    dtype = dtype_for(volume(rows))
    moves = [_shortened(vector, rows) for vector in vectors]
    by_axis: Array = np.array(moves, dtype=dtype_for(max(sides))).T  # (axes, vectors)
    strides = [math.prod(sides[axis + 1 :]) for axis in range(len(sides))]
    offsets: Array = np.array(strides, dtype=dtype) @ by_axis.astype(dtype)  # what each adds inside the box

    numbers = exact(numbers, volume(rows))
    result: Array = np.empty((len(numbers), len(moves)), dtype=dtype)
    for chunk in chunks(len(numbers)):
        point = [exact(x, max(sides)) for x in point_of(numbers[chunk], rows)]
        leaves = np.zeros((len(moves), len(point[0])), dtype=bool)
        for axis, move in np.argwhere(by_axis).tolist():
            x, dx = point[axis], by_axis[axis, move]
            leaves[move] |= x >= sides[axis] - dx if dx > 0 else x < -dx

        columns, places = np.divmod(np.flatnonzero(leaves), leaves.shape[1])
        outside = [x[places] + dx[columns] for x, dx in zip(point, by_axis, strict=True)]
        for move, offset in enumerate(offsets):
            result[chunk, move] = numbers[chunk] + offset
        result[chunk][places, columns] = number_of(outside, rows)
    return result


def _shortened(vector: Sequence[int], rows: Rows) -> Sequence[int]:
    """Return a vector as it is, or its point in the box if it is longer than the box."""
    is_short = all(abs(dx) <= side for dx, side in zip(vector, box_sides(rows), strict=True))
    return vector if is_short else point_of(number_of(vector, rows), rows)


def in_steps(periods: Rows, steps: Rows) -> tuple[Rows, Rows]:
    """Return how often to take each step to move by 1 along each axis, and the *relations* of the steps.

    Those are the counts of steps that lead back to where they began, in Hermite form. Write each step as its
    vector followed by a tally of the steps taken, and each period with a tally of 0. In their Hermite form,
    the first rows have the unit vectors and the others have the vector 0.
    """
    axes = len(periods)
    tallies = diagonal([1] * len(steps))
    rows = [step + tally for step, tally in zip(steps, tallies, strict=True)]
    rows += [period + (0,) * len(steps) for period in periods]
    solved = [row[axes:] for row in hermite_form(rows)]
    counts = zip(*solved[:axes], strict=True)
    return tuple(counts), tuple(solved[axes:])
