"""Draw six disjoint routes between two nodes. A dead node breaks one at most, so some outlive any five."""

from random import Random

import matplotlib.pyplot as plt

import nx_ejnet as ej

network = ej.EJNetwork((7, 8))
source, target = network.node(-2, -1), network.node(2, 1)
routes = network.disjoint_routes(source, target)
print(f"{len(routes)} routes, of {[len(route) - 1 for route in routes]} hops")

on_the_way = sorted(node for route in routes for node in route[1:-1])
dead = set(Random(0).sample(on_the_way, 5))
survivors = [route for route in routes if dead.isdisjoint(route)]
print(f"{len(survivors)} of them survive {len(dead)} dead nodes")

G = ej.ej_graph(network, cycles=False)
figure, (before, after) = plt.subplots(1, 2, figsize=(13, 6.5), layout="constrained")
ej.draw(G, routes=routes, ax=before).set_title("six disjoint routes")
ej.draw(G, routes=survivors, node_color=dict.fromkeys(dead, "red"), ax=after)
after.set_title("those that survive five dead nodes")
figure.savefig("routes.png", dpi=130, bbox_inches="tight")
