"""Compare the rings, switches and diameters of four families, at sizes that are too large to build.

An EJ or Gaussian network needs switches for gcd(a, b) alone, however large it is. A square torus needs one
for each line, and the square of an EJ network one for each node of a factor. That square has six rings, and
much the shortest routes.
"""

import matplotlib.pyplot as plt

import nx_ejnet as ej

sizes = [6 * 4**power for power in range(1, 8)]
families: dict[str, list[ej.Lattice]] = {
    "EJ network": [ej.Lattice.eisenstein((t, t + 6)) for t in sizes],
    "Gaussian network": [ej.Lattice.gaussian((t, t + 6)) for t in sizes],
    "square torus": [ej.Lattice([t, t]) for t in sizes],
    "EJ squared": [ej.Lattice.eisenstein((t, t + 1), 2) for t in (3, 6, 12, 25, 50, 100, 200)],
}

figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4.2), layout="constrained")
for marker, (family, networks) in zip("osx^", families.items(), strict=True):
    certificates = [ej.certificate(network) for network in networks]
    orders = [network.order for network in networks]
    costs = [certificate.cost for certificate in certificates]
    diameters = [network.diameter() for network in networks]
    rings = certificates[-1].rings
    print(
        f"{family} of {orders[-1]:,} nodes: {len(rings)} rings, {costs[-1]:,} switches, "
        f"diameter {diameters[-1]:,}. Half way round its first ring lies node {rings[0][orders[-1] // 2]:,}."
    )
    left.loglog(orders, costs, marker=marker, fillstyle="none", label=f"{family}, {len(rings)} rings")
    right.loglog(orders, diameters, marker=marker, fillstyle="none")

left.set(title="switches", xlabel="nodes")
right.set(title="diameter", xlabel="nodes")
left.legend()
figure.savefig("families.png")
