"""Which links the switches move out of the ring of their own direction, and to where."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import shown
from nx_ejnet.lattice.plane import DIRECTIONS, STEPS
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.report import Problem
from nx_ejnet.switches.switch import SwitchTable

LAST_RING = 2


@dataclass(frozen=True, eq=False)
class Moves:
    """The net effect of m switches. It means something only if there are no `conflicts`."""

    quotient: Quotient
    home: Array  # (3,) the ring that grows from each direction
    links: Array  # every link that moves, ascending
    directions: Array  # the direction of each of them
    rings: Array  # the ring that each of them ends in
    removed: Array  # (2m,) indices into links; switch j has entries j and m + j
    inserted: Array  # (2m,)

    @classmethod
    def made_by(cls, quotient: Quotient, table: SwitchTable, directions: tuple[int, ...]) -> "Moves":
        """Apply switches to the three straight factors, ring i being ``directions[i]``."""

        def sides(along: Array, across: Array) -> Array:
            """Return the two opposite sides of each parallelogram, as (2m,) links."""
            dx, dy = np.array(STEPS)[across].T
            x = np.append(table.x, table.x + dx)
            y = np.append(table.y, table.y + dy)
            return np.asarray(3 * quotient.node(x, y) + np.tile(along, 2))

        home = np.argsort(directions)
        given_up = sides(table.removes, table.inserts)
        taken = sides(table.inserts, table.removes)
        moved = np.append(given_up, taken)
        # Asking for the first indices makes the sort stable, which is quick on the runs that rules make.
        links, _, where = np.unique(moved, return_index=True, return_inverse=True)
        removed, inserted = where.reshape(2, -1)
        # A link that is given up and not taken falls to the complement.
        rings = np.full(len(links), LAST_RING, dtype=np.int8)
        rings[inserted] = np.tile(home[table.removes], 2)
        along = (links % 3).astype(np.int8)
        return cls(quotient, home, links, along, rings, removed, inserted)

    def conflicts(self) -> Iterator[Problem]:
        """Yield the reasons why the three rings are not disjoint 2-factors."""
        switch_count = len(self.removed) // 2
        removes = self.directions[self.removed[:switch_count]]
        for switch in np.flatnonzero(self.home[removes] == LAST_RING).tolist():
            direction = DIRECTIONS[removes[switch]]
            yield Problem(
                "complement-switch",
                switch,
                f"switch {switch} removes from {direction}, but the last ring is only what the others leave",
            )
        removals = np.bincount(self.removed, minlength=len(self.links))
        insertions = np.bincount(self.inserted, minlength=len(self.links))
        still_held = (removals == 0) & (self.home[self.directions] != LAST_RING)
        for kind, wrong, fault in (
            ("removed-twice", removals > 1, "is removed by more than one switch"),
            ("inserted-twice", insertions > 1, "is inserted by more than one switch"),
            ("shared-edge", still_held, "is inserted in one ring, and no switch removes it from the other"),
        ):
            if wrong.any():
                for u, v in self.quotient.ends(self.links[wrong]).tolist():
                    yield Problem(kind, (u, v), f"the edge {shown((u, v))} {fault}")

    def marks(self, start: int, stop: int) -> Array:
        """Return the ring of each link that leaves the nodes ``start..stop-1``."""
        marks = np.tile(self.home.astype(np.int8), stop - start)
        span = np.array([3 * start, 3 * stop], dtype=self.links.dtype)
        moved = slice(*np.searchsorted(self.links, span))
        rows = self.links[moved] - 3 * start
        marks[rows.astype(int)] = self.rings[moved]
        return marks
