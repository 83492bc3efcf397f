"""Searching two arrays of edge ends: for disjoint Hamiltonian cycles, the longest tour, or spanning trees."""
