"""Biconnected blocks, by Hopcroft and Tarjan's depth-first search with low points.

A *block* is a largest subgraph with an edge and no cut node of its own. The *low point* of a node is
the least depth that one edge from its subtree reaches. If that is no less than the depth of its
parent, the parent cuts the subtree off, and a block is complete.
"""

import numpy as np

from nx_ejnet.arrays.integers import CHUNK, Array, integers
from nx_ejnet.arrays.traversals import grouped
from nx_ejnet.calls.budget import Budget

_UNSEEN = -1


def biconnected_blocks(order: int, u: Array, v: Array, budget: Budget) -> tuple[list[list[int]], Array]:
    """Return the nodes of each block, and the depth of each node in the search tree."""
    darts, bounds = grouped(np.append(u, v), order)
    heads = integers(np.append(v, u)[darts])
    stops = integers(bounds[1:])
    next_dart = bounds.tolist()  # of each node: the first that is yet to be followed
    depth = [_UNSEEN] * order
    low = [0] * order
    blocks = []
    pending = []  # nodes whose block is not yet complete
    steps = 0
    for root in range(order):
        if depth[root] != _UNSEEN:
            continue
        depth[root] = 0
        path = [root]
        while path:
            node = path[-1]
            for dart in range(next_dart[node], stops[node]):
                head = heads[dart]
                head_depth = depth[head]
                if head_depth == _UNSEEN:  # go down
                    depth[head] = low[head] = len(path)
                    path.append(head)
                    pending.append(head)
                    next_dart[node] = dart + 1
                    break
                if head_depth < low[node]:
                    low[node] = head_depth
            else:  # no dart is left, so go back up
                path.pop()
                if path:
                    parent = path[-1]
                    if low[node] >= depth[parent]:
                        blocks.append(_popped_block(pending, parent, node))
                    low[parent] = min(low[parent], low[node])
            steps += 1
            if steps % CHUNK == 0:
                budget.spend(CHUNK)
    return blocks, np.array(depth)


def _popped_block(pending: list[int], parent: int, child: int) -> list[int]:
    """Return a cut node, with the pending nodes back to its child."""
    block = [parent]
    while block[-1] != child:
        block.append(pending.pop())
    return block
