"""Slow, obvious checkers. They import nothing from the library."""

from collections import Counter, defaultdict
from functools import lru_cache
from itertools import count, pairwise, permutations

STEPS = {"H": (1, 0), "V": (0, 1), "D": (1, 1)}


def residue(alpha, x, y):
    """Name the class of x + y*tau in Z[rho]/(alpha), by multiplying with alpha's conjugate."""
    a, b = alpha
    p, q, r, s = x - y, y, a + b, -b
    norm = a * a + a * b + b * b
    return (p * r - q * s) % norm, (p * s + q * r + q * s) % norm


def is_ej_network(alpha, points, edges):
    """Whether nodes at `points` with edges (u, v, direction) are the quotient Z[rho]/(alpha)."""
    a, b = alpha
    node_of = {residue(alpha, *point): node for node, point in points.items()}
    if not len(node_of) == len(points) == a * a + a * b + b * b:
        return False
    expected = Counter(
        (frozenset((node, node_of[residue(alpha, x + dx, y + dy)])), direction)
        for node, (x, y) in points.items()
        for direction, (dx, dy) in STEPS.items()
    )
    return expected.items() == Counter((frozenset((u, v)), direction) for u, v, direction in edges).items()


def torus_node(shape, x, y):
    width, height, twist = shape
    laps, row = divmod(y, height)
    return row * width + (x - laps * twist) % width


def torus_edge(shape, x, y, direction):
    dx, dy = STEPS[direction]
    return frozenset((torus_node(shape, x, y), torus_node(shape, x + dx, y + dy)))


@lru_cache(6)
def lines(shape, direction):
    return frozenset(torus_edge(shape, x, y, direction) for x in range(shape[0]) for y in range(shape[1]))


def is_simple(shape):
    return len({torus_node(shape, s * dx, s * dy) for dx, dy in STEPS.values() for s in (1, -1)}) == 6


def shapes(order):
    """Every lattice of one index, as (width, height, twist)."""
    return [(w, order // w, t) for w in range(1, order + 1) if order % w == 0 for t in range(w)]


def is_hamiltonian(nodes, edges):
    """Whether edges form one cycle through all the nodes."""
    around = defaultdict(list)
    for u, v in edges:
        around[u].append(v)
        around[v].append(u)
    if not around or set(around) != set(nodes) or any(len(near) != 2 for near in around.values()):
        return False
    seen, waiting = set(), [next(iter(around))]
    while waiting:
        if (node := waiting.pop()) not in seen:
            seen.add(node)
            waiting += around[node]
    return len(seen) == len(around)


def is_one_way_ring(nodes, arcs):
    """Whether arcs form one cycle through all the nodes, and all point the same way round it."""
    return is_hamiltonian(nodes, arcs) and len({tail for tail, _ in arcs}) == len(arcs)


def marks_are_hamiltonian(nodes, marked_edges, marks=(0, 1, 2), *, directed=False):
    marked_edges, is_ring = list(marked_edges), is_one_way_ring if directed else is_hamiltonian
    return all(is_ring(nodes, [(u, v) for u, v, m in marked_edges if m == mark]) for mark in marks)


def steps_of(cycle):
    return list(zip(cycle, [*cycle[1:], cycle[0]], strict=True))


def links(edges, directed):
    """Count the arcs, or else the edges whichever way round they are listed."""
    return Counter((tuple if directed else frozenset)(edge[:2]) for edge in edges)


def are_disjoint_cycles(nodes, edges, cycles, *, directed=False):
    """Whether sequences of nodes are Hamiltonian cycles that need no edge or arc twice."""
    used = links((step for cycle in cycles for step in steps_of(cycle)), directed)
    spanning = all(Counter(cycle) == Counter(list(nodes)) for cycle in cycles)
    return bool(cycles) and spanning and used <= links(edges, directed)


def is_hamiltonian_path(nodes, edges, path, *, directed=False):
    return Counter(path) == Counter(list(nodes)) and links(pairwise(path), directed) <= links(edges, directed)


def switched(shape, switches, directions="HVD"):
    """Apply switches (removes, inserts, seed) one by one. Return three edge sets, or None."""
    rings = {direction: lines(shape, direction) for direction in directions[:2]}
    for removes, inserts, (x, y) in switches:
        (ax, ay), (bx, by) = STEPS[removes], STEPS[inserts]
        out = {torus_edge(shape, x, y, removes), torus_edge(shape, x + bx, y + by, removes)}
        into = {torus_edge(shape, x, y, inserts), torus_edge(shape, x + ax, y + ay, inserts)}
        if removes not in rings or not out <= rings[removes] or into & rings[removes]:
            return None
        rings[removes] = rings[removes] - out | into
    first, second = rings.values()
    everything = set().union(*(lines(shape, direction) for direction in STEPS))
    return None if first & second else [first, second, everything - first - second]


def switches_decompose(shape, switches, directions="HVD"):
    rings = switched(shape, switches, directions) if is_simple(shape) else None
    return bool(rings) and all(is_hamiltonian(range(shape[0] * shape[1]), ring) for ring in rings)


def _successors(edges, directed):
    """For each node, how many edges lead to each other one."""
    onward = defaultdict(Counter)
    for u, v in edges:
        onward[u][v] += 1
        onward[v][u] += not directed
    return onward


def has_disjoint_cycles(nodes, edges, k, *, directed=False):
    """Whether a small multigraph has k edge-disjoint Hamiltonian cycles, by trying every path."""
    nodes, left = list(nodes), _successors(edges, directed)

    def take(u, v, number):
        left[u][v] -= number
        left[v][u] -= 0 if directed else number

    def extend(path, wanted):
        if not wanted:
            return True
        closing = len(path) == len(nodes)
        for node in path[:1] if closing else [node for node in left[path[-1]] if node not in path]:
            if left[path[-1]][node]:
                take(path[-1], node, 1)
                found = extend(path[:1], wanted - 1) if closing else extend([*path, node], wanted)
                take(path[-1], node, -1)
                if found:
                    return True
        return False

    return len(nodes) > 1 and extend(nodes[:1], k)


def most_disjoint_cycles(nodes, edges, *, directed=False):
    return next(k for k in count() if not has_disjoint_cycles(nodes, edges, k + 1, directed=directed))


def path_ends(nodes, edges, *, directed=False):
    """The (first, last) of every Hamiltonian path of a small graph."""
    onward, paths = _successors(edges, directed), [[node] for node in nodes]
    for _ in range(len(paths) - 1):
        paths = [[*path, node] for path in paths for node in +onward[path[-1]] if node not in path]
    return {(path[0], path[-1]) for path in paths}


ORDERS_OF_DIRECTIONS = ["".join(order) for order in permutations("HVD")]
