"""The seed, the progress bar and the log."""

import errno
import io
import logging
import os
import re
import subprocess
import sys
from unittest.mock import Mock

import networkx as nx
import pytest
from tqdm.auto import tqdm

import nx_ejnet as ej


def damaged():
    graph = ej.torus_graph(6, 6)
    graph.remove_node(0)
    return graph


CALLS = {
    "decompose": lambda **options: ej.decompose(damaged(), "max", **options).cycles,
    "annotate": lambda **options: ej.annotate(damaged(), k=2, **options).cycles,
    "repair": lambda **options: ej.repair(damaged(), **options).cycles,
    "cycle": lambda **options: ej.hamiltonian_cycle(damaged(), **options),
    "path": lambda **options: ej.hamiltonian_path(damaged(), **options),
}


@pytest.mark.parametrize("time_limit", [None, 600])
@pytest.mark.parametrize("name", CALLS)
def test_only_progress_prints_and_it_changes_no_result(name, time_limit, capfd):
    quiet = CALLS[name](time_limit=time_limit)
    assert capfd.readouterr() == ("", "")
    assert CALLS[name](time_limit=time_limit, progress=True) == quiet
    out, err = capfd.readouterr()
    assert out == ""
    assert "done" in err
    assert ("of 600 s" in err) == bool(time_limit)


@pytest.mark.parametrize(
    ("time_limit", "error"), [(0, ej.SearchTimeoutError), (600, ej.NoDecompositionError)]
)
def test_the_bar_is_closed_on_an_error(time_limit, error, capsys):
    with pytest.raises(error):
        ej.decompose(nx.petersen_graph(), time_limit=time_limit, progress=True)
    last = capsys.readouterr().err.split("\r")[-1]
    assert (last[:7], last[-1]) == ("stopped", "\n")


def test_the_bar_obeys_the_settings_of_tqdm():
    script = "import networkx as nx, nx_ejnet as ej; ej.decompose(nx.complete_graph(7), progress=True)"
    settings = os.environ | {"TQDM_DISABLE": "1"}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True, env=settings)
    assert done.stderr == b""


def test_the_bar_stands_below_an_outer_one(capsys):
    for _ in tqdm(range(1), desc="outer"):
        CALLS["cycle"](progress=True)
    one_line_up = "\x1b[A"
    assert re.search(rf"\n\rreading.*{re.escape(one_line_up)}", capsys.readouterr().err)


def test_a_terminal_that_has_gone_loses_no_result(monkeypatch):
    stream = io.StringIO()
    stream.write = Mock(side_effect=OSError(errno.EIO, "gone"))
    monkeypatch.setattr("sys.stderr", stream)
    assert CALLS["cycle"](progress=True) == CALLS["cycle"]()


@pytest.mark.parametrize("name", CALLS)
def test_the_turns_are_logged_at_debug_and_that_changes_no_result(name, caplog):
    with caplog.at_level(logging.INFO, "nx_ejnet"):
        quiet = CALLS[name]()
    assert not caplog.records
    with caplog.at_level(logging.DEBUG, "nx_ejnet"):
        assert CALLS[name]() == quiet
    assert {(record.name, record.levelname) for record in caplog.records} == {("nx_ejnet", "DEBUG")}
    assert "takes a turn" in caplog.text


def with_attributes(graph):
    nx.set_edge_attributes(graph, 1, "bw")
    nx.set_edge_attributes(graph, {min(graph.edges): 0}, "cycle")
    return graph


@pytest.mark.parametrize(
    ("function", "options", "advised"),
    [
        (ej.decompose, {}, ['k="max"']),
        (ej.decompose, {"k": "max"}, []),
        (ej.decompose, {"k": 1}, []),
        (ej.decompose, {"capacity": "bw"}, []),
        (ej.repair, {"k": 2}, ['k="max"']),
        (ej.hamiltonian_cycle, {}, ["longest_cycle"]),
        (ej.hamiltonian_path, {}, ["longest_path"]),
        (ej.broadcast_trees, {"root": 0, "k": 4}, ['k="max"']),
    ],
)
def test_the_advice_on_a_time_out_fits_the_call(function, options, advised):
    graph = with_attributes(nx.random_regular_graph(4, 30, seed=0))
    with pytest.raises(ej.SearchTimeoutError, match="Raise time_limit") as caught:
        function(graph, time_limit=0, **options)
    assert re.findall(r'k="max"|longest_\w+', str(caught.value)) == advised
