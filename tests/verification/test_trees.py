"""The checker's quick ways to say yes, which must never say it wrongly."""

from collections import Counter
from random import Random

import numpy as np

from nx_ejnet.verification import tree_checks
from nx_ejnet.verification.tree_checks import _are_opposed
from tests import tree_oracle


def test_arcs_are_counted_across_the_cuts_between_parts(monkeypatch):
    monkeypatch.setattr(tree_checks, "CHUNK", 3)
    rng, verdicts = Random(0), Counter()
    for _ in range(300):
        offered = rng.choices(range(8), k=rng.randint(0, 20))
        wanted = rng.sample(offered, rng.randint(0, len(offered))) + rng.choices(
            range(9), k=rng.randint(0, 2)
        )
        verdict = tree_checks._is_among(np.sort(wanted), np.sort(offered))
        assert verdict == (Counter(wanted) <= Counter(offered))
        verdicts[verdict] += 1
    assert min(verdicts[False], verdicts[True]) > 50


def random_parents(rng, order):
    nodes = [0, *rng.sample(range(1, order), order - 1)]
    return {node: rng.choice(nodes[:place]) for place, node in enumerate(nodes) if node}


def test_opposed_trees_are_independent():
    rng, verdicts = Random(0), Counter()
    for _ in range(300):
        pair = random_parents(rng, 6), random_parents(rng, 6)
        verdict = _are_opposed(*(np.array([parents.get(node, 0) for node in range(6)]) for parents in pair))
        for node in range(1, 6) if verdict else ():
            first, second = (tree_oracle.path_to(parents, 0, node) for parents in pair)
            assert set(first) & set(second) == {0, node}
        verdicts[verdict] += 1
    assert min(verdicts[False], verdicts[True]) > 50
