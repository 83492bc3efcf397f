"""The networkx backend ``ejnet``. networkx looks its hooks up here by name, and each of `analyses` too."""

from _nx_ejnet import FUNCTIONS
from nx_ejnet.backend.dispatch import can_run, convert_from_nx, convert_to_nx, entry  # noqa: F401

globals().update({name: entry(name) for name in FUNCTIONS.split()})
