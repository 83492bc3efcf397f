"""Local search for undirected rings: 2-factors, and the exchanges that make each one cycle."""
