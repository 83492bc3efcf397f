"""Any library's graph as one edge table, and marks written back to it."""
