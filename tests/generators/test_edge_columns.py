import pickle

import dask.dataframe as dd
import distributed
import numpy as np
import pytest

import nx_ejnet as ej


def rows(table):
    return list(
        zip(*(table[name].tolist() for name in ("source", "target", "direction", "cycle")), strict=True)
    )


@pytest.mark.parametrize("alpha", [(1, 2), (2, 4), (-12, 30), (0, 5)])
def test_pieces_join_into_the_graph(alpha):
    graph = ej.ej_graph(alpha)
    pieces = [
        ej.edge_table(alpha, start=start, stop=min(start + 5, len(graph)))
        for start in range(0, len(graph) + 1, 5)
    ]
    joined = [row for piece in pieces for row in rows(piece)]
    assert joined == rows(ej.edge_table(alpha))
    assert len(joined) == graph.number_of_edges()
    assert {frozenset((u, v)): {"cycle": c, "direction": d} for u, v, d, c in joined} == {
        frozenset(edge): data for edge, data in graph.edges.items()
    }


@pytest.mark.parametrize("bits", [31, 53, 59, 60, 61, 62, 63, 64, 90])
def test_ranges_of_huge_networks(bits):
    side = int((2**bits / 108) ** 0.5)
    certificate = ej.certificate((6 * side, 6 * side + 6))
    network = certificate.network
    for start in (0, network.node(8, 6) - 1, network.order - 4):
        table = rows(ej.edge_table(network, start=start, stop=start + 4))
        assert [row[0] for row in table] == [start + i // 3 for i in range(12)]
        for u, v, direction, cycle in table:
            assert v == network.neighbors(u)["HDV".index(direction)]
            assert v in (certificate.rings[cycle].successor(u), certificate.rings[cycle].predecessor(u))


@pytest.mark.parametrize(("start", "stop"), [(-1, 3), (4, 3), (0, 8), (8, None), (0.5, 3)])
def test_bad_ranges(start, stop):
    with pytest.raises(ej.InvalidInputError):
        ej.edge_table((1, 2), start=start, stop=stop)


def test_the_task_graph_holds_no_edges():
    edges = ej.to_dask((60_000, 60_006), partition_size=10**8 - 1)
    assert edges.npartitions == 109
    assert len(pickle.dumps(dict(edges.optimize().dask))) < 200_000


def test_no_switch_objects_are_made_or_sent(monkeypatch):
    certificate = ej.certificate(50)
    monkeypatch.setattr(ej.Switch, "__post_init__", lambda self: pytest.fail("a Switch was made"))
    for network in (50, certificate):
        edges = ej.to_dask(network, partition_size=1000)
        assert b"Switch" not in pickle.dumps(dict(edges.optimize().dask))
        assert rows(edges.head(30)) == rows(ej.edge_table(network, start=0, stop=10))


def test_parquet_from_a_cluster(tmp_path):
    options = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1", "dashboard_address": None}
    options |= {"processes": False, "protocol": "tcp://"}  # tasks are pickled, with no new process to start
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster):
        ej.to_dask((12, 30), partition_size=250).to_parquet(tmp_path)
        frame = dd.read_parquet(tmp_path).compute()
    assert len(list(tmp_path.iterdir())) == 6
    assert ej.verify(frame)
    assert rows(frame) == rows(ej.edge_table((12, 30)))
    assert frame["cycle"].dtype == np.int8


def test_a_certificate_gives_its_own_marks():
    theirs = ej.Certificate((1, 2), [], "DHV")
    assert ej.edge_table(theirs, start=0, stop=1)["cycle"].tolist() == [1, 2, 0]
    assert rows(ej.to_dask(theirs).compute()) == rows(ej.edge_table(theirs))
    with pytest.raises(ej.InvalidInputError, match="is wrong"):
        ej.edge_table(ej.Certificate((2, 2), []))


def test_a_second_number_is_never_taken_for_a_start_nor_a_third_for_a_twist():
    with pytest.raises(TypeError, match="positional"):
        ej.edge_table(3, 4)
    for build in ej.Torus, ej.torus_graph, ej.torus_igraph:
        with pytest.raises(TypeError, match="positional"):
            build(8, 8, 4)
