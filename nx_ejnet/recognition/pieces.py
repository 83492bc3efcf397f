"""The direction of every dart of any piece of a lattice, by constraint propagation on its parallel classes.

A *parallel class* is a set of darts that squares show to point the same way. On a square torus, one class
holds all the darts that cross from one column to the next. A dart on no square is a class by itself.

The directions are named after the slots of one node that has all its links, the *root*. At first each other
class may have any. Two rules rule directions out, and a class that has one left takes it.

1. The darts at one node all point different ways.
2. A dart cannot point at a place where another node than its head lies.

Nothing is assumed about what is missing. The rules may leave a tie, as for a node that hangs by one link
beside two vacant places. Then one direction is tried, and the search backtracks if that does not fit.
"""

import copy
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, count, islice
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, distinct, grouped, spans
from nx_ejnet.calls.budget import Budget
from nx_ejnet.errors import NotATorusError
from nx_ejnet.recognition.development import NOBODY, UNKNOWN, Development, develop, step_vectors
from nx_ejnet.recognition.squares import UNLIKE, Adjacency, not_a_lattice

# A *start* is a root with its opposite slots paired up, and a search from it takes *rounds*: passes over
# the graph. A large graph gets few, so that the time stays linear.
_ROUNDS = 16  # which place all but a few pieces in a thousand
_MORE_ROUNDS, _SMALL = 300, 500  # for a graph of up to so many nodes, and fewer in proportion beyond
_ROUNDS_PER_START = 8  # fresh starts are fewer than rounds, since a graph that is no lattice fails them all
_DOUBT = 0.3  # the chance that a later start distrusts what the squares suggest of a class, or of two links
_MOSTLY = 0.9  # of a class's darts; damage makes some look as if they lay on a straight line


def develop_piece(graph: Adjacency, budget: Budget, *, thorough: bool) -> Development:
    """Develop a connected graph, or raise `NotATorusError`."""
    all_squares = _ParallelClasses(graph, graph.squares(budget))
    rounds = _ROUNDS
    if thorough:
        rounds += _MORE_ROUNDS * _SMALL // max(graph.order, _SMALL)
    # Only damage can mislead a start, so a regular graph needs no second one.
    is_regular = graph.is_link.all()
    starts = islice(_starts(all_squares, budget), 1 if is_regular else rounds // _ROUNDS_PER_START)
    searches = map(_backtracking, starts)
    outcomes = chain.from_iterable(searches)  # one for each round, search after search
    for development in islice(outcomes, rounds):
        if development:
            return development
    raise not_a_lattice(UNLIKE)


class _ParallelClasses:
    """The classes of a graph's darts, by some of its (2, 2, n) `squares`.

    A torus that is four nodes wide has lines a b c d that close after four links, and so look like squares.
    Mostly they may count as squares: ab is then parallel to dc, and bc to ad, as if there were two axes of
    length 2. That fails if the torus is twisted by one, as here:

        b  c  d  a     the top row is the bottom row again, shifted by one node
        |  |  |  |
        .  .  .  .
        |  |  |  |
        a  b  c  d     so true squares lead up from ab to bc, and the two axes become one

    Such a line is called *turned*. It shows as a square whose two axes are the same.
    """

    def __init__(self, graph: Adjacency, squares: Array) -> None:
        self.graph = graph
        self.squares = squares
        sides, opposite_sides = squares[:, 0].ravel(), squares[:, 1].ravel()
        first = np.append(sides, graph.reverse[sides])
        second = np.append(opposite_sides, graph.reverse[opposite_sides])
        self.of_dart = components(graph.neighbours.size, first, second)
        self.count = int(self.of_dart.max()) + 1
        self.darts, self.bounds = grouped(self.of_dart, self.count)  # class by class
        self.reverse = np.empty(self.count, dtype=np.int64)
        self.reverse[self.of_dart] = self.of_dart[graph.reverse]

        # A class and its reverse lie on one axis. The two axes of a square *cross*.
        self.axis = np.minimum(np.arange(self.count), self.reverse)
        self.crossings = self.axis[self.of_dart[squares[:, 0]]]  # (2, squares)
        square_sides = np.bincount(squares.ravel(), minlength=graph.neighbours.size)
        self.squares_on = (square_sides + square_sides[graph.reverse]).reshape(graph.neighbours.shape)

    def best_roots(self) -> Array:
        """Return the nodes that have all their links, those on the most squares first."""
        nodes = np.flatnonzero(self.graph.is_link[:, -1])
        squares_at = self.squares_on[nodes].sum(axis=1)
        return nodes[np.argsort(-squares_at, kind="stable")]

    def may_be_opposite(self, node: int) -> Array:
        """Return whether each two slots of a node are on axes that never cross."""
        degree = self.graph.degree
        axes = self.axis[self.of_dart[node * degree : (node + 1) * degree]]
        is_near = np.isin(self.crossings, axes).all(axis=0)
        are_apart = ~np.eye(degree, dtype=bool)
        ones, others = self.crossings[:, is_near].tolist()
        for one, other in set(zip(ones, others, strict=True)):
            are_apart[np.ix_(axes == one, axes == other)] = False
        return np.asarray(are_apart & are_apart.T)

    def without_turned_lines(self) -> "_ParallelClasses":
        """Return the classes without the squares whose axis crosses itself. Those are lines of four."""
        return self._without(self.crossings[0] == self.crossings[1])

    def without_possible_lines(self, is_suspect: Array) -> "_ParallelClasses":
        """Return the classes without any square that may be a line of four, in case damage hides the turn.

        In 2D, a dart on a long line lies on 2 squares, and its tail has 3 other links: it shares no square
        with the one behind it. On a line of four, the line itself is a third square. Classes that
        `is_suspect` count as lines of four too.
        """
        other_links = self.graph.is_link.sum(axis=1, keepdims=True) - 1
        is_on_long_line = (self.squares_on < other_links).ravel()  # by dart
        share_on_long_lines = np.bincount(self.of_dart, is_on_long_line) / np.diff(self.bounds)  # by class
        is_long = (share_on_long_lines >= _MOSTLY) & ~is_suspect
        has_long_side = is_long[self.crossings].any(axis=0)  # by square
        return self._without(np.asarray(~has_long_side))

    def _without(self, is_dropped: Array) -> "_ParallelClasses":
        if not is_dropped.any():
            return self
        return _ParallelClasses(self.graph, self.squares[:, :, ~is_dropped])


def _starts(all_squares: _ParallelClasses, budget: Budget) -> Iterator["_Directions"]:
    """Yield states to search from, at one root after another.

    Damage can hide that a square is a line of four. It can also take all the squares between two links
    of the root, which then seem to be opposite. So the starts trust less and less:

        start    root         squares                            random doubt
        0        the best     all but the turned lines           no
        1        the best     none that may be a line of four    no
        2, 3     the next     as 0 and 1                         yes, and so on
    """
    rng = np.random.default_rng(0)
    trusted = all_squares.without_turned_lines()
    for rank in count():
        doubt = _DOUBT if rank else 0
        for is_wary in False, True:
            classes = trusted
            if is_wary:
                classes = all_squares.without_possible_lines(rng.random(all_squares.count) < doubt)
            roots = classes.best_roots()
            root = int(roots[rank % len(roots)])
            may_pair = np.triu(classes.may_be_opposite(root))
            may_pair &= rng.random(may_pair.shape) >= doubt
            yield _Directions(classes, root, _paired(may_pair | may_pair.T, rng), budget)


def _backtracking(first: "_Directions") -> Iterator[Development | None]:
    """Search depth first. After each round yield None, or the development once it is complete.

    Ties that lie apart are broken together, to save rounds. If that fails, half as many are tried.
    """
    states = [(first, first.graph.order)]  # each with the number of ties to break at once
    while states:
        state, at_once = states.pop()
        with suppress(NotATorusError):
            state.propagate()
            development = state.developed()
            if state.is_complete():
                yield development
                return
            if not state.rule_out_by_place(development):
                classes, directions = state.likeliest(development, at_once)
                # If one guess fails, it is ruled out. If several do, none is known to be the wrong one.
                otherwise = state.copy()
                if len(classes) == 1:
                    otherwise.rule_out(classes, directions)
                states.append((otherwise, max(len(classes) // 2, 1)))
                state.keep_only(classes, directions[:, None] == np.arange(state.graph.degree))
            states.append((state, at_once))  # on top, so it goes on first
        yield None


def _paired(may_pair: Array, rng: np.random.Generator) -> list[int]:
    """Return the opposite of each of the root's slots. One that is left alone is its own: a side of 2."""
    slots = range(len(may_pair))
    opposite = list(slots)
    choices = may_pair.sum(axis=1)
    for slot in sorted(slots, key=lambda slot: (choices[slot], rng.random())):
        others = [other for other in slots if may_pair[slot, other] and opposite[other] == other]
        if others and opposite[slot] == slot:
            other = int(rng.choice(others))
            opposite[slot], opposite[other] = other, slot
    return opposite


class _Directions:
    """The directions that each class may still have. A contradiction raises `NotATorusError`."""

    def __init__(self, classes: _ParallelClasses, root: int, opposite: list[int], budget: Budget) -> None:
        self.classes = classes
        self.graph = graph = classes.graph
        self.root = root
        self.opposite = opposite
        self.steps = step_vectors(opposite)[:, :, None]  # (directions, axes, 1)
        self.budget = budget
        self.class_at = classes.of_dart.reshape(graph.neighbours.shape)

        self.direction = np.full(classes.count, UNKNOWN, dtype=np.int8)
        self.is_undecided = np.zeros(classes.count, dtype=bool)  # it has darts, and no direction yet
        self.is_undecided[self.class_at[graph.is_link]] = True
        self.is_possible = np.ones((classes.count, graph.degree), dtype=bool)
        # Where `propagate` begins: the root's classes, and later the undecided ones at placed nodes.
        # Ties are broken among those too, so no other class loses a direction between two calls.
        self.frontier = self.class_at[root]
        self.keep_only(self.frontier, np.eye(graph.degree, dtype=bool))

    def copy(self) -> Self:
        """Return a state to come back to."""
        saved = copy.copy(self)
        saved.direction = self.direction.copy()
        saved.is_undecided = self.is_undecided.copy()
        saved.is_possible = self.is_possible.copy()
        return saved

    def is_complete(self) -> bool:
        """Return whether every dart has a direction."""
        return not self.is_undecided.any()

    def propagate(self) -> None:
        """Fix each class that has one direction left, and apply the first rule, until none has."""
        classes, changed = self.classes, self.frontier
        while True:
            changed = changed[self.is_undecided[changed]]
            changed = distinct(np.append(changed, classes.reverse[changed]))
            choices = self.is_possible[changed].sum(axis=1)
            if not choices.all():
                raise not_a_lattice(UNLIKE)
            fixed = changed[choices == 1]
            if not len(fixed):
                return
            self.direction[fixed] = self.is_possible[fixed].argmax(axis=1)
            self.is_undecided[fixed] = False

            darts = classes.darts[spans(classes.bounds[fixed], classes.bounds[fixed + 1])]
            taken = self.direction[classes.of_dart[darts]]
            at_same_nodes = self.class_at[darts // self.graph.degree]  # (darts, degree)
            self.rule_out(at_same_nodes, taken[:, None])
            changed = at_same_nodes.ravel()
            self.budget.spend(0)

    def developed(self) -> Development:
        """Return the places of the nodes that the directions so far lead to."""
        directions = self.direction[self.class_at]
        development = develop(self.graph.neighbours, directions, self.opposite, self.root, self.budget)
        development.require_distinct_points()
        return development

    def rule_out_by_place(self, development: Development) -> bool:
        """Apply the second rule, and return whether some class has one direction left, or none."""
        darts, tails, heads = self._undecided_darts(development)
        points = development.points[:, tails]
        occupants = np.column_stack([development.node_at(points + step) for step in self.steps])
        # A dart that finds its head in no direction leads to a vacant place: a new node, or a new period.
        finds_head = occupants == heads[:, None]
        is_allowed = np.where(finds_head.any(axis=1, keepdims=True), finds_head, occupants == NOBODY)
        self.frontier = self.classes.of_dart[darts]
        self.keep_only(self.frontier, is_allowed)
        return bool(self.is_possible[self.frontier].sum(axis=1).min() <= 1)

    def likeliest(self, development: Development, most: int) -> tuple[Array, Array]:
        """Return up to `most` classes that are tied, and the direction to try for each.

        There is one dart into each group of nodes without a place, or else any one.
        """
        graph, is_placed = self.graph, development.is_placed
        darts, tails, heads = self._undecided_darts(development)
        strays, slots = np.nonzero(~is_placed[:, None] & ~is_placed[graph.neighbours])
        group_of = components(graph.order, strays, graph.neighbours[strays, slots])
        into_groups = np.flatnonzero(~is_placed[heads]).tolist()
        one_for_each = {group_of[heads[i]]: i for i in into_groups}
        chosen = list(one_for_each.values())[:most] or [0]
        classes = self.classes.of_dart[darts[chosen]]

        # A hole is a likelier place for a node than the space outside an open side.
        nodes_beside = np.zeros((len(chosen), graph.degree))
        for direction, step in enumerate(self.steps):
            targets = development.points[:, tails[chosen]] + step
            for onward in self.steps:
                nodes_beside[:, direction] += development.node_at(targets + onward) != NOBODY
        nodes_beside[~self.is_possible[classes]] = -1
        return classes, nodes_beside.argmax(axis=1)

    def _undecided_darts(self, development: Development) -> tuple[Array, Array, Array]:
        """Return the darts without a direction that leave a placed node, their tails and their heads."""
        darts = np.flatnonzero(self.is_undecided[self.class_at] & development.is_placed[:, None])
        return darts, darts // self.graph.degree, self.graph.neighbours.ravel()[darts]

    def keep_only(self, classes: Array, is_allowed: Array) -> None:
        """Take from some classes the directions that a (classes, directions) array does not allow."""
        rows, directions = np.nonzero(~is_allowed)
        self.rule_out(classes[rows], directions)

    def rule_out(self, classes: Array, directions: Array) -> None:
        """Take directions from some classes, and the opposite ones from their reverses."""
        self.is_possible[classes, directions] = False
        reverses = self.classes.reverse[classes]
        self.is_possible[reverses, np.take(self.opposite, directions)] = False
