"""The switch calculus: Hamiltonian rings from a few local exchanges, with no graph."""
