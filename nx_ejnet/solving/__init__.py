"""Choosing the method: what the caller asked for, the ladder of methods, and the loop for "the most"."""
