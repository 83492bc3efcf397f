import io
import json
import pickle

import networkx as nx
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
    assert "pass capacity" in str(check(graph, table))
    with pytest.raises(ej.InvalidInputError, match="no rates"):
        check(graph, {name: table[name] for name in table if name != "rate"}, capacity="bw")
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
    assert kinds(ej.verify(graph, result.to_table(), capacity="bw")) == {"overloaded-edge"}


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
    report = str(ej.verify(graph, table, capacity="bw"))
    assert "5 are overloaded in all" in report
    assert "directed=True" in report


def test_each_checker_sends_the_other_kind_of_table_to_the_other():
    graph = machine()
    with pytest.raises(ej.InvalidInputError, match="by verify_trees"):
        ej.verify(graph, ej.broadcast_trees(graph, "a").to_table())
    with pytest.raises(ej.InvalidInputError, match=r"by verify\."):
        ej.verify_trees(graph, ej.decompose(graph).to_table())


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
