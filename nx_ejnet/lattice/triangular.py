"""A `Lattice` as a triangular torus."""

from nx_ejnet.lattice.abelian import as_lattice, as_torus

__all__ = ["as_lattice", "as_torus"]
