"""The networkx backend ``ejnet``. networkx looks its functions and hooks up here by name."""

from nx_ejnet.backend.analyses import *  # noqa: F403
from nx_ejnet.backend.dispatch import can_run, convert_from_nx, convert_to_nx  # noqa: F401
