"""An algorithm portfolio: the methods take turns until one of them has the answer.

Turns are counted in steps and double each round, so a graph costs a small multiple of what the
best method for it would take alone. Steps for which a method has taken credit are free.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Generic, NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, Clock
from nx_ejnet.connectivity import pair_codes
from nx_ejnet.search import forced, obstructions, packing
from nx_ejnet.search.instance import FREE, Instance, T, Work
from nx_ejnet.search.one_way import attempts as one_way
from nx_ejnet.search.sat import model
from nx_ejnet.search.treewidth import programme
from nx_ejnet.search.undirected import attempts as undirected

_LOG = logging.getLogger("nx_ejnet")
_FIRST_TURN, _TURN_PER_EDGE = 20_000, 20  # steps, in which the local search settles most graphs
_SMALL = 32  # nodes, up to which the exact methods settle even many one-way rings at once
_LONG_TURNS = 10  # times the others', for Kempe changes where the exact methods have little hope

PROGRAMME, SAT_SOLVER, PACKING = "the dynamic programme", "the SAT solver", "set packing"


@dataclass(frozen=True)
class Method(Generic[T]):
    """A member of a portfolio. It drops out by returning None."""

    name: str
    run: Callable[[Budget], Work[T | None]]
    share: int = 1  # how many times as long its turns are


class Answer(NamedTuple):
    """A solution of an instance."""

    colours: Array
    method: str  # the name of the one that found it


def find_cycles(
    instance: Instance, seed: int, clock: Clock, fresh_starts: Iterator[Array] | None = None
) -> Answer:
    """Return a solution, or raise `ImpossibleError`.

    For a directed instance, `fresh_starts` is an endless supply of colours that suit the graph.
    """
    # Sorted edges make the result independent of how the graph happened to list them.
    edges = np.argsort(pair_codes(instance.order, instance.u, instance.v), kind="stable")
    reduced, states = forced.reduce(instance.restricted(edges), Budget(clock, "forced edges"))
    obstructions.check_cuts(reduced, reduced.components(np.arange(len(reduced.u))))
    open_edges = edges[states == forced.OPEN]

    if fresh_starts is not None:
        fresh_starts = (start[open_edges] for start in fresh_starts)
    methods: list[Method[Array]] = [
        _local_search(reduced, Random(seed), fresh_starts),
        Method("matching", partial(obstructions.check_factor, reduced)),
        Method(PACKING, partial(packing.solve, reduced)),
        Method(PROGRAMME, partial(programme.solve, reduced)),
        Method(SAT_SOLVER, partial(model.solve, reduced)),
    ]
    found, method = take_turns(methods, _FIRST_TURN + _TURN_PER_EDGE * len(open_edges), clock)

    colours = np.full(len(edges), FREE)
    colours[edges[states == forced.USED]] = 0
    colours[open_edges] = found
    return Answer(colours, method)


def _local_search(instance: Instance, rng: Random, fresh_starts: Iterator[Array] | None) -> Method[Array]:
    """Return the local search for undirected rings, or that for one-way rings."""
    if not instance.directed:
        return Method("local search", partial(undirected.solve, instance, rng=rng))
    is_beyond_exact_methods = instance.length > _SMALL and (instance.k > 2 or fresh_starts is not None)
    share = _LONG_TURNS if is_beyond_exact_methods else 1
    run = partial(one_way.solve, instance, rng=rng, fresh_starts=fresh_starts)
    return Method("Kempe changes", run, share)


def take_turns(methods: Sequence[Method[T]], allowed: int, clock: Clock) -> tuple[T, str]:
    """Return the first answer, and the name of its method. One of them must never drop out."""
    with ExitStack() as stack:
        running = {}
        for method in methods:
            budget = Budget(clock, method.name)
            running[method] = budget, stack.enter_context(closing(method.run(budget)))
        while True:
            for method, (budget, work) in list(running.items()):
                _LOG.debug("%s takes a turn after %d steps", method.name, budget.steps)
                try:
                    while not budget.has_spent(method.share * allowed):
                        next(work)
                except StopIteration as end:
                    if end.value is not None:
                        _LOG.debug("%s has the answer after %d steps", method.name, budget.steps)
                        return end.value, method.name
                    del running[method]
            allowed *= 2
