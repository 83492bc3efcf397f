"""`annotate`: mark rings, a tour or trees on the caller's graph."""
