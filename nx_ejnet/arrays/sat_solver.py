"""The SAT solver CaDiCaL, fed and run in short turns so that the clock and Ctrl-C are heard.

Nothing else imports python-sat, and this goes past its classes to `pysolvers`, the private C module
beneath them. On the main thread those classes swap the handler of Ctrl-C for one that jumps out of the
solver. They also free the solver in ``__del__``, where any handler's exception is lost. The C functions
do neither, and a signal simply waits until one returns.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks
from nx_ejnet.calls.budget import Budget, Work

_FEW = 8  # up to this many literals, listing subsets takes fewer clauses than a counter
# A turn limits conflicts, and not CaDiCaL's pauses to simplify the clauses, which also hold the GIL.
_MEDIUM = 10_000  # variables; from here a pause to eliminate variables would take seconds
_LARGE = 30_000  # and from here any other would
_TRUE = 1  # a variable that always holds
_LEAVE_SIGNALS = 0  # python-sat's flag "this is the main thread", without which it installs no handler
_SATISFIABLE, _UNDECIDED = 1, 0  # the outcomes of a turn; the third is -1


class Solver:
    """Clauses and their solutions, for about `size` variables. Use it in a ``with`` block.

    As usual, a *literal* is a variable's number, or the negative of that for its negation.
    """

    def __init__(self, budget: Budget, size: int = 0) -> None:
        import pysolvers

        self.budget = budget
        self.last_variable = _TRUE
        self.steps_counted = 0  # of the engine's work so far
        self.assumed: list[int] = []  # in the last call of `solve`
        self.library: Any = pysolvers
        self.engine = self.library.cadical195_new()  # a bare pointer
        self._set_option("elim", size < _MEDIUM)
        self._set_option("inprocessing", size < _LARGE)
        self.library.cadical195_add_cl(self.engine, [_TRUE])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # Forget the pointer first, so that no exception can leave one to memory that was freed.
        engine = self.engine
        del self.engine
        self.library.cadical195_del(engine, None)  # None: there is no file of proofs

    def _set_option(self, name: str, is_on: bool) -> None:
        self.library.cadical195_set(self.engine, name, int(is_on))

    def variables(self, *shape: int) -> Array:
        """Return an array of new variables."""
        new = self.last_variable + 1 + np.arange(np.prod(shape)).reshape(shape)
        self.last_variable += new.size
        return new

    def add(self, clauses: list[list[int]]) -> None:
        """Require one literal of each clause to hold."""
        for clause in clauses:
            self.library.cadical195_add_cl(self.engine, clause)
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
        self._set_option("lucky", False)  # or CaDiCaL would first try all true, all false and the like
        self.library.cadical195_setphases(self.engine, literals.ravel().tolist())

    def solve(self, variables: Array, assumed: Sequence[int] = ()) -> Work[Array | None]:
        """Return the values of some variables in a solution with the `assumed` literals, or else None."""
        self.assumed = list(assumed)
        outcome = _UNDECIDED
        while outcome == _UNDECIDED:
            outcome = self._take_turn()
            yield
        if outcome != _SATISFIABLE:
            return None
        literals = np.array(self.library.cadical195_model(self.engine))
        return np.asarray(literals[variables - 1] > 0)

    def _take_turn(self) -> int:
        """Run for a few conflicts, since CaDiCaL cannot be interrupted, and return the outcome."""
        conflicts = 10 + 200_000 // (100 + self.last_variable // 50)  # on a large model each takes longer
        self.library.cadical195_cbudget(self.engine, conflicts)
        outcome: int = self.library.cadical195_solve_lim(self.engine, self.assumed, _LEAVE_SIGNALS)

        statistics = self.library.cadical195_acc_stats(self.engine)
        steps = statistics["propagations"] // 8 + 15 * statistics["conflicts"]
        new_steps, self.steps_counted = steps - self.steps_counted, steps
        self.budget.spend(300 + self.last_variable // 4 + new_steps)
        return outcome

    def core(self) -> list[int]:
        """Return assumed literals of which one must fail. There may be none.

        Call it only straight after `solve` found nothing: in any other state CaDiCaL aborts the process.
        """
        return self.library.cadical195_core(self.engine, self.assumed) or []


@cache
def _subsets(width: int, size: int) -> Array:
    subsets = list(combinations(range(width), size))
    return np.array(subsets, dtype=np.int64).reshape(-1, size)
