"""Triangular tori as arithmetic: no graph is built in this layer."""
