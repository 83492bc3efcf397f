"""Telling from its edges alone whether a graph is a triangular torus, and which."""
