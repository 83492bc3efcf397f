"""Make every colour a 2-factor: two of its edges at each node.

A node that lacks an edge starts a trail of free, coloured, free, ... edges to another such
node. Swapping along it gives both an edge, and changes no other degree. Where there is no
such trail, the node takes an edge from any colour, which moves the lack elsewhere.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random

from nx_ejnet.arrays import Array
from nx_ejnet.search.colouring import Colouring, Tree, is_trail
from nx_ejnet.search.instance import FREE

# Short trails go first, so that no node takes the near partner of another. Few edges change.
_REACHES = (1, 3, 7, 15, 31)


def adopt(colouring: Colouring, colours: Array) -> None:
    """Paint free edges as given, but for any third edge of a colour at a node."""
    head = colouring.head
    for edge, colour in enumerate(colours.tolist()):
        leaving = colouring.leaving[colour]
        if colour != FREE and len(leaving[head[2 * edge]]) < 2 and len(leaving[head[2 * edge + 1]]) < 2:
            colouring.paint(2 * edge, colour)
            colouring.budget.spend(1)


def complete(colouring: Colouring, rng: Random) -> Iterator[None]:
    """Fill the colours one after the other. Yield at every setback."""
    for filling in range(colouring.k):
        leaving = colouring.leaving[filling]
        nodes: Sequence[int] = range(colouring.order)
        for reach in _REACHES:
            for node in nodes:
                while len(leaving[node]) < 2 and _augment(colouring, filling, node, reach):
                    pass
            nodes = [node for node in nodes if len(leaving[node]) < 2]
        lacking = [(filling, node) for node in nodes]
        while lacking:
            colour, node = lacking[-1]
            if len(colouring.leaving[colour][node]) == 2:
                lacking.pop()
            elif not _augment(colouring, colour, node, math.inf):
                lacking += _seize(colouring, colour, node, rng)
                yield


def _augment(colouring: Colouring, colour: int, start: int, reach: float) -> bool:
    leaving = colouring.leaving[colour]
    tree = Tree(colouring, start, FREE, colour)
    while tree.frontier and tree.depth < reach:
        for node in tree.grow():
            if len(leaving[node]) + (node == start) < 2 and tree.depth % 2:
                trail = tree.walk_to(node, 1)
                if is_trail(trail):
                    colouring.swap(trail, FREE, colour)
                    return True
    return False


def _seize(colouring: Colouring, colour: int, node: int, rng: Random) -> list[tuple[int, int]]:
    """Take a random edge at a node for a colour. Return where colours now lack an edge."""
    others = (leaving for leaving in colouring.leaving if leaving is not colouring.leaving[colour])
    dart = rng.choice([dart for leaving in others for dart in leaving[node]])
    far, victim = colouring.head[dart], colouring.colours[dart >> 1]
    lacking = [] if victim == FREE else [(victim, node), (victim, far)]
    if len(held := colouring.leaving[colour][far]) == 2:
        dropped = rng.choice(held)
        colouring.paint(dropped, FREE)
        lacking.append((colour, colouring.head[dropped]))
    colouring.paint(dart, colour)
    return lacking
