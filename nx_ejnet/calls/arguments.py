"""Checks that turn a caller's scalar arguments into plain Python values."""

import math
import numbers
import random
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_ejnet.errors import InvalidInputError, shown

Seed: TypeAlias = int | random.Random | np.random.Generator | np.random.RandomState | None
_SEEDS = 2**32  # how many a generator chooses among; another number would change the rings of each


def whole(value: Any, name: str, minimum: int | None = None) -> int:
    """Return `value` as a Python integer, which cannot overflow."""
    number = value if type(value) is int else _converted(value, name)
    if minimum is not None and number < minimum:
        raise InvalidInputError(f"{name} is {shown(number)}, which is too small. Pass {minimum} or more.")
    return number


def _converted(value: Any, name: str) -> int:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, numbers.Rational) and not isinstance(value, bool | np.timedelta64):
        if value.denominator == 1:
            return int(value.numerator)
    elif isinstance(value, float | np.floating) and float(value).is_integer():
        precision = np.finfo(np.asarray(value).dtype).nmant + 1  # in bits
        if abs(int(value)) < 2**precision:
            return int(value)
        raise InvalidInputError(
            f"{name} is {shown(value)}, a float so large that it may have been rounded. "
            "Pass an int: 10**20, not 1e20."
        )
    raise InvalidInputError(
        f"{name} is {shown(value)} ({type(value).__name__}), which is not a whole number. Pass an int."
    )


def whole_pair(value: Any, name: str) -> tuple[int, int]:
    """Return a tuple, list or array of two whole numbers as a tuple of integers."""
    is_list = isinstance(value, Sequence) and is_collection(value)
    is_vector = isinstance(value, np.ndarray) and value.ndim == 1
    if not (is_list or is_vector) or length(value) != 2:
        raise InvalidInputError(
            f"{name} is {shown(value)}, which is not a pair. Pass two whole numbers, such as (2, 5)."
        )
    return whole(value[0], f"The first half of {name}"), whole(value[1], f"The second half of {name}")


def is_collection(value: Any) -> bool:
    """Return whether a value can be iterated over, and is neither text nor a 0-d array."""
    is_scalar = isinstance(value, str | bytes | bytearray) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def length(row: Any) -> int:
    """Do as ``len``, which fails on a range of 2**63 numbers or more."""
    if isinstance(row, range) and row:
        return (row[-1] - row[0]) // row.step + 1
    return len(row)


def ceiling(value: object, name: str) -> int | None:
    """Return a size limit that the caller chose. None and infinity lift it."""
    lifted = value is None or (isinstance(value, float) and value == math.inf)
    return None if lifted else whole(value, name, minimum=0)


def flag(value: object, name: str) -> bool:
    """Return a truth value. Text is refused, because ``"False"`` is true."""
    if isinstance(value, int | np.integer | np.bool_) and value in (0, 1):
        return bool(value)
    raise InvalidInputError(f"{name} is {shown(value)}, which is not a truth value. Pass True or False.")


def seconds(value: Any, name: str) -> float:
    """Return a duration. None is for ever."""
    if value is None:
        return math.inf
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and value >= 0:
        return float(value) if value < sys.maxsize else math.inf
    raise InvalidInputError(
        f"{name} is {shown(value)}, which is not a duration. Pass 0 or more seconds, or None for no limit."
    )


def whole_seed(value: Any) -> int:
    """Return a seed as an integer. As in networkx, a generator is drawn from, and None is Python's own."""
    is_generator = isinstance(value, Seed | nx.utils.PythonRandomInterface) and not isinstance(value, int)
    if not (is_generator or value is random or value is np.random):
        return whole(value, "seed")
    generator = nx.utils.create_py_random_state(value)
    if isinstance(generator, random.Random):
        return generator.randrange(_SEEDS)
    # This is networkx's wrapper of a RandomState. Its randrange fails where a C long has 32 bits.
    if isinstance(value, np.random.RandomState):
        return int(value.randint(_SEEDS, dtype=np.int64))
    return int(generator.random() * _SEEDS)


def attribute_name(value: object) -> str:
    """Return the name of the edge attribute that holds the marks."""
    if isinstance(value, str) and value:
        return value
    raise InvalidInputError(
        f"attr is {shown(value)}, which cannot name an attribute. Pass a string such as 'cycle'."
    )
