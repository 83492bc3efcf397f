"""Eisenstein-Jacobi networks and Hamiltonian decompositions, for networkx and igraph."""
