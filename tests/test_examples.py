import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
SAYS = {
    "all_reduce": [
        "48 links in use, and the busiest carries 2820",
        "144 links in use, and the busiest carries 940",
    ],
    "annotate_graph": ["by switches", "16 edges left over", "no Hamiltonian cycle"],
    "huge_network": ["108,000,000,000,108,000,000,000,036 nodes", "Valid: 10 switches"],
    "igraph_analysis": ["on 249600 nodes", "320 at most", "and 320"],
    "paper_audit": ["Axis networks, n <= 100: 5 cases, all pass", "finds four: 1 cases, all pass"],
    "pictures": ["Saved"],
    "quickstart": ["1404 nodes and 4212 edges", "Valid: 3", "18 straight arcs"],
    "repair_failures": ["wrong-degree", "Valid: 2"],
}
PICTURES = {"quickstart": ["rings.png"], "pictures": ["rings.png", "switches.png"]}


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.py")))
def test_example(name, tmp_path):
    command = [sys.executable, EXAMPLES / f"{name}.py", *["--quick"] * (name == "paper_audit")]
    output = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert [phrase for phrase in SAYS[name] if phrase not in output] == []
    assert sorted(path.name for path in tmp_path.iterdir()) == PICTURES.get(name, [])
