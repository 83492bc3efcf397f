"""The order of the methods: stripes on a lattice, and then flows, annealing and the SAT solver in turns."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import count
from random import Random

from nx_ejnet.arrays.integers import Array, numpy_rng
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.calls.turns import SAT_SOLVER, Method, take_turns
from nx_ejnet.trees.completely_independent import annealing, bounds, model
from nx_ejnet.trees.completely_independent.parts import Partitioning

_FIRST_TURN, _TURN_PER_EDGE = 5_000, 10  # steps; they only decide how soon the exact methods get a turn
_LONG_TURNS = 8  # times the others', for the annealing, which finds nearly all that is found


def find_parts(
    question: Partitioning, stripes: Iterable[Array], root: int, seed: int, clock: Clock
) -> tuple[Array, str]:
    """Return a partition with no fault and the name of its method, or raise `TreeBoundError`."""
    budget = Budget(clock, "stripes")
    near_misses = []
    for parts in stripes:
        faults = question.faults(parts, budget).number
        if not faults:
            return parts, budget.method
        near_misses.append((faults, parts))
    near_misses.sort(key=lambda miss: miss[0])

    rng = Random(seed)
    starts = _starts(question, [parts for _, parts in near_misses], rng)
    methods: list[Method[Array]] = [
        Method("flows", partial(bounds.check_connectivity, question, root, Random(seed))),
        Method("annealing", partial(annealing.solve, question, starts, rng), _LONG_TURNS),
        Method(SAT_SOLVER, partial(model.solve, question)),
    ]
    return take_turns(methods, _FIRST_TURN + _TURN_PER_EDGE * len(question.u), clock)


def _starts(question: Partitioning, stripes: list[Array], rng: Random) -> Iterator[Array]:
    """Yield stripes while they last, each followed by random parts of equal size."""
    shuffler = numpy_rng(rng)
    for attempt in count():
        if attempt < len(stripes):
            yield stripes[attempt]
        yield shuffler.permutation(question.order) % question.k
