"""Edge-disjoint Hamiltonian cycles in any edge table: a fast search, and an exact solver."""
