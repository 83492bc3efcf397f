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
    is_number_given: bool = False  # if so, the bound holds only for that many

    @classmethod
    def of(cls, capacity: str, k: int, rate: Fraction, bound: Fraction, *, is_number_given: bool) -> Self:
        """Return the floats for `k` rings or trees of an exact rate."""
        bound_rounded_up = -_rounded_down(-bound)
        return cls(capacity, _rounded_down(rate), _rounded_down(k * rate), bound_rounded_up, is_number_given)

    def __str__(self) -> str:
        bandwidth = f"bandwidth {self.bandwidth:.6g}"
        bound = "the bound for so many" if self.is_number_given else "the bound"
        if math.isclose(self.bandwidth, self.bandwidth_bound, rel_tol=_EQUAL):
            return f"{bandwidth}, which is {bound}"
        return f"{bandwidth}, and {bound} is {self.bandwidth_bound:.6g}"


def _rounded_down(exact: Fraction) -> float:
    nearest = float(exact)
    return nearest if nearest <= exact else math.nextafter(nearest, -math.inf)
