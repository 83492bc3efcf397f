"""Mend the trees of a damaged graph, with few changes."""
