"""Recompute the audit table of the paper. It takes a few minutes; ``--quick`` runs a sample.

The paper does not list its full-graph cases, so those here are our own, over the same range.
"""

import argparse
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import gcd
from typing import Any

import matplotlib.pyplot as plt
from tqdm import tqdm

import nx_ejnet as ej

RATIOS = [(u, v) for v in range(1, 201) for u in range(1, v + 1) if gcd(u, v) == 1]
LARGEST = 105_525  # nodes


def is_cheapest(certificate: ej.Certificate) -> bool:
    """Return whether a certificate is right, and costs what the paper says."""
    d = certificate.network.height
    return bool(ej.verify_certificate(certificate)) and certificate.cost == max(4, 2 * (d - 1))


def small_branches(ratio: tuple[int, int]) -> bool:
    """Check d = 2 and d = 3."""
    return all(is_cheapest(ej.certificate((d * ratio[0], d * ratio[1]))) for d in (2, 3))


def full_quotient(alpha: tuple[int, int]) -> bool:
    """Build the whole graph, and check its marks edge by edge."""
    return is_cheapest(ej.certificate(alpha)) and bool(ej.verify(ej.ej_igraph(alpha)))


def incidence_edges(d: int) -> int:
    """Return the number of connectors in the complement, or 0 unless it is one cycle of 4d - 6 arcs."""
    arcs = ej.certificate((2 * d, 5 * d)).rings[2].arcs
    closed = all(arcs[i - 1].connector[1] == arc.start for i, arc in enumerate(arcs))
    whole = sum(arc.size for arc in arcs) == 39 * d * d
    return len(arcs) if closed and whole and len(arcs) == 4 * d - 6 else 0


def axis(n: int) -> bool:
    """Check that n = 1 and 2 are not six-regular, and that every other n decomposes."""
    return ej.ej_igraph(n, cycles=False).maxdegree() < 6 if n < 3 else full_quotient((0, n))


def claims(network: ej.EJNetwork, cost: int) -> Iterator[ej.Certificate]:
    """Yield, up to symmetry, every choice of `cost` switches in which some ring has exactly one.

    When d = 2 each ring needs a switch, so below four that is every choice. A rotation makes D
    the complement, and a translation takes the lone switch to the origin.
    """
    points = [network.coordinates(node) for node in range(network.order)]
    for lone, other in ("HV", "VH"):
        choices = [ej.Switch(other, inserts, point) for inserts in (lone, "D") for point in points]
        for rest in combinations(choices, cost - 1):
            for inserts in (other, "D"):
                yield ej.Certificate(network, [ej.Switch(lone, inserts, (0, 0)), *rest])


def needs_four(alpha: tuple[int, int]) -> bool:
    """Check by exhaustive search that two or three switches never work."""
    network = ej.EJNetwork(alpha)
    return not any(ej.verify_certificate(claim) for cost in (2, 3) for claim in claims(network, cost))


def four_suffice(alpha: tuple[int, int]) -> bool:
    """Check that the same search does find four that work."""
    return any(map(ej.verify_certificate, claims(ej.EJNetwork(alpha), 4)))


def plot_costs() -> None:
    """Plot the switches that certificates have, over the least number that the paper proves."""
    gcds = range(1, 13)
    ax = plt.subplots(layout="constrained")[1]
    ax.plot(gcds, [0 if d == 1 else max(4, 2 * (d - 1)) for d in gcds], label="the paper's minimum")
    ax.plot(gcds, [ej.certificate((2 * d, 5 * d)).cost for d in gcds], "o", label="alpha = d (2 + 5 rho)")
    ax.set(xlabel="d = gcd(a, b)", ylabel="switches", yticks=range(0, 25, 4))
    ax.legend()
    plt.savefig("costs.png")


def main() -> None:
    """Print one line for each family, and stop at the first case that fails."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="check a few cases of each family")
    quick = parser.parse_args().quick

    def audit(family: str, check: Callable[[Any], int], cases: Sequence[Any]) -> int:
        if quick:  # five spread over the smaller third, or else the first
            third = len(cases) // 3
            cases = cases[: third : third // 5][:5] if third >= 5 else cases[:1]
        total = 0
        for case in tqdm(cases, desc=family, leave=False, disable=quick):
            if not (result := check(case)):
                raise SystemExit(f"{family}: {case} FAILS")
            total += result
        print(f"{family}: {len(cases):,} cases, all pass")
        return total

    large = [(d * u, d * v) for u, v in RATIOS[:200] for d in (4, 5, 6, 7, 15)]
    large = [alpha for alpha in large if ej.EJNetwork(alpha).order <= LARGEST]
    audit("Ratios for d = 2 and 3", small_branches, RATIOS)
    audit("Full quotients with d = 3", full_quotient, [(3 * u, 3 * v) for u, v in RATIOS[:200]])
    edges = audit("One cycle of 4d - 6 arcs, 4 <= d <= 201", incidence_edges, range(4, 202))
    print(f"  with {edges:,} incidence edges")
    largest = max(ej.EJNetwork(alpha).order for alpha in large)
    audit(f"Full quotients with d >= 4, N <= {largest:,}", full_quotient, large)
    audit("Axis networks, n <= 100", axis, range(1, 101))
    audit("No fewer than four switches for d = 2", needs_four, [(2, 2), (2, 4), (2, 6), (4, 6)])
    audit("The same search finds four", four_suffice, [(2, 2)])
    plot_costs()


if __name__ == "__main__":
    main()
