"""Set-up that the tests and the docstring examples share."""

import os
import sys

os.environ["MPLBACKEND"] = "agg"
# numpy reads this on import. With a pool of threads each, the test workers would fight over the cores.
os.environ["OMP_NUM_THREADS"] = "1"

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej


@pytest.fixture(autouse=True)
def _usual_imports(doctest_namespace):
    doctest_namespace.update(ej=ej, nx=nx, np=np)


@pytest.fixture(autouse=True)
def _closed_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
