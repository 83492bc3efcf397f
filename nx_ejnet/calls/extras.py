"""Optional dependencies, imported when first used."""

from importlib import import_module
from typing import Any

from nx_ejnet.errors import MissingExtraError


def optional(module: str, *, extra: str) -> Any:
    """Import a module, or say which extra brings it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"This needs {module}, which cannot be imported ({error}). "
            f'Run: pip install "nx-ejnet[{extra}]", or in a clone: pip install ".[{extra}]"'
        ) from error
