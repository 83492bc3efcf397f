"""Heuristics that lengthen a tour. They serve graphs of any width and size.

`greedy_tour` follows Warnsdorff's rule, and `take_detours` inserts shortest detours.

`rotate` is a random walk by Pósa's rotations and extensions, with restarts. The best tour is opened into
a path, whose head takes in a new node, or steps back, or *rotates*: it steps onto the path and turns the part
after that point round, which gives a new head. No move undoes the last. A path that can close is offered.

    a - b - c - d - e   with an edge e - b   becomes   a - b - e - d - c
"""

from collections import deque
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.tours.block_bounds import HELPER, Block

_PASSED = -1  # the place of a node that a sweep has left behind
_REACH = 200  # arcs that a sweep looks along for one detour, so that a sweep takes linear time
_PATIENCE = 20  # moves for each node of a path, before it starts again from the best tour
_SLACKS = 4, 8, 16, 64  # nodes that it may fall behind the best: few are quick, and many escape dead ends
_NOISE = 0.05  # the chance that it steps back for no reason


class _Detour(NamedTuple):
    nodes: list[int]  # off the tour; none if there is no detour
    place: int  # where they join the tour again
    steps: int  # that the search took


def first_tour(block: Block, budget: Budget) -> None:
    """Find some tour within the bound, as a detour from one node or edge, or prove that there is none."""
    unlimited_reach = 2 * len(block.tails)
    for stub in _stubs(block):
        places = {stub[-1]: _PASSED, stub[0]: 0}
        room = block.bound - len(stub)
        detour = _shortest_detour(block, stub[-1], places, 0, room, unlimited_reach)
        if detour.nodes:
            block.offer(stub + detour.nodes)
            return
        budget.spend(detour.steps)
    block.prove_best()


def _stubs(block: Block) -> Iterator[list[int]]:
    """Yield the ways in which a tour can begin."""
    if block.has_helper:
        yield [HELPER]
    elif block.directed:
        yield from ([node] for node in range(block.order))
    else:  # from one node alone, a detour could come straight back along its edge
        for node, others in enumerate(block.successors):
            yield from ([node, other] for other in others if node < other)


def greedy_tour(block: Block) -> None:
    """Offer the longest tour on a depth-first search that follows Warnsdorff's rule.

    The rule goes on to the node that has the fewest ways in left. It takes linear time, and does not
    look at the clock, so that the shortest time limit still gives a fair tour.
    """
    successors = block.successors
    ways_in = np.bincount(block.heads).tolist()
    parent = [-1] * block.order
    depth = [-1] * block.order  # of the nodes on the path. A node that was left again has the depth `order`
    longest, longest_end = 0, 0
    path: list[int] = []
    choices = [[0]]  # for each node of the path, where it has yet to go, with the best last
    while choices:
        if not choices[-1]:
            choices.pop()
            if path:
                depth[path.pop()] = block.order
            continue
        node = choices[-1].pop()
        if depth[node] >= 0:
            continue
        parent[node] = path[-1] if path else node
        depth[node] = len(path)
        path.append(node)

        # Each arc back to the path closes a cycle.
        onward = []
        for other in successors[node]:
            ways_in[other] -= 1
            if depth[other] < 0:
                onward.append(other)
            elif other == HELPER or not block.has_helper:
                length = len(path) - depth[other]
                if longest < length <= block.bound:
                    longest, longest_end = length, node
        choices.append(sorted(onward, key=ways_in.__getitem__, reverse=True))

    cycle = [longest_end]
    while len(cycle) < longest:
        cycle.append(parent[cycle[-1]])
    if longest > len(block.best):
        block.offer(cycle[::-1])


def take_detours(block: Block, budget: Budget) -> Work[None]:
    """Sweep round the best tour, taking every detour that gains, until a sweep gains nothing."""
    length = 0
    while length < len(block.best):
        length = len(block.best)
        yield from _sweep(block, budget)


def _sweep(block: Block, budget: Budget) -> Work[None]:
    """Go once round the tour, which is always `passed` followed by the stack `ahead`, from its top down."""
    first, *rest = block.best
    passed = [first]
    ahead = [first, *reversed(rest)]  # the first node comes again at the end
    places = {node: place for place, node in enumerate(ahead)}
    try:
        while ahead:
            room = block.bound - (len(passed) + len(ahead) - 1)
            if room <= 0:
                break
            detour = _shortest_detour(block, passed[-1], places, len(ahead) - 1, room, _REACH)
            if detour.nodes:
                while len(ahead) > detour.place + 1:  # the nodes that it cuts off
                    del places[ahead.pop()]
                for node in reversed(detour.nodes):
                    places[node] = len(ahead)
                    ahead.append(node)
            else:
                passed.append(ahead.pop())
                places[passed[-1]] = _PASSED
            budget.spend(detour.steps)
            yield
    finally:  # what was gained counts even if time is up
        closed_tour = passed + ahead[::-1]
        block.offer(closed_tour[:-1])


def _shortest_detour(
    block: Block, start: int, places: dict[int, int], next_place: int, room: int, reach: int
) -> _Detour:
    """Search breadth-first for nodes off the tour that lead from `start` back to it, and gain up to `room`.

    The tour goes on at `next_place`, so to join it at a lower place loses the nodes between. No more than
    `next_place` can be lost, so a path that is deeper than ``room + next_place`` would gain too much.
    """
    parents = {start: start}
    queue = deque([(start, 0)])
    arcs = 0
    while queue and arcs < reach:
        node, depth = queue.popleft()
        for other in block.successors[node][:reach]:
            arcs += 1
            place = places.get(other)
            if place is None:
                if other not in parents and depth < room + next_place:
                    parents[other] = node
                    queue.append((other, depth + 1))
                continue
            gain = depth - (next_place - place)
            if place != _PASSED and 0 < gain <= room:
                nodes = []
                while node != start:
                    nodes.append(node)
                    node = parents[node]
                return _Detour(nodes[::-1], place, 2 + arcs // 4)
    return _Detour([], next_place, 2 + arcs // 4)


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
