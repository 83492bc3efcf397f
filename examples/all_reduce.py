"""Sum a vector from every node. Three rings share no link, so each link carries a third."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

import nx_ejnet as ej


def all_reduce(vectors: NDArray[np.float64], rings: list[list[int]]) -> Counter[frozenset[int]]:
    """Replace each node's row with the sum of all rows. Return the numbers sent over each link."""
    n = len(vectors)
    chunks = vectors.reshape(n, len(rings), n, -1)  # node, ring, chunk, number
    load: Counter[frozenset[int]] = Counter()
    for share, ring in enumerate(rings):
        # For n - 1 steps each chunk gathers its sum. For n - 1 more the sum is handed round.
        for step in range(2 * (n - 1)):
            for place, sender in enumerate(ring):
                receiver, chunk = ring[(place + 1) % n], (place - step) % n
                sent, held = chunks[sender, share, chunk], chunks[receiver, share, chunk]
                held[:] = held + sent if step < n - 1 else sent
                load[frozenset((sender, receiver))] += len(sent)
    return load


rings = [list(ring) for ring in ej.certificate((4, 4)).rings]
data = np.random.default_rng(0).normal(size=(48, 1440))
for count in (1, 3):
    vectors = data.copy()
    load = all_reduce(vectors, rings[:count])
    assert np.allclose(vectors, data.sum(axis=0))
    print(f"{count} ring(s): {len(load)} links in use, and the busiest carries {max(load.values())} numbers")
