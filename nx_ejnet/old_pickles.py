"""What opens the pickles of earlier releases. Only loading needs it.

A pickle names each class by its module. Until 0.5.0 that was the private module in which it was defined, so
each of those paths must still lead to something that rebuilds the object. Since then a public class is
named ``nx_ejnet.Name``, and may move freely.
"""

import sys
from types import ModuleType
from typing import Any

import numpy as np

from nx_ejnet import errors
from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.calls.report import Problem, Report
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.plans.results import Decomposition, Sharing, Tour, links_of_cycles
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.switches.arc_walk import Circuit, Lines
from nx_ejnet.switches.certificate import Certificate
from nx_ejnet.switches.chart import Chart
from nx_ejnet.switches.lazy_ring import Arc, Ring
from nx_ejnet.switches.switch import Switch


def _torus(width: int, height: int, twist: int) -> Torus:
    """Take the twist by position, as `Torus` did."""
    return Torus(width, height, twist=twist)


class _OldDecomposition(Decomposition):
    """It takes the fields of any earlier `Decomposition`, and turns into one of today."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        method = state.pop("method")
        state["algorithm"] = state.pop("_algorithm", "") or method
        lattice = state.pop("lattice", None)
        if lattice:  # its rings came from a search, and keep their order even if a certificate has them
            state |= {"embedding": lattice, "certificate": None}

        # Until 0.4.0 each link had a cycle, and there might be more beside it.
        if "_cycle_of" in state:
            cycle_of = state.pop("_cycle_of")
            links = state.pop("_shared_links", None)
            state["_links"] = links_of_cycles(cycle_of, len(state["marks"])) if links is None else links
        tours = state.pop("_given_tours", None)
        if tours is not None:
            state["_first_steps"] = np.array([nodes[:2] for nodes in tours])

        vars(self).update(state)
        object.__setattr__(self, "__class__", Decomposition)


class _Fields:
    """It only holds the fields of a private object, until their owner reads them."""


class _OldRing(Ring):
    """It takes the arcs that a `Ring` held in place of its certificate, and turns into one of today."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        ranks = state["_ranks"]
        heads = ranks.heads[inverse(ranks.by_head)]  # they were sorted, and the other columns were not
        ring = ring_of_arcs(state["_network"], ranks.lines.direction, heads, ranks.sizes, ranks.signs)
        vars(self).update(vars(ring))
        object.__setattr__(self, "__class__", Ring)


def ring_of_arcs(torus: Torus, direction: int, heads: Array, sizes: Array, signs: Array) -> Ring:
    """Return a ring that has no certificate. If it is pickled again, the pickle names this function."""
    quotient = quotient_of(torus)
    ring = Ring.__new__(Ring)
    ring._network = torus
    ring._chart = Chart(quotient)
    ring._circuit = Circuit(Lines(quotient, direction), heads, sizes, signs)
    ring._recipe = ring_of_arcs, (torus, direction, heads, sizes, signs)
    return ring


# Each module that a pickle may name, with what stands for each name that it may ask of it.
_OLD_PATHS: dict[str, dict[str, Any]] = {
    "errors": {"IrregularGraphError": errors.InvalidInputError},  # the other errors are still there
    "graphs.table": {"EdgeTable": EdgeTable},
    "lattice.abelian": {"Lattice": Lattice},
    "lattice.eisenstein": {"EJNetwork": EJNetwork},
    "lattice.quotient": {"Quotient": _Fields},
    "lattice.torus": {"Torus": _torus},
    "report": {"Problem": Problem, "Report": Report},
    "results": {"Decomposition": _OldDecomposition, "Embedding": Embedding, "Tour": Tour},
    "sharing": {"Sharing": Sharing},
    "switches.arcs": {"Lines": _Fields},
    "switches.certificate": {"Certificate": Certificate},
    "switches.ranks": {"Ranks": _Fields},
    "switches.ring": {"Arc": Arc, "Ring": _OldRing},
    "switches.switch": {"Switch": Switch},
    "tree_results": {"Trees": Trees},
}


def register() -> None:
    """Make each old path lead to its names, through an empty module where there is none any more."""
    for path, names in _OLD_PATHS.items():
        full_path = f"nx_ejnet.{path}"
        module = sys.modules.setdefault(full_path, ModuleType(full_path))
        vars(module).update(names)
