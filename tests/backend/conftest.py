import networkx as nx
import pytest


@pytest.fixture
def first():
    with nx.config(backend_priority=["ejnet"]):
        yield
