"""The search against that of version 0.1.0, which is taken from the git history."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from statistics import mean
from typing import Any

import networkx as nx

from benchmarks.timing import Row, best

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "221fb05"


def _timed(folder: Path, graph: Any, seeds: int) -> float:
    """Return the mean time of the package in a folder. The process must not have imported another."""
    sys.path.insert(0, str(folder))
    package = import_module("nx_ejnet")
    assert Path(package.__path__[0]).parent == folder
    return mean(best(partial(package.decompose, graph, seed=seed)) for seed in range(seeds))


def against_release() -> Iterator[Row]:
    """Decompose regular graphs with each version, in a process of its own."""
    graphs: dict[str, Any] = {
        f"random {degree}-regular, {order:,} nodes": nx.random_regular_graph(degree, order, seed=0)
        for degree in (4, 6, 8)
        for order in (1000, 2000)
    }
    graphs["8-cube"] = nx.hypercube_graph(8)
    graphs |= {f"square torus, {n} x {n}": nx.grid_2d_graph(n, n, periodic=True) for n in (20, 40)}
    graphs["random 6-regular, 10^5 nodes"] = large = nx.random_regular_graph(6, 10**5, seed=0)
    process = partial(ProcessPoolExecutor, 1, get_context("spawn"))
    with tempfile.TemporaryDirectory() as folder, process() as new, process() as old:
        archive = Path(folder, "release.tar")
        subprocess.run(["git", "archive", "--output", archive, RELEASE], cwd=ROOT, check=True)
        shutil.unpack_archive(archive, folder)
        for name, graph in graphs.items():
            seeds = 1 if graph is large else 10
            ours = new.submit(_timed, ROOT, graph, seeds).result()
            peer = old.submit(_timed, Path(folder), graph, seeds).result()
            row = Row(f"`decompose`, {name}", ours, "version 0.1.0", peer)
            yield row._replace(faster=2) if graph is large else row._replace(at_most=1)


CASES = [against_release]
