"""The switch calculus: three Hamiltonian rings from a few local exchanges."""
