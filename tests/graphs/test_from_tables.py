"""Tables as databases and spreadsheets give them."""

import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest

import nx_ejnet as ej
from tests import oracle
from tests.graphs import kinds
from tests.graphs.refusals import followed, meanings, refusal

ENDS = ("source", "target")
K5 = [(u, (u + step) % 5, step - 1) for step in (1, 2) for u in range(5)]
READERS = {
    "pandas": lambda text: pd.read_csv(io.StringIO(text), skip_blank_lines=False),
    "text": lambda text: pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False),
    "polars": lambda text: pl.read_csv(text.encode()),
    "pyarrow": lambda text: pyarrow.csv.read_csv(io.BytesIO(text.encode())),
}


@pytest.mark.parametrize(
    "make",
    [
        pa.Table.from_pandas,
        pa.RecordBatch.from_pandas,
        lambda frame: {name: pa.array(frame[name]) for name in frame},
        lambda frame: pa.Table.from_pandas(frame).to_pandas(types_mapper=pd.ArrowDtype),
        lambda frame: frame,
    ],
)
def test_a_null_among_encoded_nodes(make):
    def encoded(last):
        ends = {"source": [1, 2, 3, last], "target": [2, 3, last, 1]}
        return make(pd.DataFrame({end: pd.Categorical(ends[end], categories=[1, 2, 3, 0]) for end in ends}))

    assert sorted(ej.hamiltonian_cycle(encoded(0))) == [0, 1, 2, 3]
    with pytest.raises(ej.InvalidInputError, match="a missing value"):
        ej.hamiltonian_cycle(encoded(None))


WIDE = pytest.mark.skipif(not hasattr(pl, "UInt128"), reason="this polars has no 128-bit integers")


@pytest.mark.parametrize(
    "make",
    [
        pa.record_batch,
        lambda columns: pa.table(columns).to_reader(max_chunksize=3),
        pytest.param(lambda columns: pl.DataFrame(columns).cast(pl.Int128), marks=WIDE),
        pytest.param(lambda columns: pl.DataFrame(columns).cast(pl.UInt128).to_dict(), marks=WIDE),
    ],
)
def test_batches_and_wide_integers(make):
    assert ej.verify(make(kinds.columns(K5)))
    assert oracle.are_disjoint_cycles(range(5), K5, ej.decompose(make(kinds.columns(K5))).cycles)


@WIDE
def test_nodes_past_64_bits_keep_their_values():
    nodes = [2**100 + node for node in range(3)]
    frame = pl.DataFrame({"source": nodes, "target": nodes[1:] + nodes[:1]}, dict.fromkeys(ENDS, pl.Int128))
    assert sorted(ej.hamiltonian_cycle(frame)) == nodes


@pytest.mark.parametrize("heading", ["CYCLE", "Cycle", " cycle "])
@pytest.mark.parametrize("ends", [("SOURCE", "TARGET"), ENDS])
def test_the_heading_of_the_marks(ends, heading):
    table = kinds.columns(K5, (*ends, heading))
    assert all(ej.verify(make(table)) for make in (dict, pd.DataFrame, pl.DataFrame))
    table[heading][0] = 1
    assert not ej.verify(table)
    ej.repair(table)
    assert list(table) == [*ends, heading]
    assert oracle.marks_are_hamiltonian(range(5), zip(*table.values(), strict=True), (0, 1))


def test_an_exact_heading_comes_first_and_two_near_ones_are_not_guessed_at():
    table = {"CYCLE": [0] * 10, **kinds.columns(K5)}
    assert ej.verify(table)
    assert not ej.verify(table, attr="CYCLE")
    assert "the edges have ['CYCLE', 'cycle']" in str(ej.verify(table, attr="Cycle"))
    with pytest.raises(ej.InvalidInputError, match="holds the edges"):
        ej.annotate(table, attr="Source")


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("prefix", ["", "node"])
def test_empty_rows_are_skipped(prefix, reader):
    lines = [f"{prefix}{u},{prefix}{v},{mark}" for u, v, mark in K5]
    text = "\n".join(["source,target,cycle", ",,", *lines[:5], ",,", ",,", *lines[5:], ",,", ""])
    assert str(ej.verify(READERS[reader](text))).startswith("Valid: 2 edge-disjoint Hamiltonian cycles on 5")


@pytest.mark.parametrize("make", [dict, pd.DataFrame])
def test_empty_rows_keep_their_numbers_and_get_no_mark(make):
    table = make({"source": [0, None, 0, 1, 1, 0, 0], "target": [1, None, 1, 2, 2, 2, 2]})
    result = ej.annotate(table)
    assert table["cycle"][1] is None
    assert sorted(row for edges in result.edges for *_, row in edges) == [0, 2, 3, 4, 5, 6]
    assert all(table["cycle"][row] == mark for mark in (0, 1) for *_, row in result.edges[mark])
    assert ej.verify(table)


def test_a_row_that_holds_anything_needs_its_ends():
    with pytest.raises(ej.InvalidInputError, match="a missing value"):
        ej.verify(kinds.columns([*K5, (None, None, 0)]))
    with pytest.raises(ej.InvalidInputError, match="Row 10 .* None in the column 'target'"):
        ej.verify(kinds.columns([*K5, (np.arange(2), None, None)]))


@pytest.mark.parametrize(
    ("text", "options"),
    [("source;target\n0;1\n1;2\n2;0", {"sep": ";"}), ("Links,\nsource,target\n0,1\n1,2\n2,0", {"header": 1})],
)
def test_a_file_that_was_split_wrongly(text, options):
    with pytest.raises(ej.InvalidInputError, match="separator and header row"):
        ej.decompose(pd.read_csv(io.StringIO(text)))
    assert ej.decompose(pd.read_csv(io.StringIO(text), **options)).marks == [0]


def through_csv(reader):
    return lambda table: READERS[reader](pd.DataFrame(table).to_csv(index=False))


ROUTES = {"dict": dict, "pandas": pd.DataFrame, "polars": pl.DataFrame}
ROUTES |= {f"CSV to {reader}": through_csv(reader) for reader in READERS}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("graph", "k"),
    [(nx.complete_graph(7), None), (nx.complete_graph("abcdef"), 2), (nx.grid_2d_graph(3, 4), 1)],
)
def test_a_result_as_a_table(graph, k, directed):
    result = ej.decompose(nx.relabel_nodes(graph, str), k, directed=directed)
    assert bool(result.leftover) == bool(k)
    for route in ROUTES.values():
        table = result.to_table()
        assert f"Valid: {len(result.cycles)} " in str(ej.verify(route(table), directed=directed))
        table["target"][0] = table["target"][1]
        assert not ej.verify(route(table), directed=directed)


@pytest.mark.parametrize("order", range(2, 7))
@pytest.mark.parametrize("seed", range(3))
def test_rings_that_take_parallel_links_in_opposite_directions(order, seed):
    result = ej.decompose(nx.MultiGraph(list(nx.complete_graph(order).edges) * 2), seed=seed)
    for route in ROUTES.values():
        assert f"Valid: {order - 1} edge-disjoint" in str(ej.verify(route(result.to_table())))


@pytest.mark.parametrize("position", [range(20), [0] * 20, [row // 2 % 5 for row in range(20)]])
def test_some_other_column_named_position(position):
    table = {**kinds.columns(kinds.both_ways(K5)), "position": list(position)}
    assert "Valid: 2 edge-disjoint" in str(ej.verify(table))


def test_from_a_link_table_to_a_checked_file_of_one_way_rings(tmp_path):
    machine = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 6, periodic=True))
    links = nx.to_pandas_edgelist(machine).iloc[1:]
    result = ej.decompose(ej.to_networkx(links), k="max", directed=True)
    pd.DataFrame(result.to_table()).to_csv(tmp_path / "rings.csv", index=False)
    rings = pd.read_csv(tmp_path / "rings.csv")
    assert "Valid: 3 arc-disjoint" in str(ej.verify(rings, directed=True))
    steps = list(zip(rings.source, rings.target, strict=True))
    assert len(set(steps)) == 3 * 24
    assert set(map(frozenset, steps)) <= set(map(frozenset, links.to_numpy().tolist()))

    with pytest.raises(ej.InvalidInputError, match="listed once"):
        ej.annotate(links, result)
    assert list(links) == ["source", "target"]


@pytest.mark.parametrize("make", [dict, pd.DataFrame])
def test_a_row_of_totals_is_named(make):
    table = {"Source": [*"ab", None, "c", "Total"], "Target": [*"bc", None, "a", None]}
    with pytest.raises(ej.InvalidInputError, match="Row 4 .* in the column 'Target'.*totals"):
        ej.decompose(make(table))
    with pytest.raises(ej.InvalidInputError, match="second node of edge 1 .* nan"):
        ej.decompose([(0, 1), (1, np.nan)])


def ring_table(names, last):
    """Return a ring through the names, whose last row spells the first name as `last`."""
    return {"source": names, "target": [*names[1:], last]}


@pytest.mark.parametrize(("name", "twin"), [("Z\u00fcrich", "Zu\u0308rich"), ("a", " a\t"), ("b", "b\u00a0")])
def test_spellings_that_are_tidied(name, twin):
    table = ring_table([name, "Basel", "Chur"], twin)
    assert set(ej.hamiltonian_cycle(table)) == set(ej.to_networkx(table)) == {name, "Basel", "Chur"}


@pytest.mark.parametrize("reader", READERS)
def test_a_space_after_each_comma(reader):
    table = READERS[reader]("source, target, link speed, cycle\na, b, 5, 0\nb, c, 5, 0\nc, a, 5, 0\n")
    for graph in table, ej.to_networkx(table):
        assert sorted(ej.hamiltonian_cycle(graph)) == ["a", "b", "c"]
        assert ej.verify(graph)
    assert ej.decompose(table, capacity="LinkSpeed").bandwidth == 5


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("name", "twin"),
    [("Oslo", "oslo"), ("St. Gallen", "St.\u00a0Gallen"), ("Bern", "\u200bBern"), ("Bern", "\uff22ern")],
)
def test_two_spellings_of_one_name(name, twin, reader):
    table = through_csv(reader)(ring_table([name, "Basel", "Chur"], twin))
    message = refusal(ej.hamiltonian_cycle, table)
    assert message.startswith(f"Row 2 (counting from 0) has {twin!r} in the column 'target'")
    assert refusal(ej.to_networkx, table) == message
    one, two = meanings(message, table)
    assert set(ej.hamiltonian_cycle(one)) == {name, "Basel", "Chur"}
    assert len(ej.hamiltonian_path(two)) == 4


@pytest.mark.parametrize("reader", ["pandas", "polars", "pyarrow"])
@pytest.mark.parametrize("blank", ["", ",\n"])
def test_one_name_among_numbered_nodes(reader, blank):
    table = READERS[reader](f"source,target\n1,2\n{blank}2,3\n3,hub\n1,hub\n")
    message = refusal(ej.to_networkx, table)
    assert refusal(ej.hamiltonian_cycle, table) == message
    assert sorted(ej.hamiltonian_cycle(followed(message, table))) == ["1", "2", "3", "hub"]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("row", "fault"),
    [("Source, Target", "repeats the heading"), ("\ufeffsource,target", "repeats"), ("c, ", "missing value")],
)
def test_rows_that_are_no_links(row, fault, reader):
    table = READERS[reader](f"Source, Target\na,b\n{row}\nb,c\nc,a\n")
    for function in ej.hamiltonian_cycle, ej.to_networkx, ej.to_igraph:
        assert re.search(f"^Row 1 .*{fault}", refusal(function, table))


def test_a_number_that_lost_its_leading_zero():
    table = {"source": [1, 2, 3], "target": ["hub", "01", "hub"]}
    assert set(ej.to_networkx(followed(refusal(ej.to_networkx, table), table))) == {"01", 2, 3, "hub"}


def test_a_link_from_a_node_named_source_to_one_named_target():
    table = ring_table(["source", "target", "relay"], "source")
    assert len(ej.hamiltonian_cycle(followed(refusal(ej.decompose, table), table))) == 3


@pytest.mark.parametrize(
    ("name", "other"), [("a", "A"), ("Bern", "Berne"), ("7", "007"), (("a", 1), ("A", 1))]
)
def test_two_names_that_are_only_alike(name, other):
    assert len(ej.longest_path(ring_table([name, "Basel", "Chur"], other)).nodes) == 4


@pytest.mark.parametrize("function", [ej.hamiltonian_cycle, ej.verify, ej.to_networkx])
@pytest.mark.parametrize(
    ("last_row", "fault"),
    [(("Rome", "oslo"), "spell them alike"), (("Rome", " "), "missing"), (ENDS, "repeats the heading")],
)
def test_an_array_of_text_is_a_table(function, last_row, fault):
    assert fault in refusal(function, np.array([("Oslo", "Bern"), ("Bern", "Rome"), last_row]))


def test_the_cures_for_an_array_of_text():
    rows = np.array([("Oslo", "Bern"), ("", ""), ("Bern", "Rome"), ("Rome", "oslo")])
    as_one, _ = meanings(refusal(ej.hamiltonian_cycle, rows), rows)
    assert sorted(ej.hamiltonian_cycle(as_one)) == ["Bern", "Oslo", "Rome"]


def test_a_link_between_two_words_for_nothing_is_no_blank_row():
    table = {"source": ["NA", "None", "NA", "EU", ""], "target": ["None", "EU", "NA", "NA", "NA"]}
    assert nx.utils.edges_equal(ej.to_networkx(table).edges, nx.cycle_graph(["NA", "None", "EU"]).edges)


def test_huge_columns_are_refused():
    with pytest.raises(ej.TooLargeError):
        ej.to_networkx(dict.fromkeys(ENDS, range(10**30)))
