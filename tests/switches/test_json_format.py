import json
import random
from collections import Counter
from functools import cache
from pathlib import Path

import pytest

import nx_ejnet as ej
from tests import oracle

STORED = Path(__file__).parents[1] / "stored"
CERTIFICATE = ej.certificate((12, 30))
TEXT = CERTIFICATE.to_json()


@pytest.mark.parametrize(
    "network", [(1, 2), (-8, 12), ej.Torus(10, 4, twist=2), (2 * 10**40, 2 * 10**40 + 2)], ids=str
)
def test_round_trip_through_a_reader_that_has_only_floats(network):
    certificate = ej.certificate(network)
    text = json.dumps(json.loads(certificate.to_json(), parse_int=lambda digits: int(float(digits))))
    loaded = ej.Certificate.from_json(text)
    assert loaded == certificate
    assert repr(loaded.network) == repr(certificate.network)


@pytest.mark.parametrize(
    ("name", "network", "cost"),
    [
        ("certificate-v1-ej.json", ej.EJNetwork((12, 30)), 10),
        ("certificate-v1-torus.json", ej.Torus(4, 6, twist=0), 8),
    ],
)
def test_stored_certificates_still_open(name, network, cost):
    loaded = ej.Certificate.from_json((STORED / name).read_bytes())
    assert (loaded.network, loaded.cost) == (network, cost)
    assert ej.verify_certificate(loaded)
    assert loaded.to_json() == (STORED / name).read_text()


@pytest.mark.parametrize(
    "saved",
    [
        "\ufeff" + TEXT,
        *(TEXT.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        TEXT.replace("\n", "\r\n"),
        json.dumps(json.loads(TEXT), indent="\t", sort_keys=True),
        TEXT.replace('"15"', "15"),
        TEXT.replace('"version": 1', '"version": 1.0'),
    ],
    ids=range(10),
)
def test_files_as_people_save_them(saved):
    assert ej.Certificate.from_json(saved) == CERTIFICATE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT[:-20], "not complete JSON"),
        ("", "not complete JSON"),
        (b"\xff\xff\xff", "not complete JSON"),
        ("[" * 200_000, "nested"),
        (TEXT.replace('"version": 1', '"version": 3'), "Upgrade"),
        (TEXT.replace('"15"', "15.0"), "not an integer"),
        (TEXT.replace('"15"', "NaN"), "not an integer"),
        (TEXT.replace('"15"', "true"), "not an integer"),
        (TEXT.replace('"15"', "9" * 100_000), "digits"),
        (TEXT.replace("15", "9" * 100_000), "digits"),
        (TEXT.replace('"version": 1', '"version": 1, "version": 1'), "repeated"),
        (TEXT.replace("seed", "sead"), "keys"),
        ("{}", "format"),
        (STORED, "read_bytes"),
        (TEXT.replace('"version": 1', '"version": 1.5'), "whole number"),
        (TEXT.replace('"version": 1', '"version": true'), "whole number"),
        (TEXT.replace('"version": 1', '"version": 2'), "keys"),
    ],
    ids=range(17),
)
def test_damaged_text(text, cause):
    with pytest.raises(ej.InvalidInputError, match=cause) as caught:
        ej.Certificate.from_json(text)
    assert len(str(caught.value)) < 500


def test_random_damage_is_refused_or_read_as_written():
    rng, verdicts = random.Random(0), Counter()
    pieces = [*'{}[]",:-019.eHVD \\\0', "", "null", "true", "[]", "{}", "1e999", '"alpha"', "\ud800"]
    decompose = cache(oracle.switches_decompose)  # much damage changes only the white space
    whole = ej.certificate((6, 6)).to_json()  # small enough for the oracle, even with a digit added
    for _ in range(5000):
        start = rng.randrange(len(whole))
        text = whole[:start] + rng.choice(pieces) + whole[start + rng.choice([0, 1, 1, 3, 4, 30]) :]
        try:
            loaded = ej.Certificate.from_json(rng.choice([text, text.encode(errors="surrogatepass")]))
        except ej.InvalidInputError:
            continue
        seeds = [tuple(map(int, row["seed"])) for row in json.loads(text)["switches"]]
        assert [switch.seed for switch in loaded.switches] == seeds
        shape = loaded.network.width, loaded.network.height, loaded.network.twist
        switches = tuple((switch.removes, switch.inserts, switch.seed) for switch in loaded.switches)
        is_right = decompose(shape, switches, "".join(loaded.directions))
        verdicts[is_right] += 1
        assert bool(ej.verify_certificate(loaded)) == is_right, text
    assert min(verdicts[True], verdicts[False]) > 10


def test_the_text_with_no_switches():
    text = ej.certificate((1, 2)).to_json()
    assert text.endswith('  "directions": ["H", "V", "D"],\n  "switches": [\n  ]\n}\n')
    assert json.loads(text)["network"] == {"alpha": ["1", "2"]}
