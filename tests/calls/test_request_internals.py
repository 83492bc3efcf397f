import io
import random
import re
from functools import partial

import networkx as nx
import numpy as np
import pytest
from tqdm.auto import tqdm

import nx_ejnet as ej
from nx_ejnet.calls.request import requested
from tests.calls.test_request import CALLS


@pytest.mark.parametrize(
    ("graph", "directed", "method"),
    [
        (nx.random_regular_graph(6, 200, seed=1), False, "search"),
        (nx.hypercube_graph(6), False, "switches"),
        (nx.hypercube_graph(5), True, "Kempe changes"),
    ],
)
def test_the_bar_names_the_method_and_the_sub_cycles(graph, directed, method, monkeypatch, capsys):
    monkeypatch.setattr("nx_ejnet.calls.budget._CHECK_INTERVAL", 0)
    monkeypatch.setattr("tqdm.auto.tqdm", partial(tqdm, mininterval=0, miniters=0))
    ej.decompose(graph, directed=directed, progress=True)
    assert re.search(rf"{method}, \d+ sub-cycles? left", capsys.readouterr().err)


def test_the_stream_of_the_bar_may_be_closed_meanwhile(monkeypatch):
    stream = io.StringIO()
    monkeypatch.setattr("sys.stderr", stream)
    with requested(1, False, 0, None, True):
        assert "reading" in stream.getvalue()
        stream.close()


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
