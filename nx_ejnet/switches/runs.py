"""List the nodes of long straight runs by copying, since some processors divide several times more slowly.

All the lines of one direction are translates of the line from node 0. So a run is a piece of that line,
shifted along the rows. In rows of 10, a piece in the columns 7, 8, 9 and a shift of 2 give the columns
9, 0, 1: add the shift, and take off the width where that wraps around.
"""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.lattice.plane import STEPS
from nx_ejnet.lattice.quotient import Quotient

LONGEST_RUN = 2**15  # nodes that are copied at a time, which the processor's cache still holds


class FirstLine:
    """The line from node 0, far enough to hold a run that starts in any row."""

    def __init__(self, quotient: Quotient, direction: int) -> None:
        dx, dy = STEPS[direction]
        steps = np.arange(quotient.height + LONGEST_RUN)
        self.width = quotient.width
        self.is_a_row = dy == 0
        self.nodes = quotient.node(dx * steps, dy * steps)
        self.columns = self.nodes % self.width

    def copy_run(self, start: int, run: Array) -> None:
        """Fill `run` with a node and those that follow it on its own line."""
        row, column = divmod(start, self.width)
        if self.is_a_row:
            first, lift = 0, row * self.width
        else:
            first, lift = row, 0  # the line reaches a row after so many steps
        piece = slice(first, first + len(run))
        shift = (column - int(self.columns[first])) % self.width
        wraps = self.columns[piece] >= self.width - shift
        np.multiply(wraps, -self.width, out=run)
        run += self.nodes[piece]
        run += shift + lift
