"""Rings, tours and trees as values: the results, their tables and marks, and the one reader of them all."""
