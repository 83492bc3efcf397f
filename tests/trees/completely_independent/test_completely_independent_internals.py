import nx_ejnet as ej
from tests.step_clock import count_steps


def test_a_lattice_is_recognised_again_if_the_first_number_had_too_little_time_for_that(monkeypatch):
    clock = count_steps(monkeypatch)
    graph = ej.lattice_graph([7, 8, 9], cycles=False)
    assert ej.completely_independent_trees(graph, 2, time_limit=None).algorithm == "stripes"
    trees = ej.completely_independent_trees(graph, "max", time_limit=3 * clock.now)
    assert (len(trees.parents), trees.algorithm) == (2, "stripes")
