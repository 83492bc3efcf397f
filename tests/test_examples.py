import runpy
import sys
from pathlib import Path

import pytest
from matplotlib.figure import Figure

EXAMPLES = Path(__file__).parents[1] / "examples"
SAYS = {
    "all_reduce": [
        "6 in all, and the busiest arc carries 940",
        "4 in all, and the busiest arc carries 1410",
        "5 in all, and the busiest arc carries 1128",
    ],
    "annotate_graph": ["by the switch formula", "4 edges left over", "no Hamiltonian cycle"],
    "broadcast_time": ["6 trees: 36 hops deep", "rings: 1026 hops deep, and 10 MB take 1.61 ms"],
    "compare_rings": ["2 rings, 5 switches", "6 rings, 120,600 switches, diameter 400"],
    "compare_topologies": [
        "diameter, EJ network of 1,000,008,919 nodes: 18257",
        "diameter, Gaussian network of 1,000,073,365 nodes: 22361",
        "diameter, 3D torus of 1,000,000,000 nodes: 1500",
        "diameter, twisted 3D torus of 250,000 nodes: 75",
        "algebraic connectivity, square torus of 1,000,014,129 nodes: 3.9478e-08",
    ],
    "disjoint_routes": ["6 routes, of [4, 4, 6, 6, 10, 10] hops", "survive 5 dead nodes"],
    "failing_links": ["After 16 failures, 5 trees are left", "Repair changed ", "Of 270 nodes, some fixed"],
    "heavy_hexagon": ["of 159 qubits", "path of 137 nodes; the best", "cycle of 48 nodes; the best"],
    "huge_network": ["108,000,000,000,108,000,000,000,036 nodes", "Valid: 10 switches"],
    "igraph_analysis": ["on 15600 nodes", "80 at most", "and 80", "2 x 15599 nodes"],
    "labelled_figure": ["Saved figure.pdf, with labels of 6."],
    "one_sector": ["tree 0: 7 hops", "tree 2: 12 hops"],
    "paper_audit": ["Axis networks, n <= 100: 5 cases, all pass", "finds four: 1 cases, all pass"],
    "pictures": ["Saved"],
    "place_servers": ["7 servers: 133 of 133 nodes have exactly one within 2 hops"],
    "protection_routing": ["Valid: 2 completely independent", "37 of 37 nodes are a leaf"],
    "quickstart": ["112 nodes and 336 edges", "Valid: 3", "6 switches"],
    "real_machine": ["6 rings of at most 6", "3.5 GB", "4 rings of at most 4", "5.25 GB"],
    "repair_failures": ["wrong-degree", "Valid: 2"],
    "six_trees": ["Valid: 6 independent spanning trees"],
    "surviving_rings": ["EJ network, 507 nodes: ", "8 x 8 x 8 torus: ", "of 2 trials"],
}
ARGUMENTS = {name: ["--quick"] for name in ("igraph_analysis", "paper_audit", "surviving_rings")}
PICTURES = {
    "all_reduce": ["load.png"],
    "annotate_graph": ["complete.png"],
    "broadcast_time": ["broadcast.png"],
    "compare_rings": ["families.png"],
    "compare_topologies": ["measures.png", "topologies.png"],
    "disjoint_routes": ["routes.png"],
    "failing_links": ["changes.png"],
    "heavy_hexagon": ["line.png"],
    "huge_network": ["patch.png"],
    "igraph_analysis": ["analysis.png"],
    "labelled_figure": ["figure.pdf"],
    "one_sector": ["sector.png"],
    "paper_audit": ["costs.png"],
    "pictures": ["damage.png", "layers.png", "rings.png", "switches.png", "unwrapped.png"],
    "place_servers": ["servers.png"],
    "protection_routing": ["protection.png"],
    "quickstart": ["rings.png"],
    "real_machine": ["machine.png"],
    "repair_failures": ["repaired.png"],
    "six_trees": ["trees.png"],
    "surviving_rings": ["survivors.png"],
}


@pytest.fixture(autouse=True)
def _drafts(monkeypatch):
    """Render each PNG once, and small. Fitting its margins would render it twice more."""
    savefig = Figure.savefig

    def save_draft(figure, path, **options):
        if Path(path).suffix == ".png":
            figure.set_layout_engine("none")
            options |= {"dpi": 40, "bbox_inches": None}
        savefig(figure, path, **options)

    monkeypatch.setattr(Figure, "savefig", save_draft)


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda script: script.stem)
def test_example(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", [script.name, *ARGUMENTS.get(script.stem, [])])
    runpy.run_path(str(script), run_name="__main__")
    output = capsys.readouterr().out
    assert [phrase for phrase in SAYS[script.stem] if phrase not in output] == []
    assert sorted(path.name for path in tmp_path.iterdir()) == PICTURES[script.stem]
