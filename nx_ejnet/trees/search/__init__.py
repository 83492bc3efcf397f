"""The search for trees from one root that share no arc, or no inner node on the way to any node."""
