"""The JSON form of a certificate. docs/large-networks.md specifies it."""

import json
import re
from collections.abc import Sequence
from typing import Any

from nx_ejnet import limits
from nx_ejnet.errors import InvalidInputError, TooLargeError, shown
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.switches.switch import Switch

FORMAT = "nx-ejnet-certificate"
VERSION = 1

_INTEGER = re.compile(rf"-?[0-9]{{1,{limits.DIGITS}}}")
_TOO_LONG = 10**limits.DIGITS
_TORUS_KEYS = ("width", "height", "twist")


def write(network: Torus, switches: Sequence[Switch], directions: Sequence[str]) -> str:
    """Return the text, with one switch on each line."""
    if isinstance(network, EJNetwork):
        shape: dict[str, Any] = {"alpha": [_text(part) for part in network.alpha]}
    else:
        shape = {key: _text(getattr(network, key)) for key in _TORUS_KEYS}
    head = {"format": FORMAT, "version": VERSION, "network": shape, "directions": list(directions)}
    fields = "".join(f'  "{key}": {json.dumps(value)},\n' for key, value in head.items())
    rows = ({"removes": s.removes, "inserts": s.inserts, "seed": [*map(_text, s.seed)]} for s in switches)
    body = ",".join(f"\n    {json.dumps(row)}" for row in rows)
    return f'{{\n{fields}  "switches": [{body}\n  ]\n}}\n'


def _text(number: int) -> str:
    """Return an integer as a string, because many JSON readers round numbers past 2**53."""
    if abs(number) >= _TOO_LONG:
        raise TooLargeError(
            f"The certificate holds {shown(number)}, past the format's limit of {limits.DIGITS} digits. "
            "Pickle it instead."
        )
    return str(number)


def read(text: object) -> tuple[Torus, list[Switch], list[str]]:
    """Return the network, switches and directions in a text."""
    document = _decode(text)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise _damaged(f'it holds {shown(document)}, with no "format": "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise _damaged(f"its version is {shown(version)}, not a plain integer from 1 up")
    if version > VERSION:
        raise InvalidInputError(
            f"The certificate has format version {shown(version)}, and this release reads "
            f"up to version {VERSION}. Upgrade nx-ejnet."
        )
    _, _, shape, directions, rows = _fields(
        document, "format", "version", "network", "directions", "switches"
    )
    if isinstance(shape, dict) and "alpha" in shape:
        network: Torus = EJNetwork(_pair(*_fields(shape, "alpha")))
    else:
        width, height, twist = map(_integer, _fields(shape, *_TORUS_KEYS))
        network = Torus(width, height, twist=twist)
    fields = (_fields(row, "removes", "inserts", "seed") for row in _list(rows))
    return network, [Switch(old, new, _pair(seed)) for old, new, seed in fields], _list(directions)


def _decode(text: object) -> Any:
    if not isinstance(text, str | bytes | bytearray):
        raise InvalidInputError(
            f"The certificate text is {shown(text)}, which is neither str nor bytes. "
            "For a file, pass Path(name).read_bytes()."
        )
    try:
        # Given bytes, json itself tells UTF-8, UTF-16 and UTF-32 apart, with or without a mark.
        unmarked = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(unmarked, parse_int=_integer, object_pairs_hook=_unique_keys)
    except RecursionError:
        raise _damaged("it is nested too deeply") from None
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise _damaged(f"{shown(text)} is not complete JSON ({error})") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _damaged(f"a key is repeated among {shown([key for key, _ in pairs])}")
    return fields


def _fields(value: Any, *keys: str) -> list[Any]:
    if not isinstance(value, dict) or value.keys() != set(keys):
        found = f"the keys {shown(list(value))}" if isinstance(value, dict) else shown(value)
        raise _damaged(f"it has {found} where the keys {list(keys)} belong")
    return [value[key] for key in keys]


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise _damaged(f"it has {shown(value)} where a list belongs")
    return value


def _pair(value: Any) -> tuple[int, int]:
    if len(_list(value)) != 2:
        raise _damaged(f"it has {shown(value)} where a pair belongs")
    return _integer(value[0]), _integer(value[1])


def _integer(value: Any) -> int:
    if type(value) is int or (isinstance(value, str) and _INTEGER.fullmatch(value)):
        return int(value)
    raise _damaged(f"{shown(value)} is not an integer of at most {limits.DIGITS} digits")


def _damaged(cause: str) -> InvalidInputError:
    return InvalidInputError(
        f"Cannot read the certificate: {cause}. Pass the whole text that Certificate.to_json() wrote."
    )
