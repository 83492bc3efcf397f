"""The states of the dynamic programme: all that the rest of a graph can see of a partial solution.

A partial solution colours a subgraph, so that each colour is a set of paths with ends in the bag.
Two of them can be completed in the same ways if they agree in

- their *degrees*: how many edges of each colour each node of the bag has, and
- their *pairing*: which of those ends belong to the same path.

The two make a *state*. It names nodes only by their *places* in the bag: 0, 1, 2, ... So subgraphs
of the same shape have the same states.

The degrees are the digits of one integer, so that one addition joins two states. From the lowest digit
up, each place has one for each colour and one for their total. Above the last place stands the number
of nodes that were skipped. With two colours, a path of colour 1 from place 0 to place 1 is

    skipped | place 1: total, colour 1, colour 0 | place 0: total, colour 1, colour 0
       0    |            1        1         0    |            1        1         0

The ends of paths are numbered ``k * place + colour``, so its pairing is {(1, 3)}.

A Hamiltonian cycle closes only at the last node, the *root*. Every end there is `ROOT`, and paths are
not joined at it, so a path from the root to the root just drops out of the pairing.

The longest cycle has one colour and no root. A node is *skipped* by taking a loop, which adds no path but
fills the node's degree, so that no edge can join it. The cycle may close in any join that leaves no
other path. The pairing is then `CLOSED`, which can be joined only with a pairing that has no path.
"""

from typing import NamedTuple, TypeAlias

Degrees: TypeAlias = int
Pairing: TypeAlias = frozenset[tuple[int, int]]  # the lower end of each path first
State: TypeAlias = tuple[Degrees, Pairing]

ROOT = -1  # the one end that has no place, and so keeps its number when the places change
CLOSED = frozenset([(ROOT, ROOT)])  # no path is written so, and no change of places touches it
NO_PATHS: Pairing = frozenset()


class DegreeTest(NamedTuple):
    """A test of many digits at once. Degrees pass if ``((degrees & digits) + padding) & top_bits == passed``.

    With four bits to a digit, a padding of 8 - 3 carries into the top bit just if the digit is 3 or more.
    That must happen to no colour, which would have too many edges, and to every total, which needs enough.
    """

    digits: int  # all the bits of the digits that are tested
    padding: int
    top_bits: int
    passed: int


class Packing:
    """Where each digit lies in the degrees of a state with `k` colours."""

    def __init__(self, k: int) -> None:
        self.k = k
        # A total is 4k at most, when two states are added. One more bit is for the `DegreeTest`.
        self.digit_bits = (4 * k).bit_length() + 1
        self.place_bits = (k + 1) * self.digit_bits

    def shift(self, place: int, digit: int = 0) -> int:
        """Return the lowest bit of a digit. Digit c is the degree in colour c, and digit k is the total."""
        return place * self.place_bits + digit * self.digit_bits

    def end(self, place: int, colour: int) -> Degrees:
        """Return the degrees of one end of an edge."""
        return (1 << self.shift(place, colour)) + (1 << self.shift(place, self.k))

    def loop(self, first: int, last: int) -> State:
        """Return the state of a loop from the first place of a bag to its last: two ends and one skip."""
        one_skip = 1 << self.shift(last + 1)
        return self.end(first, 0) + self.end(last, 0) + one_skip, NO_PATHS

    def test(self, ranges: list[tuple[int, int, int]]) -> DegreeTest:
        """Return the test for some (place, least total, most of one colour)."""
        top_bit = 1 << (self.digit_bits - 1)
        whole_place = (1 << self.place_bits) - 1
        digits = padding = top_bits = passed = 0
        for place, least_total, most_of_colour in ranges:
            digits |= whole_place << self.shift(place)
            thresholds = [most_of_colour + 1] * self.k + [least_total]
            for digit, threshold in enumerate(thresholds):
                padding |= (top_bit - threshold) << self.shift(place, digit)
                top_bits |= top_bit << self.shift(place, digit)
            passed |= top_bit << self.shift(place, self.k)
        return DegreeTest(digits, padding, top_bits, passed)


def spliced(first: Pairing, second: Pairing) -> Pairing | None:
    """Return the pairing once paths that share an end are joined, or None if a cycle closes."""
    far_end = dict(first)
    far_end.update((high, low) for low, high in first)
    for low, high in second:
        far_end.pop(ROOT, None)  # paths are not joined there
        # Each end of the new path moves on to the far end of any path that it meets.
        one_end = far_end.pop(low, low)
        other_end = far_end.pop(high, high)
        if one_end == high:
            return None
        far_end[one_end] = other_end
        far_end[other_end] = one_end
    # Each path is read from its higher end, since many may end at the root.
    return frozenset([(low, high) for high, low in far_end.items() if low < high])


def spliced_or_closed(first: Pairing, second: Pairing) -> Pairing | None:
    """Do the same, but let a cycle close if it leaves no path over."""
    if CLOSED in (first, second):
        return None if first and second else CLOSED
    pairing = spliced(first, second)
    if pairing is not None:
        return pairing
    # Some cycle closes. Hold back any one path: all lie on that cycle just if the others then splice
    # into a single path between its two ends.
    held_back = frozenset([min(second)])
    return CLOSED if spliced(first, second - held_back) == held_back else None
