"""The exceptions, and how a value is quoted in their messages."""

import math
import reprlib
from typing import Any

import networkx as nx


class EJNetError(nx.NetworkXError):
    """Base class of every error that nx_ejnet raises."""


class InvalidInputError(EJNetError, ValueError):
    """An alpha, graph, argument or certificate text cannot be used."""


class TooLargeError(EJNetError):
    """The work would pass a size limit. Raised before anything is allocated."""


class NotATorusError(EJNetError):
    """The graph is not a six-regular triangular torus, or `recognize_lattice` finds no lattice in it."""


class NoDecompositionError(EJNetError, nx.NetworkXUnfeasible):
    """The cycles or trees that were asked for are proved not to exist.

    ``separator`` is None or, if this is the reason, a list of nodes whose removal leaves more components
    than it has members (two more, for a path). Arcs count as edges. It is empty for a disconnected graph.
    """

    separator: list[Any] | None = None


class SearchTimeoutError(EJNetError):
    """The search ran out of time. The cycles or trees may or may not exist."""


class RingIndexError(InvalidInputError, IndexError):
    """A position is outside a ring."""


class RingLengthError(TooLargeError, OverflowError):
    """A ring is longer than ``len`` can say."""


class MissingExtraError(EJNetError, ImportError):
    """An optional dependency is not installed."""


class _Quoter(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print integers of several thousand digits.
        if abs(x) < 10**80:
            return repr(x)
        sign = "-" if x < 0 else ""
        return f"about {sign}10**{round(math.log10(abs(x)))}"


_QUOTER = _Quoter()
_QUOTER.maxstring = _QUOTER.maxother = 70
_QUOTER.maxlist = _QUOTER.maxtuple = 8
_QUOTER.maxlevel = 3


def shown(value: object) -> str:
    """Return a ``repr`` that stays short, however large or deep the value is."""
    return _QUOTER.repr(value)


def counted(number: int, noun: str) -> str:
    """Return "1 edge" or "2 edges"."""
    return f"1 {noun}" if number == 1 else f"{shown(int(number))} {noun}s"
