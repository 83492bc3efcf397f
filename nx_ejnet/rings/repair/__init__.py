"""Mend the rings of a damaged graph, with few changes."""
