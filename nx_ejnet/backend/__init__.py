"""The networkx backend ``ejnet``. networkx looks its functions and hooks up here by name."""

from nx_ejnet.backend import analyses
from nx_ejnet.backend.dispatch import can_run, convert_from_nx, convert_to_nx, entry  # noqa: F401

globals().update({name: entry(name) for name in analyses.__all__})
