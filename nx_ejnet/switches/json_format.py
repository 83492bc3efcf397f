"""The JSON form of a certificate. docs/certificate-format.md specifies it."""

import json
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from nx_ejnet.calls import limits
from nx_ejnet.errors import InvalidInputError, TooLargeError, shown
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.switches.chart import AnyNetwork
from nx_ejnet.switches.switch import Switch

if TYPE_CHECKING:
    from nx_ejnet.switches.certificate import Certificate

FORMAT = "nx-ejnet-certificate"
VERSION = 2  # the latest. A `Torus` is written as version 1, which every release reads

_INTEGER = re.compile(rf"-?[0-9]{{1,{limits.DIGITS}}}")
_TOO_LONG = 10**limits.DIGITS
_TORUS_KEYS = ("width", "height", "twist")
_LATTICE_KEYS = ("periods", "steps")
_KEYS_V1 = ("network", "directions", "switches")


def write(claim: "Certificate") -> str:
    """Return the text, with one switch on each line."""
    version = 1 if isinstance(claim.network, Torus) else 2
    fields = {"format": json.dumps(FORMAT), "version": str(version)} | _written_fields(claim, version)
    return _written_object(fields) + "\n"


def _written_fields(claim: "Certificate", version: int) -> dict[str, str]:
    rows = [
        json.dumps({"removes": switch.removes, "inserts": switch.inserts, "seed": _texts(switch.seed)})
        for switch in claim.switches
    ]
    fields = {
        "network": json.dumps(_written_network(claim.network)),
        "directions": json.dumps(list(claim.directions)),
        "switches": _block("[", rows, "]"),
    }
    if version > 1:
        factors = [_written_object(_written_fields(factor, version)) for factor in claim.factors]
        fields["factors"] = _block("[", factors, "]") if factors else "[]"
    return fields


def _written_network(network: AnyNetwork) -> dict[str, Any]:
    if isinstance(network, EJNetwork):
        return {"alpha": _texts(network.alpha)}
    if isinstance(network, Torus):
        return {key: _text(getattr(network, key)) for key in _TORUS_KEYS}
    return {key: [_texts(row) for row in getattr(network, key)] for key in _LATTICE_KEYS}


def _written_object(fields: dict[str, str]) -> str:
    return _block("{", [f'"{key}": {value}' for key, value in fields.items()], "}")


def _block(opening: str, items: list[str], closing: str) -> str:
    """Return the items between two brackets, indented, each from a new line."""
    body = ",".join(f"\n{item}" for item in items).replace("\n", "\n  ")
    return f"{opening}{body}\n{closing}"


def _texts(numbers: Sequence[int]) -> list[str]:
    return [_text(number) for number in numbers]


def _text(number: int) -> str:
    """Return an integer as a string, because many JSON readers round numbers past 2**53."""
    if abs(number) >= _TOO_LONG:
        raise TooLargeError(
            f"The certificate holds {shown(number)}, past the format's limit of {limits.DIGITS} digits. "
            "Pickle it instead."
        )
    return str(number)


def read(text: object, make: "type[Certificate]") -> "Certificate":
    """Return the certificate that a text holds, as an instance of `make`."""
    try:
        document = _decode(text)
        version = _version(document)
        del document["format"], document["version"]
        return _claim(document, version, make)
    except RecursionError:
        raise _damaged("it is nested too deeply") from None


def _version(document: Any) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise _damaged(f'it holds {shown(document)}, with no "format": "{FORMAT}"')
    version = document.get("version")
    if isinstance(version, float) and version.is_integer():  # as a tool that has only floats writes it
        version = int(version)
    if type(version) is not int or version < 1:
        raise _damaged(f"its version is {shown(version)}, not a whole number from 1 up")
    if version > VERSION:
        raise InvalidInputError(
            f"The certificate has format version {shown(version)}, and this release reads "
            f"up to version {VERSION}. Upgrade nx-ejnet."
        )
    return version


def _claim(value: Any, version: int, make: "type[Certificate]") -> "Certificate":
    if version == 1:
        shape, directions, rows = _fields(value, *_KEYS_V1)
        parts = []
    else:
        shape, directions, rows, parts = _fields(value, *_KEYS_V1, "factors")
    fields = (_fields(row, "removes", "inserts", "seed") for row in _list(rows))
    switches = [Switch(old, new, _pair(seed)) for old, new, seed in fields]
    factors = [_claim(part, version, make) for part in _list(parts)]
    return make(_network(shape, version), switches, _list(directions), factors)


def _network(shape: Any, version: int) -> AnyNetwork:
    if isinstance(shape, dict) and "alpha" in shape:
        return EJNetwork(_pair(*_fields(shape, "alpha")))
    if isinstance(shape, dict) and "periods" in shape and version > 1:
        return Lattice(*map(_vectors, _fields(shape, *_LATTICE_KEYS)))
    width, height, twist = map(_integer, _fields(shape, *_TORUS_KEYS))
    return Torus(width, height, twist=twist)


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


def _vectors(value: Any) -> list[list[int]]:
    return [[_integer(entry) for entry in _list(row)] for row in _list(value)]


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
