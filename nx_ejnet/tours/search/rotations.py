"""Lengthen a tour by Pósa's rotations and extensions, in a random walk with restarts.

The best tour is opened into a path, whose head then moves at random. It takes in a new node, or steps
back, or *rotates*: it steps onto the path and turns the part after that point round, which gives
a new head. No move undoes the last. Whenever the path can close, it is offered as a tour.

    a - b - c - d - e   with an edge e - b   becomes   a - b - e - d - c
"""

from random import Random

from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.tours.search.block import HELPER, Block

_PATIENCE = 20  # moves for each node of a path, before it starts again from the best tour
_SLACKS = 4, 8, 16, 64  # nodes that it may fall behind the best: few are quick, and many escape dead ends
_NOISE = 0.05  # the chance that it steps back for no reason


def rotate(block: Block, budget: Budget, rng: Random) -> Work[None]:
    """Offer the block tours for ever."""
    while True:
        path = block.best.copy()
        if not block.has_helper:
            cut = rng.randrange(len(path))
            path = path[cut:] + path[:cut]
        slack = rng.choice(_SLACKS)
        if block.starts_anywhere and not block.directed and rng.random() < 0.5:
            path[1:] = reversed(path[1:])  # so that the other end moves
        del path[max(len(path) - rng.randrange(slack), 2) :]
        yield from _walk(block, path, slack, rng, budget)


def _walk(block: Block, path: list[int], slack: int, rng: Random, budget: Budget) -> Work[None]:
    """Move the head of a path, until it is stuck or has moved for long enough."""
    helper = HELPER if block.has_helper else None
    on_path = set(path)
    can_close = set(block.tails[block.heads == path[0]].tolist())
    tabu = None  # the node by which the last move would be undone
    for _ in range(_PATIENCE * len(path)):
        barred = path[-2], tabu, helper
        options = [node for node in block.successors[path[-1]] if node not in barred]
        budget.spend(5 + len(options) // 8 + len(path) // 50)
        yield
        new_nodes = [node for node in options if node not in on_path]
        node = rng.choice(new_nodes or options) if options and rng.random() > _NOISE else None

        if node in on_path and not block.has_helper and len(path) > len(block.best):
            block.offer(path[path.index(node) :])  # the cycle that this step closes

        if node is not None and node not in on_path and len(path) < block.bound:  # extend
            path.append(node)
            on_path.add(node)
        elif node in on_path and not block.directed:  # rotate
            after = path.index(node) + 1
            path[after:] = reversed(path[after:])
            tabu = node
        elif len(path) > max(len(block.best) - slack, 2):  # step back
            tabu = path.pop()
            on_path.remove(tabu)
        else:
            return

        if path[-1] in can_close and len(path) >= len(block.best):
            block.offer(path)
