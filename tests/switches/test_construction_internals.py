from itertools import islice

import pytest

import nx_ejnet as ej
from benchmarks.sweep import awkward_tori, line_count
from nx_ejnet.switches import construction


def test_awkward_tori(monkeypatch):
    # Variations are slow on many lines, so there the rules must do without them.
    tori = [torus for torus in islice(awkward_tori(0, 1000), 150) if line_count(torus) > 30]
    monkeypatch.setattr(construction, "RANDOM_TRIES", 0)
    assert max(torus.width for torus in tori) > 10**15
    for torus in [*tori, ej.Torus(504, 150, twist=168), ej.Torus(182204, 437, twist=53204)]:
        assert ej.verify_certificate(ej.certificate(torus)), torus
    monkeypatch.setattr(construction, "_zigzag_rules", lambda *lines: [])
    with pytest.raises(ej.SearchTimeoutError, match="Call decompose"):
        ej.certificate(ej.Torus(550, 8, twist=258))


def test_marks_lead_back_to_their_certificate(monkeypatch):
    monkeypatch.setattr(construction, "RANDOM_TRIES", 0)
    torus = ej.Torus(30, 42, twist=12)
    u, v, rings = (ej.edge_table(torus)[name][::-1] for name in ("target", "source", "cycle"))
    assert construction.certificate_behind(torus, u, v, rings, directed=False) == ej.certificate(torus)
    assert construction.certificate_behind(torus, u, v, 2 - rings, directed=False) is None
