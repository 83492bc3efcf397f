"""Print the tables of docs/performance.md. Each case has a process, and so a peak memory, of its own."""

import argparse
import os
import platform
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path

from benchmarks import (
    arithmetic,
    backend,
    damaged,
    flat,
    graphs,
    inner_nodes,
    longest,
    most,
    routing,
    search,
    tree_repair,
    trees,
    unequal,
)
from benchmarks.timing import run

TABLES = {
    "Building graphs": graphs.BUILDING,
    "Triangular tori": graphs.TRIANGULAR,
    "Other lattices": graphs.LATTICES,
    "Flat lattices and products": flat.CASES,
    "Dead links that lie apart": [damaged.dead_links],
    "Dead links that touch": [damaged.touching_links],
    "Dead boards and open sides": [damaged.boards_and_open_sides],
    "Repair of rings": [damaged.repairs, damaged.changed_marks, damaged.winding_rings],
    "Whole lattices of odd degree": [damaged.odd_degree],
    "Every arc in a ring": [damaged.every_arc],
    "Any graph": search.CASES,
    "The longest cycle and path": longest.CASES,
    "The most, in any time": most.CASES,
    "Unequal links": unequal.CASES,
    "Trees and routes by formula": routing.CASES,
    "Trees by search": trees.CASES,
    "Repair of trees": tree_repair.CASES,
    "Completely independent trees": inner_nodes.CASES,
    "The backend": backend.CASES,
    "Without a graph": arithmetic.CASES,
}
NAMES = [case.__name__ for cases in TABLES.values() for case in cases]
HEADING = "| work | seconds | compared with | ratio | target |\n|---|---|---|---|---|"


def main() -> None:
    """Run the cases named on the command line, or all of them."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(NAMES)}")
    parser.add_argument("--chart", type=Path, help="a file for the chart")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(NAMES):
        parser.error(f"no case named {', '.join(sorted(unknown))}; choose from {', '.join(NAMES)}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("networkx", "igraph", "numpy", "scipy"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {libraries}")
    rows = []
    for title, cases in TABLES.items():
        if chosen := [case for case in cases if case.__name__ in (arguments.names or NAMES)]:
            print(f"\n## {title}\n\n{HEADING}", flush=True)
        for case in chosen:
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                rows += process.submit(run, case).result()
    if arguments.chart:
        from benchmarks import chart  # no case should pay for matplotlib's memory

        chart.save(rows, arguments.chart)


if __name__ == "__main__":
    main()
