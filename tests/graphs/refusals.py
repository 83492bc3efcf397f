"""Run the code that a refusal offers, just as it stands."""

import copy
import re

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej


def refusal(function, graph, *arguments, **options):
    with pytest.raises(ej.InvalidInputError) as caught:
        function(graph, *arguments, **options)
    return str(caught.value)


def followed(message, graph, choice=0):
    names = {"G": graph, "ej": ej, "nx": nx, "np": np}
    exec(re.findall("`(.*?)`", message)[choice], names)
    return names["G"]


def meanings(message, graph):
    """The graph that each piece of code makes of a copy."""
    return [followed(message, copy.deepcopy(graph), choice) for choice in range(message.count("`") // 2)]
