"""Rings, which are Hamiltonian cycles that share no link: finding them in any graph, and repairing them."""
