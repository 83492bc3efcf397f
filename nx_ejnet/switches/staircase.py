"""Two rings of any simple lattice of two steps, by one staircase of switches.

Turn the lattice so that it has h rows and g <= h vertical lines. Switch y lies between the rows y and
y + 1, on the columns x and x + 1, and trades two links between the rings. The first g - 1 switches are the
*stairs*, at x = y. The others alternate between one column further and the column of the last stair. With
g = 1 there is one stair, and they alternate to its left. There are h - 1 switches, which is the least that
joins h rows. If h is odd, and g is even or 1, one more may be needed.

Proof. The lattice is simple, so a row has at least 3 nodes, and g divides that number. In each ring a switch
is a 2-opt move. If its two sides lie on two cycles it joins them, and the two then run opposite ways beside
it. If they lie on one cycle and run the same way, it keeps that whole. Take h > 1, or there is nothing to do.

1. *No link is shared.* Each switch has the vertical links of its own height, and consecutive switches lie on
   different columns. An h-th switch meets switch 0 across the twist, which is a multiple of g. It lies at
   x = g - 2, or at 0 if g = 1. So they could share a link only if g <= 2 and the twist is 0, but then a row
   would have g nodes.
2. *The rows.* Each of the first h - 1 switches joins a new row, and the rows alternate in direction. If h is
   odd, the last runs as the first does, so an h-th switch keeps the ring whole.
3. *The stairs.* Each joins a new vertical line, so they leave one cycle, whose lines alternate in
   direction. If g = 1, the one stair keeps the one line whole.
4. *Two more switches keep that cycle whole.* The last stair leaves a turn, from column a to column b, and
   a third column c passes by (in a mirror, if g = 1). The nine nodes differ, since h >= 3, and no switch has
   cut a link at these two heights yet. Afterwards two paths join the same ends and cover the same nodes, and
   the turn is two rows higher, ready for the next two. Nothing outside has changed its direction.

           a  b  c          a  b  c
           |  |  |          |  |  |
           o  o  o          o--o  o
           |  |  |                |
           o  o  o    ->    o--o--o
           |  |  |          |
           o--o  o          o--o--o
                 |                |

5. *The count.* If the stairs and such pairs do not make h - 1 switches, then either h is odd, and the h-th
   completes a pair. Or h is even and g >= 3 is odd. Then b and c lie on the last line and the first, which
   run the same way, so the single switch between them keeps the cycle whole.
"""

from collections.abc import Iterator

import numpy as np

from nx_ejnet.lattice.triangular_grid import H, V
from nx_ejnet.switches.switch import SwitchTable, at


def staircases(h_lines: int, v_lines: int) -> Iterator[SwitchTable]:
    """Yield the staircase of h - 1 switches, and then that of h. One of them gives two rings."""
    h, g = max(h_lines, v_lines), min(h_lines, v_lines)
    for count in h - 1, h:
        y = np.arange(count)
        x = np.where(y < g, y, g - 2 + (y - g) % 2)
        yield at(H, V, x, y) if h_lines >= v_lines else at(H, V, y, x)
