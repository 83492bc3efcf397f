"""Notice one node that a table spells in two ways."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from nx_ejnet.errors import shown

# What pasted text hides in a name: a soft hyphen, a space of no width and a byte-order mark.
_INVISIBLE = str.maketrans("", "", "\u00ad\u200b\ufeff")


def doubt_of_twins(labels: Sequence[Any]) -> str:
    """Say so if two nodes differ only in what typing or reading a file can change."""
    if str not in set(map(type, labels)):
        return ""
    by_text: dict[str, Any] = {}
    for label in labels:
        twin = by_text.setdefault(_plain_text(label), label)
        if twin is not label:
            pair = f"{shown(twin)} and {shown(label)}"
            if not pair.isascii():  # the two may look alike
                pair += f" (in ASCII, {pair.encode('ascii', 'backslashreplace').decode()})"
            return (
                f"{pair} were read as two nodes. If they are one, spell them alike, with the same spaces, "
                "capitals and accents, and give both columns one type; if not, rename one of them."
            )
    return ""


def _plain_text(label: Any) -> str:
    """Return a label as text, with one spelling for its spaces, accents and capitals."""
    if not isinstance(label, str):
        return str(label)
    words = label.translate(_INVISIBLE).split()
    text = unicodedata.normalize("NFKC", " ".join(words))
    return text if len(text) == 1 else text.casefold()  # a and A are often meant as two nodes
