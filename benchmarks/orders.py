"""Whether the order of a graph's nodes and edges changes how long a search takes."""

from collections.abc import Sequence
from statistics import geometric_mean

from benchmarks.timing import Row

ALIKE = 2  # times as long, either way, which is about what another seed can change


def shuffled_against_built(work: str, shuffled: Sequence[float], built: Sequence[float]) -> Row:
    """Compare the times of one search on several graphs in both orders."""
    ours, peer = geometric_mean(shuffled), geometric_mean(built)
    note = f"the slowest {max(shuffled):.2g} s; as built {max(built):.2g} s"
    goal = f"within {ALIKE}x either way", max(ours / peer, peer / ours) <= ALIKE
    return Row(f"{work}, shuffled", ours, "as built", peer, note=note, goal=goal)
