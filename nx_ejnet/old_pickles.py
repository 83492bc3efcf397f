"""The names by which pickles of earlier releases rebuild their objects. Only loading needs them."""

import sys
from types import ModuleType

from nx_ejnet.lattice.triangular_torus import Torus


def _torus(width: int, height: int, twist: int) -> Torus:
    """Up to 0.5.0, a pickle passed the twist by position."""
    return Torus(width, height, twist=twist)


# Each module that is gone, with what stands for each name that a pickle may ask of it.
_OLD_MODULES = {"nx_ejnet.lattice.torus": {"Torus": _torus}}

for _path, _names in _OLD_MODULES.items():
    sys.modules[_path] = ModuleType(_path)
    vars(sys.modules[_path]).update(_names)
