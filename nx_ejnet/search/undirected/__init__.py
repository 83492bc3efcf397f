"""Local search for undirected rings: 2-factors, and the exchanges and windows that make each one cycle."""
