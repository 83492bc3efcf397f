"""Finding cycles in the caller's graph, and writing them onto it."""
