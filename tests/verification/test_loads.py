import io
import json
import pickle
from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_ejnet as ej

FINDERS = {
    "rings": (lambda graph: ej.decompose(graph, capacity="bw"), ej.verify),
    "trees": (lambda graph: ej.broadcast_trees(graph, "a", capacity="bw"), ej.verify_trees),
}
SAVED = {
    "dict": dict,
    "JSON": lambda table: json.loads(json.dumps(table)),
    "shuffled": lambda table: pd.DataFrame(table).sample(frac=1, random_state=0),
    "CSV": lambda table: pd.read_csv(io.StringIO(pd.DataFrame(table).to_csv(index=False))),
    "spreadsheet": lambda table: pl.read_csv(pd.DataFrame(table).to_csv(float_format="%.15g").encode()),
}
both_finders = pytest.mark.parametrize(("find", "check"), FINDERS.values(), ids=FINDERS)


def machine(kind=nx.Graph):
    graph = kind(nx.complete_graph("abcd"))
    nx.set_edge_attributes(graph, 2 / 3, "bw")
    graph.add_edge("a", "b", bw=1 / 3)  # in a multigraph, a second cable
    return graph


def without(table, *headings):
    return {heading: cells for heading, cells in table.items() if heading not in headings}


def kinds(report):
    return {problem.kind for problem in report.problems}


@both_finders
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_link_that_has_slowed_is_overloaded(find, check, kind, save):
    graph = machine(kind)
    result = find(graph)
    table = save(result.to_table())
    assert check(graph, result)
    assert check(graph, table, capacity="bw")

    slowed = ("a", "c", 0) if graph.is_multigraph() else ("a", "c")
    graph.edges[slowed]["bw"] *= 1 - 1e-9
    for report in check(graph, result), check(graph, table, capacity="bw"):
        assert [(problem.kind, problem.witness) for problem in report.problems] == [
            ("overloaded-edge", ("a", "c"))
        ]


@both_finders
def test_a_raised_rate_overloads(find, check):
    graph = machine()
    table = find(graph).to_table()
    table["rate"] = [1.001 * rate for rate in table["rate"]]
    assert kinds(check(graph, table, capacity="bw")) == {"overloaded-edge"}


@both_finders
def test_loads_do_not_hide_a_missing_row(find, check):
    graph = machine()
    table = {name: column[1:] for name, column in find(graph).to_table().items()}
    assert not check(graph, table, capacity="bw")


@both_finders
def test_parallel_cables_are_loaded_by_key(find, check):
    graph = machine(nx.MultiGraph)
    graph.edges["a", "b", 0]["bw"] = 1 / 3
    table = find(graph).to_table()
    assert check(graph, {name: table[name] for name in table if name != "key"}, capacity="bw")
    assert kinds(check(graph, table | {"key": [0] * len(table["key"])}, capacity="bw")) == {"overloaded-edge"}
    assert kinds(check(graph, table | {"key": [7] * len(table["key"])}, capacity="bw")) == {"missing-edge"}


@both_finders
def test_a_table_and_a_capacity_need_each_other(find, check):
    graph = machine()
    table = find(graph).to_table()
    assert check(graph, table)
    assert check(graph, without(table, "kind", "capacity"), capacity="bw")
    with pytest.raises(ej.InvalidInputError, match="Name that edge attribute as `capacity`"):
        check(graph, without(table, "kind", "capacity"))
    for lost in "rate", "capacity":
        with pytest.raises(ej.InvalidInputError, match=f"needs one '{lost}'"):
            check(graph, without(table, lost))
    with pytest.raises(ej.InvalidInputError, match="no rates"):
        check(graph, without(table, "rate", "capacity"), capacity="bw")
    with pytest.raises(ej.InvalidInputError, match="'rate'"):
        check(graph, table | {"rate": [-1, *table["rate"][1:]]}, capacity="bw")


@both_finders
def test_a_result_keeps_its_rate_in_a_pickle(find, check):
    graph = machine()
    result = find(graph)
    loaded = pickle.loads(pickle.dumps(result))
    assert (loaded.to_table(), loaded.bandwidth_bound) == (result.to_table(), result.bandwidth_bound)
    assert check(graph, loaded)


def test_one_way_rings_load_each_direction_apart():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 5, "bw")
    result = ej.decompose(graph, capacity="bw", directed=True)
    assert result.bandwidth == 10
    assert ej.verify(graph, result.to_table(), capacity="bw", directed=True)
    assert kinds(ej.verify(graph, without(result.to_table(), "kind"), capacity="bw")) == {"overloaded-edge"}


def test_only_rings_that_share_no_link_can_be_marks():
    graph = machine()
    result = ej.decompose(graph, capacity="bw")
    for rings in result, result.to_table():
        with pytest.raises(ej.InvalidInputError, match="to_table"):
            ej.annotate(graph, rings)
    assert not nx.get_edge_attributes(graph, "cycle")
    ej.annotate(graph, ej.decompose(graph, 1, capacity="bw"))
    assert ej.verify(graph, complete=False)


def test_a_report_counts_the_overloads_and_suspects_the_direction():
    graph = machine()
    table = ej.decompose(graph, capacity="bw", directed=True).to_table()
    report = str(ej.verify(graph, without(table, "kind"), capacity="bw"))
    assert "5 are overloaded in all" in report
    assert "directed=True" in report


@both_finders
def test_one_row_cannot_understate_a_rate(find, check):
    graph = machine()
    table = find(graph).to_table()
    table["rate"][1] /= 2
    with pytest.raises(ej.InvalidInputError, match="other rows of its ring or tree"):
        check(graph, table, capacity="bw")


def test_the_tree_of_one_node_loads_nothing():
    graph = nx.empty_graph("a")
    assert ej.verify_trees(graph, ej.broadcast_trees(graph, "a", capacity="bw"))


def two_nodes(*capacities):
    return nx.MultiGraph([("a", "b", {"bw": capacity}) for capacity in capacities])


def rings_of_two(rates, **columns):
    count = len(rates)
    return {
        "source": ["a", "b"] * count,
        "target": ["b", "a"] * count,
        "cycle": [ring for ring in range(count) for _ in "ab"],
        "position": [0, 1] * count,
        "rate": [rate for rate in rates for _ in "ab"],
    } | columns


def test_a_ring_of_two_nodes_needs_two_links():
    graph = two_nodes(10, 1)
    assert kinds(ej.verify(graph, rings_of_two([5]), capacity="bw")) == {"overloaded-edge"}
    assert kinds(ej.verify(graph, rings_of_two([5], key=[0, 0]), capacity="bw")) == {"shared-edge"}
    assert ej.verify(graph, rings_of_two([1]), capacity="bw")


def test_a_stray_column_of_trees_does_not_split_a_ring():
    graph = nx.Graph([(0, 1, {"bw": 1}), (1, 2, {"bw": 10}), (2, 0, {"bw": 10})])
    ring = {"source": [0, 1, 2], "target": [1, 2, 0], "cycle": [0] * 3, "position": [0, 1, 2]}
    with pytest.raises(ej.InvalidInputError, match="other rows of its ring"):
        ej.verify(graph, ring | {"rate": [1, 10, 10], "tree": [0, 1, 2]}, capacity="bw")
    assert ej.get_decomposition(graph, ring | {"rate": ["a column", "of my", "own"]}).cycles == [[0, 1, 2]]


@pytest.mark.parametrize("capacity", [20, 2e-3, 2e-9, 2e-20, 2e20, 2e-290])
def test_rates_that_json_has_rounded_up(capacity):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, capacity, "bw")
    saved = json.loads(pd.DataFrame(ej.decompose(graph, 3, capacity="bw").to_table()).to_json())
    assert saved["rate"]["0"] > capacity / 3
    assert ej.verify(graph, saved, capacity="bw")
    nx.set_edge_attributes(graph, 0.9 * capacity, "bw")
    assert kinds(ej.verify(graph, saved, capacity="bw")) == {"overloaded-edge"}


def test_a_rate_with_more_decimals_than_json_keeps_gets_no_allowance():
    assert not ej.verify(two_nodes(1e-12, 1e-12), rings_of_two([2e-12]), capacity="bw")


def verdict(check, graph, table):
    try:
        return bool(check(graph, table, capacity="bw"))
    except ej.InvalidInputError as refusal:
        return "ask" if "'key'" in str(refusal) else refusal


@pytest.mark.parametrize("links_of_each", [1, 2], ids=["trees", "rings"])
def test_steps_without_keys_are_judged_as_by_trying_every_way(links_of_each):
    rng = Random(0)
    cases = [([4, 3], [3, 2, 2])]
    cases += [(rng.choices(range(1, 9), k=3), rng.choices(range(1, 5), k=3)) for _ in range(60)]
    cases += [(rng.choices(range(1, 9), k=3), [2] * rng.randint(2, 5)) for _ in range(20)]
    seen = set()
    for capacities, rates in cases:
        choices = list(combinations(range(len(capacities)), links_of_each))
        fits = any(
            all(
                sum(rate for rate, links in zip(rates, way, strict=True) if link in links) <= capacity
                for link, capacity in enumerate(capacities)
            )
            for way in product(choices, repeat=len(rates))
        )
        count = len(rates)
        trees = {"source": ["a"] * count, "target": ["b"] * count, "tree": range(count), "rate": rates}
        check, table = (ej.verify_trees, trees) if links_of_each == 1 else (ej.verify, rings_of_two(rates))
        said = verdict(check, two_nodes(*capacities), table)
        assert said == fits or (said == "ask" and len(set(rates)) > 1)
        seen.add(said)
    assert seen == {True, False, "ask"}


def test_a_result_is_checked_on_its_matrix_as_it_was_found():
    matrix = np.array([[900, 25, 25], [25, 900, 50], [25, 50, 900]])
    rings = ej.decompose(matrix, 1, capacity="weight")
    assert ej.verify(matrix, rings)
    assert ej.verify(matrix, rings.to_table(), capacity="weight")
    assert ej.get_decomposition(matrix, rings).bandwidth == 25
    assert ej.verify_trees(matrix, ej.broadcast_trees(matrix, 0, capacity="weight"))


@pytest.mark.parametrize("rate", [5e-324, 1e-320, 1e-300])
def test_a_rate_may_be_as_small_as_any_float(rate):
    graph = machine()
    table = pd.DataFrame(ej.decompose(graph).to_table()).assign(rate=rate)
    assert ej.verify(graph, table, capacity="bw")
