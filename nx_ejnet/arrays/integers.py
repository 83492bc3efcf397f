"""Integer arrays that never wrap around: int64 while that is safe, Python integers beyond."""

from collections.abc import Iterable, Iterator, Sequence, Sized
from itertools import chain, islice
from random import Random
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import length, whole
from nx_ejnet.errors import InvalidInputError, shown

Array: TypeAlias = NDArray[Any]
Integers: TypeAlias = Any  # an int or an Array, for formulas that serve both

# Three spare bits let a formula add a few bounded values without a check of its own.
INT64_BOUND = 2**60
# Temporaries of this length stay in the processor's cache, and below the size at which the
# allocator asks the system for fresh pages.
CHUNK = 2**13
_MOST_AXES = 64  # of an array in numpy


def dtype_for(bound: int) -> type:
    """Return the dtype that holds integers of magnitude up to `bound`."""
    return np.int64 if bound < INT64_BOUND else object


def magnitude(values: Integers) -> int:
    """Return the largest absolute value."""
    if isinstance(values, np.ndarray):
        return max(-int(values.min(initial=0)), int(values.max(initial=0)))
    return abs(int(values))


def exact(values: Integers, bound: int) -> Integers:
    """Return `values` in a type that is exact for results up to `bound`."""
    return values.astype(dtype_for(bound), copy=False) if isinstance(values, np.ndarray) else values


def progression(span: range) -> Array:
    """Return a range as an array, at any magnitude."""
    dtype = dtype_for(abs(span.start) + abs(span.stop) + abs(span.step))
    # numpy finds the length of a range in floating point, so only the count is left to it.
    return span.start + span.step * np.arange(len(span), dtype=dtype)


def chunks(count: int, size: int = CHUNK) -> Iterator[slice]:
    """Cut ``range(count)`` into cache-sized slices."""
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def integers(values: Array) -> Sequence[int]:
    """Return a view of a flat machine-integer array that gives Python ints, without a list."""
    return np.ascontiguousarray(values).data


def numpy_rng(rng: Random, bits: int = 64) -> np.random.Generator:
    """Return a generator of arrays, seeded with so many bits of a search's own."""
    return np.random.default_rng(rng.getrandbits(bits))


def are_equal(first: Array, second: Array) -> bool:
    """Compare two arrays. numpy's ``array_equal`` would swallow an exception from a signal's handler."""
    return first.shape == second.shape and bool((first == second).all())


def inverse(permutation: Array) -> Array:
    """Return the position of each value in a permutation of ``0..n-1``."""
    positions = np.empty_like(permutation)
    positions[permutation] = np.arange(len(permutation))
    return positions


def orbit(permutation: Array, start: int, most: int) -> list[int]:
    """Return `start`, its image and so on round its cycle, or nothing if that is over `most` long."""
    images = integers(permutation)
    cycle = []
    value = start
    for _ in range(most):
        cycle.append(value)
        value = images[value]
        if value == start:
            return cycle
    return []


def entry_limit(bound: int) -> int:
    """Return the longest array that may be built of values up to `bound`."""
    return limits.ARRAY_ENTRIES if bound < INT64_BOUND else limits.PYTHON_INTEGERS


def whole_numbers(values: Any, name: str) -> Integers:
    """Return a caller's number as an int, or an array-like of numbers as an exact array."""
    if not isinstance(values, list | tuple | range) and not getattr(values, "ndim", 0):
        return whole(values, name)
    if np.ma.is_masked(values):
        raise InvalidInputError(f"{name} has masked entries, which are not numbers. Fill or drop them.")
    require_expandable(values, name)
    if isinstance(values, range):
        values = progression(values)
    try:
        # Left to itself, numpy reads a list that mixes large and small integers as floats.
        array = np.asarray(values, dtype=None if hasattr(values, "dtype") else object)
    except ValueError:
        raise InvalidInputError(f"{name} is {shown(values)}, which is ragged. Pass one array.") from None
    if array.dtype.kind not in "iu":
        entries = [whole(entry, f"An entry of {name}") for entry in array.flat]
        array = np.array(entries, dtype=object).reshape(array.shape)
    return exact(array, magnitude(array))


def require_expandable(values: Any, name: str) -> None:
    """Refuse what takes little memory but stands for many numbers: a range, a view, or repeats of a list."""
    if isinstance(values, range):
        require_entries(length(values), name, abs(values.start) + abs(values.stop))
    elif isinstance(values, np.ndarray) and 0 in values.strides:
        require_entries(values.size, name)
    elif isinstance(values, list | tuple):
        rows = values
        for _ in range(_MOST_AXES):
            if not rows or not _is_row(rows[0]):
                return
            rows = list(filter(_is_row, rows))
            require_entries(sum(map(length, rows)), name, INT64_BOUND)
            rows = list(chain.from_iterable(rows))


def _is_row(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def require_entries(count: int, name: str, bound: int = 0) -> None:
    """Refuse an array that would be too long, of values up to `bound`."""
    limits.require(count, entry_limit(bound), of=f"entries in {name}", cure="Pass a part at a time.")


def finite(items: Iterable[Any], *, of: str) -> Iterable[Any]:
    """Return a collection as it is, and list a stream or a range. That may never end, so it has a limit."""
    if isinstance(items, np.ndarray):
        require_expandable(items, f"the {of}")
    if isinstance(items, range):
        count = length(items)
    elif isinstance(items, Sized):
        return items
    else:
        items = list(islice(items, limits.STREAMED_ROWS + 1))
        count = len(items)
    limits.require(count, limits.STREAMED_ROWS, of=f"streamed {of}", cure="If they end, pass a list.")
    return items


def broadcast(*values: Integers) -> tuple[Integers, ...]:
    """Return ints as they are, and anything else as arrays of one shape."""
    if all(isinstance(part, int) for part in values):
        return values
    arrays: list[Array] = [np.asarray(part, dtype=dtype_for(magnitude(part))) for part in values]
    try:
        paired = tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = " and ".join(str(array.shape) for array in arrays)
        raise InvalidInputError(f"Arrays of shapes {shapes} cannot be paired. Pass equal shapes.") from None
    require_entries(paired[0].size, "the paired arrays", max(map(magnitude, arrays)))
    return paired
