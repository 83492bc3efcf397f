"""Completely independent spanning trees, sought as a partition of the nodes."""
