"""Rings made of the straight lines of a lattice, which is known here only as a Cayley graph."""
