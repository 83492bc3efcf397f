"""An order for the members of a set that is the same in every process, as the set's own is not."""

import numbers
from collections.abc import Set
from typing import Any


def sort_key(item: Any) -> str:
    """Return a ``repr`` in which the members of any set are sorted."""
    if isinstance(item, tuple):
        return f"({', '.join(map(sort_key, item))})"
    if isinstance(item, Set):
        return f"{{{', '.join(sorted(map(sort_key, item)))}}}"
    return repr(item)


def has_fixed_key(item: Any) -> bool:
    """Return whether `sort_key` is sure to depend on the value alone, and not on an address or a hash."""
    if isinstance(item, tuple | frozenset):
        return all(map(has_fixed_key, item))
    return isinstance(item, str | bytes | numbers.Number)
