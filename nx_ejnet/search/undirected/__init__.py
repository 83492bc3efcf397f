"""Local search: 2-factors, and the exchanges and windows that make each one cycle."""
