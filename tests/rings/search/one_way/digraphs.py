"""Colourings of small digraphs, and slow ways to look at them."""

from collections import Counter
from math import inf
from random import Random

import networkx as nx
import numpy as np

from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.one_way import cycle_covers
from nx_ejnet.rings.search.one_way.kempe_chains import NONE, ArcColouring, Digraph
from tests.rings.search import cases


def filled(order, arcs, k, seed, start=None, longest=inf):
    digraph = Digraph.of(cases.instance_of(order, arcs, k, directed=True))
    colours = np.full(len(arcs), FREE) if start is None else np.array(start)
    colouring = ArcColouring(digraph, k, colours, Random(seed), cases.budget())
    cases.finished(cycle_covers.fill(colouring, longest))
    return colouring


def splits_into_permutations(colouring, arcs):
    """Whether each ring is a permutation, and the rings and the free arcs hold each arc once."""
    nodes = list(range(colouring.order))
    held = [(tail, head) for tail in nodes for head in colouring.free_heads[tail]]
    for after, before in zip(colouring.after, colouring.before, strict=True):
        if NONE in after or [before[head] for head in after] != nodes:
            return False
        held += enumerate(after)
    return Counter(held) == Counter(arcs)


def excess(colouring):
    rings = [nx.Graph(enumerate(after)) for after in colouring.after]
    return sum(nx.number_connected_components(ring) - 1 for ring in rings)
