"""Generators alpha = a + b*rho: reading them, writing them and normalising them."""

import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole, whole_pair
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.plane import SYMMETRIES, Point

Alpha: TypeAlias = int | float | str | Sequence[int] | Sequence[float] | np.integer | Array

_FORMS = "Pass a pair such as (12, 30), one integer, or a string such as '12+30rho'."
# Typographic minus signs, multiplication signs and rhos, as pasted from a paper.
_PLAIN = str.maketrans("\u2212\u2013\u00b7\u00d7\u03f1", "--**\u03c1")
_PAIR = re.compile(r"([+-]?[0-9]+) ?, ?([+-]?[0-9]+)")
_TERM = re.compile(r" ?(?P<plus>\+ ?)?(?P<minus>- ?)?(?P<digits>[0-9]+)?(?P<rho> ?(?(digits)\*? ?)rho)?")


def read_alpha(alpha: object) -> Point:
    """Return any accepted form of a generator as (a, b)."""
    if isinstance(alpha, str):
        pair = _parse(alpha)
    elif isinstance(alpha, complex | np.complexfloating):
        raise InvalidInputError(
            f"alpha is the complex number {alpha}, whose parts count 1 and i, not 1 and rho. {_FORMS}"
        )
    elif np.isscalar(alpha) or getattr(alpha, "ndim", None) == 0:
        pair = whole(alpha, "alpha"), 0
    elif isinstance(alpha, Sequence | np.ndarray):
        pair = whole_pair(alpha, "alpha")
    else:
        raise InvalidInputError(
            f"alpha is {shown(alpha)} ({type(alpha).__name__}), which is not a generator. {_FORMS} "
            "For a graph, pass recognize(graph).network; for an embedding or a certificate, its network."
        )
    if pair == (0, 0):
        raise InvalidInputError(
            f"alpha is {shown(alpha)}, and zero gives the infinite grid. Pass another, such as (1, 2)."
        )
    return pair


def _parse(given: str) -> Point:
    text = " ".join(given.lower().translate(_PLAIN).replace("\u03c1", "rho").split())
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if re.search(rf"(?<![0-9])[0-9]{{{limits.DIGITS + 1}}}", text):
        raise InvalidInputError(
            f"alpha is {shown(given)}, with a number of over {limits.DIGITS} digits. Pass a pair of ints."
        )
    if pair := _PAIR.fullmatch(text):
        return int(pair[1]), int(pair[2])
    if terms := _terms(text):
        return terms.get(False, 0), terms.get(True, 0)
    if re.search("(?<![a-z])(w|\u03c9|omega)(?![a-z])", text):
        cause = "omega stands for rho in some papers and for rho squared in others"
    elif re.search("(?<![a-z])[ij](?![a-z])", text):
        cause = "i and j are the imaginary unit, while rho is the unit at 60 degrees"
    else:
        cause = "that is not of the form a + b*rho with whole a and b"
    raise InvalidInputError(f"alpha is {shown(given)}, but {cause}. {_FORMS}")


def _terms(text: str) -> dict[bool, int] | None:
    """Return the coefficients, keyed by whether they multiply rho, or None for other text."""
    terms: dict[bool, int] = {}
    while text:
        term = _TERM.match(text)
        if not term or not (term["digits"] or term["rho"]):
            return None
        has_rho = bool(term["rho"])
        has_sign = term["plus"] or term["minus"]
        if has_rho in terms or (terms and not has_sign):
            return None
        coefficient = int(term["digits"] or 1)
        terms[has_rho] = -coefficient if term["minus"] else coefficient
        text = text[term.end() :]
    return terms


def write_alpha(a: int, b: int) -> str:
    """Return the text that `read_alpha` reads back as (a, b)."""
    return f"{a}{b:+}rho"


def typeset(a: int, b: int) -> str:
    """Return a + b*rho as a paper prints it, with no term that is 0 and no coefficient that is 1."""
    if b == 0:
        return str(a).replace("-", "−")
    sign = "-" if b < 0 else "+"
    coefficient = "" if abs(b) == 1 else abs(b)
    text = f"{a or ''}{sign}{coefficient}ρ"
    return text.removeprefix("+").replace("-", "−")


def normalize(a: int, b: int) -> Point:
    """Return the one member of alpha's twelve-fold orbit with 0 <= A <= B."""
    orbit = (turn(a + b, b) for turn in SYMMETRIES)
    return next((x - y, y) for x, y in orbit if 0 <= x - y <= y)
