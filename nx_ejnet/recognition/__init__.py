"""Recognition of triangular tori: wheels give straight lines, and those give the lattice."""
