"""Draw the cells round one sector of an EJ network, a node's six paths, and the table that gives them."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

import nx_ejnet as ej

RHO = np.exp(1j * np.pi / 3)  # points are complex numbers here
TREE_COLORS = "#003F7F", "#E69F00", "#008F6B", "#CC79A7", "#56B4E9", "#D55E00"  # as in draw
PANEL, TRIANGLE = "#F6EFD5", "#E1EAF4"


def node_at(network: ej.EJNetwork, point: complex) -> int:
    """Return the node at a point of the plane."""
    y = point.imag / RHO.imag
    return int(network.node(round(point.real + y / 2), round(y)))


def direction(network: ej.EJNetwork, point: complex, tree: int) -> int:
    """Return the number of sixths from the x-axis to a point's parent."""
    node = node_at(network, point)
    return network.neighbors(node).index(network.tree_parent(node, tree))


def path(network: ej.EJNetwork, start: complex, tree: int) -> list[complex]:
    """Return the points from one to a copy of the root."""
    points = [start]
    while node_at(network, points[-1]) != 0:
        points.append(points[-1] + RHO ** direction(network, points[-1], tree))
    return points


def write(ax: Axes, point: complex, text: str, color: str = "black") -> None:
    """Centre some text on a point."""
    ax.text(point.real, point.imag, text, color=color, ha="center", va="center", size=12, weight="bold")


def draw_cells(ax: Axes, p: int, q: int) -> None:
    """Draw the cells on one side of the line from O to A, and then their images by a half turn."""
    A = p + q * RHO
    B = A / RHO
    cells = [  # the colour, the corners, the place of the name, and the name on each side
        (PANEL, [0, p, A, q * RHO], 1.5 + (q - 0.7) * RHO, ["P0", ""]),
        (PANEL, [0, q, B, p / RHO], B / 2 + 0.5 / RHO, ["P2", "P2"]),
        (TRIANGLE, [q, p, p + (q - p) * RHO], p - 1 - 1.5 * RHO, ["T1", "T0"]),
    ]
    for side, (origin, turn) in enumerate([(0, 1), (A, -1)]):
        for color, corners, place, names in cells:
            outline = origin + turn * np.array(corners)
            ax.fill(outline.real, outline.imag, color=color, zorder=0)
            write(ax, origin + turn * place, names[side], "dimgrey")
        for root, j in (0, 0), (0, 5), (A, 4), (B, 2):  # spoke j of a copy of the root
            ends = origin + turn * (root + RHO**j * np.array([0, p]))
            ax.plot(ends.real, ends.imag, color="black", linewidth=1)
            beside = root + RHO**j * (1.5 - 0.5j)
            write(ax, origin + turn * beside, f"S{(j + 3 * side) % 6}")

    for name, root in {"O": 0, "A": A, "B": B, "C": A * RHO}.items():
        ax.plot(root.real, root.imag, "o", color="black", markersize=17, zorder=3)
        write(ax, root, name, "white")
    grid = np.array([u + v * RHO for u in range(-p, 2 * p) for v in range(-p, p + q + 1)])
    nodes = grid[abs(grid.real - A.real / 2) < A.real / 2 + 1]
    ax.plot(nodes.real, nodes.imag, ".", color="darkgrey", markersize=3, zorder=1)


def draw_row(ax: Axes, kind: str, alpha: tuple[int, int], point: complex) -> None:
    """Draw a row of the table: an arrow to the parent in each tree."""
    for tree, color in enumerate(TREE_COLORS):
        step = RHO ** direction(ej.EJNetwork(alpha), point, tree)
        ax.arrow(0, 0, 0.7 * step.real, 0.7 * step.imag, color=color, width=0.05)
        write(ax, 1.25 * step, str(tree), color)
    ax.set(title=kind, xlim=(-1.6, 1.6), ylim=(-1.6, 1.6))


p, q = 10, 4
layout: Any = [["cells", "spoke", "tip"], ["cells", "panel", "axis"], ["cells", "triangle", "."]]
figure, axes = plt.subplot_mosaic(layout, figsize=(9, 8), width_ratios=[3, 1, 1], layout="constrained")

draw_cells(axes["cells"], p, q)
network, start = ej.EJNetwork((p, q)), 5 + 2 * RHO
for tree, color in enumerate(TREE_COLORS):
    points = np.array(path(network, start, tree))
    axes["cells"].plot(points.real, points.imag, color=color, linewidth=3, zorder=2)
    print(f"tree {tree}: {len(points) - 1} hops")
axes["cells"].plot(start.real, start.imag, "o", color="black", markerfacecolor="white", markersize=10)

draw_row(axes["spoke"], "spoke", (p, q), 1)
draw_row(axes["panel"], "panel", (p, q), start)
draw_row(axes["triangle"], "triangle", (p, q), 1 + (q + 1) * RHO)
draw_row(axes["tip"], "tip, if p = q", (p, p), p)
draw_row(axes["axis"], "axis, if q = 0", (p, 0), 1)
for ax in axes.values():
    ax.set_aspect("equal")
    ax.set_axis_off()
figure.savefig("sector.png", dpi=100)
