"""Completely independent spanning trees, which are sought as a partition of the nodes."""
