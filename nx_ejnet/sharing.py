"""What a result knows of its rate, if it was found with ``capacity``."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

_EQUAL = 1e-9  # as a ratio: a bandwidth that is this near its bound differs only by rounding


@dataclass(frozen=True)
class Sharing:
    """Rings or trees of one rate, which may share links. What is promised is rounded down, and a bound up."""

    capacity: str  # the name of the attribute
    rate: float
    bandwidth: float
    bandwidth_bound: float

    @classmethod
    def of(cls, capacity: str, k: int, rate: Fraction, bound: Fraction) -> Self:
        """Return the floats for `k` rings or trees of an exact rate."""
        return cls(capacity, _rounded_down(rate), _rounded_down(k * rate), -_rounded_down(-bound))

    def __str__(self) -> str:
        bandwidth = f"bandwidth {self.bandwidth:.6g}"
        if math.isclose(self.bandwidth, self.bandwidth_bound, rel_tol=_EQUAL):
            return f"{bandwidth}, which is the bound"
        return f"{bandwidth}, and the bound is {self.bandwidth_bound:.6g}"


def _rounded_down(exact: Fraction) -> float:
    nearest = float(exact)
    return nearest if nearest <= exact else math.nextafter(nearest, -math.inf)
