"""The SAT solver CaDiCaL, fed and run in short turns so that the clock and Ctrl-C are heard.

Nothing else imports python-sat. It does not survive an interrupt while it makes, runs or frees
a solver, so during each of these Ctrl-C is put off.
"""

import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays import Array, chunks
from nx_ejnet.budget import Budget
from nx_ejnet.interrupts import interrupts_deferred
from nx_ejnet.search.instance import Work

_FEW = 8  # up to this many literals, listing subsets takes fewer clauses than a counter
# A turn limits conflicts, and not CaDiCaL's pauses to simplify the clauses, which also hold the GIL.
_MEDIUM = 10_000  # variables; from here a pause to eliminate variables would take seconds
_LARGE = 30_000  # and from here any other would
_TRUE = 1  # a variable that always holds


class Solver:
    """Clauses and their solutions, for about `size` variables. Use it in a ``with`` block.

    As usual, a *literal* is a variable's number, or the negative of that for its negation.
    """

    def __init__(self, budget: Budget, size: int = 0) -> None:
        from pysat.solvers import Cadical195

        self.budget = budget
        self.last_variable = _TRUE
        self.steps_counted = 0  # of the engine's work so far
        with interrupts_deferred():
            self.engine: Any = Cadical195()
            self.engine.configure({"elim": int(size < _MEDIUM), "inprocessing": int(size < _LARGE)})
            self.engine.add_clause([_TRUE])
            # On the main thread python-sat would answer Ctrl-C by jumping out of the solver and
            # leaving its own signal handler behind. Elsewhere it leaves signals alone.
            on_main_thread = threading.current_thread() is threading.main_thread()
            self.worker = ThreadPoolExecutor(max_workers=1) if on_main_thread else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # Both objects run Python code as they are dropped, which would swallow an interrupt.
        with interrupts_deferred():
            if self.worker:
                self.worker.shutdown()
            try:
                self.engine.delete()
            finally:
                # python-sat frees its solver before it forgets it. After any exception in between,
                # it would free it again.
                self.engine.cadical = None
            self.engine = self.worker = None

    def variables(self, *shape: int) -> Array:
        """Return an array of new variables."""
        new = self.last_variable + 1 + np.arange(np.prod(shape)).reshape(shape)
        self.last_variable += new.size
        return new

    def add(self, clauses: list[list[int]]) -> None:
        """Require one literal of each clause to hold."""
        self.engine.append_formula(clauses)
        self.budget.spend(2 * len(clauses))

    def add_array(self, clauses: Array) -> Work[None]:
        """Do the same for the clauses along the last axis of an array."""
        rows = clauses.reshape(-1, clauses.shape[-1])
        for chunk in chunks(len(rows)):
            self.add(rows[chunk].tolist())
            yield

    def require_count(self, literals: Array, least: int, most: int) -> Work[None]:
        """Require from `least` to `most` literals to hold in each row of a (rows, width) array."""
        width = literals.shape[1]
        if least > width:
            self.add([[-_TRUE]])
        elif width <= _FEW:
            # The binomial encoding: no set may be all false, or all true, that is too large for that.
            yield from self.add_array(literals[:, _subsets(width, width + 1 - least)])
            yield from self.add_array(-literals[:, _subsets(width, most + 1)])
        else:
            yield from self._add_counter(literals, least, most)

    def _add_counter(self, literals: Array, least: int, most: int) -> Work[None]:
        """Add the sequential counter encoding of `require_count`."""
        rows, width = literals.shape
        # at_least[row, i, j] says that j or more of the first i literals hold.
        # For j = most + 1 that is never so.
        at_least = np.full((rows, width + 1, most + 2), -_TRUE)
        at_least[:, :, 0] = _TRUE
        at_least[:, 1:, 1:-1] = self.variables(rows, width, most)

        # The clauses say: now = before or (one_less and literal).
        now = at_least[:, 1:, 1:]
        before = at_least[:, :-1, 1:]
        one_less = at_least[:, :-1, :-1]
        literal = np.broadcast_to(literals[:, :, None], now.shape)
        definition = [
            (-before, now),  # a count that was reached stays so
            (-one_less, -literal, now),  # a literal that holds adds one
            (-now, before, literal),  # nothing else does
            (-now, one_less),  # and it adds no more than one
        ]
        for clause in definition:
            clauses = np.stack(clause, axis=-1)
            is_open = (clauses != _TRUE).all(axis=-1)
            yield from self.add_array(clauses[is_open])
        yield from self.add_array(at_least[:, -1, least, None])

    def prefer(self, literals: Array) -> None:
        """Try these literals first."""
        self.engine.set_phases(literals.ravel().tolist())

    def solve(self, variables: Array, assumed: Sequence[int] = ()) -> Work[Array | None]:
        """Return the values of some variables in a solution with the `assumed` literals, or else None."""
        satisfiable = None
        while satisfiable is None:
            satisfiable = self._take_turn(assumed)
            yield
        if not satisfiable:
            return None
        literals = np.array(self.engine.get_model())
        return np.asarray(literals[variables - 1] > 0)

    def _take_turn(self, assumed: Sequence[int]) -> bool | None:
        """Run for a few conflicts, since CaDiCaL cannot be interrupted. Return None if that is too few."""
        # On a large model each conflict takes longer.
        self.engine.conf_budget(10 + 200_000 // (100 + self.last_variable // 50))
        satisfiable: bool | None
        if self.worker:
            with interrupts_deferred():
                satisfiable = self.worker.submit(self.engine.solve_limited, assumed).result()
        else:
            satisfiable = self.engine.solve_limited(assumed)

        statistics = self.engine.accum_stats()
        steps = statistics["propagations"] // 8 + 15 * statistics["conflicts"]
        new_steps, self.steps_counted = steps - self.steps_counted, steps
        self.budget.spend(300 + self.last_variable // 4 + new_steps)
        return None if satisfiable is None else bool(satisfiable)

    def core(self) -> list[int]:
        """Return assumed literals of which one must fail, after `solve` found nothing. There may be none."""
        return self.engine.get_core() or []


@cache
def _subsets(width: int, size: int) -> Array:
    subsets = list(combinations(range(width), size))
    return np.array(subsets, dtype=np.int64).reshape(-1, size)
