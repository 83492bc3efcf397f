"""What reports on rings and on trees both say, of nodes and keys that have been through a file."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any
from unicodedata import normalize

from nx_ejnet.errors import shown
from nx_ejnet.graphs.marks import parsed
from nx_ejnet.report import Problem

# What a tuple or a list gains when it is written as text, with "np.int64(" round numpy's numbers.
_PUNCTUATION = re.compile(r"""(?:[\s,()\[\]'"]|np\.\w+\()+""")


def key_problem(name: str, edge: tuple[Any, Any, Any], *, is_taken: bool) -> Problem:
    """Return the problem of a step whose key names no edge, or one that an earlier step has taken."""
    step = f"{name} takes the edge {shown(edge)}"
    cure = "without the column 'key', any parallel edge would serve"
    if is_taken:
        return Problem("shared-edge", edge, f"{step}, which is already used ({cure})")
    return Problem("missing-edge", edge, f"{step}, but no edge there has that key ({cure})")


class Spellings:
    """A graph's labels, by what a text file keeps of them."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self.labels = labels

    def hint(self, label: Any) -> str:
        """Say so if an unknown label is one of the graph's, as a text file gives it back."""
        has_text = isinstance(label, str) or any(isinstance(own, str) for own in self.labels[:1])
        twin = self._by_text.get(_as_text(label)) if has_text else None
        if twin is None:
            return ""
        if _differ_in_encoding(label, twin):
            return ", though it looks like a node that is: pass both through unicodedata.normalize"
        if isinstance(twin, str):
            return f", though {shown(twin)} is: read the nodes as text, just as they were written"
        return f": it is text, and the graph has {shown(twin)}. Convert it back, as with ast.literal_eval"

    @cached_property
    def _by_text(self) -> dict[str, Any]:
        return {_as_text(label): label for label in self.labels}


def _differ_in_encoding(one: Any, other: Any) -> bool:
    """Return whether two labels are one text, in which an accent is part of its letter or else follows it."""
    are_texts = isinstance(one, str) and isinstance(other, str)
    return are_texts and normalize("NFC", one) == normalize("NFC", other)


def _as_text(label: Any) -> str:
    """Return what is left of a label in every spelling: ``(0, 1)`` and ``"[0 1]"`` are both "0 1"."""
    value = parsed(label)
    text = value if isinstance(value, str) else shown(value)
    return _PUNCTUATION.sub(" ", normalize("NFC", text)).strip()
