"""The search for rings in any graph: a portfolio of local searches, quick proofs and exact methods."""
