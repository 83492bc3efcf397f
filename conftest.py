"""Give the docstring examples the three imports that they leave out."""

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej


@pytest.fixture(autouse=True)
def _usual_imports(doctest_namespace):
    doctest_namespace.update(ej=ej, nx=nx, np=np)
