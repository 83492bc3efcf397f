"""Print the table in docs/performance.md. Each case has a process, and so a peak memory, of its own."""

import argparse
import os
import platform
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from multiprocessing import get_context

from benchmarks import arithmetic, backend, graphs, release, search
from benchmarks.timing import run

MODULES = graphs, arithmetic, backend, search, release
CASES = {case.__name__: case for module in MODULES for case in module.CASES}


def main() -> None:
    """Run the cases named on the command line, or all of them."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(CASES)}")
    names = parser.parse_args().names or list(CASES)
    if unknown := set(names) - set(CASES):
        parser.error(f"no case named {', '.join(sorted(unknown))}; choose from {', '.join(CASES)}")
    libraries = ", ".join(f"{name} {version(name)}" for name in ("networkx", "igraph", "numpy", "scipy"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {libraries}\n")
    print(
        "| work | seconds | compared with | seconds | ratio | target | note |\n" + "|---" * 7 + "|",
        flush=True,
    )
    for name in names:
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            process.submit(run, CASES[name]).result()


if __name__ == "__main__":
    main()
