"""One cycle or path: Hamiltonian, or the longest."""
