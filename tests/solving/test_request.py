"""The seed, the progress bar and the log."""

import errno
import io
import logging
import os
import random
import re
import subprocess
import sys
from functools import partial
from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest
from tqdm.auto import tqdm

import nx_ejnet as ej
from nx_ejnet.solving.request import requested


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
    ("graph", "directed", "method"),
    [
        (nx.random_regular_graph(6, 200, seed=1), False, "search"),
        (nx.hypercube_graph(6), False, "switches"),
        (nx.hypercube_graph(5), True, "Kempe changes"),
    ],
)
def test_the_bar_names_the_method_and_the_sub_cycles(graph, directed, method, monkeypatch, capsys):
    monkeypatch.setattr("nx_ejnet.budget._CHECK_INTERVAL", 0)
    monkeypatch.setattr("tqdm.auto.tqdm", partial(tqdm, mininterval=0, miniters=0))
    ej.decompose(graph, directed=directed, progress=True)
    assert re.search(rf"{method}, \d+ sub-cycles? left", capsys.readouterr().err)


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


def test_the_stream_of_the_bar_may_be_closed_meanwhile(monkeypatch):
    stream = io.StringIO()
    monkeypatch.setattr("sys.stderr", stream)
    with requested(1, False, 0, None, True):
        assert "reading" in stream.getvalue()
        stream.close()


@pytest.mark.parametrize("name", CALLS)
def test_the_turns_are_logged_at_debug_and_that_changes_no_result(name, caplog):
    with caplog.at_level(logging.INFO, "nx_ejnet"):
        quiet = CALLS[name]()
    assert not caplog.records
    with caplog.at_level(logging.DEBUG, "nx_ejnet"):
        assert CALLS[name]() == quiet
    assert {(record.name, record.levelname) for record in caplog.records} == {("nx_ejnet", "DEBUG")}
    assert "takes a turn" in caplog.text


def seed_of(value):
    with requested(1, False, value, None, False) as request:
        assert type(request.seed) is int
        return request.seed


@pytest.mark.parametrize("make", [random.Random, np.random.default_rng, np.random.RandomState])
def test_a_generator_is_drawn_from(make):
    generator = make(5)
    assert seed_of(make(5)) == seed_of(generator) != seed_of(generator)
    for call in CALLS.values():
        assert call(seed=make(5)) == call(seed=seed_of(make(5)))


@pytest.mark.parametrize(("value", "module"), [(None, random), (random, random), (np.random, np.random)])
def test_the_global_generators(value, module):
    module.seed(3)
    first, second = seed_of(value), seed_of(value)
    module.seed(3)
    assert seed_of(value) == first != second


def test_a_whole_number_is_its_own_seed():
    assert [seed_of(value) for value in (-1, 10**30, np.int8(7), 2.0)] == [-1, 10**30, 7, 2]
    for value in (True, "0", 0.5):
        with pytest.raises(ej.InvalidInputError, match="seed is"):
            seed_of(value)


class WindowsState(np.random.RandomState):
    """A RandomState whose default integer has 32 bits."""

    def randint(self, low, high=None, size=None, dtype=np.int32):
        return super().randint(low, high, size, dtype)


@pytest.mark.parametrize("make", [np.random.RandomState, WindowsState])
def test_a_random_state_bare_and_as_networkx_wraps_it(make):
    assert seed_of(make(1)) == nx.utils.create_py_random_state(np.random.RandomState(1)).randrange(2**32)
    wrapped, twin = (nx.utils.create_py_random_state(make(1)) for _ in range(2))
    assert seed_of(wrapped) == seed_of(twin) != seed_of(twin)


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
