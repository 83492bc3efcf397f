"""Trees: the public functions, and the steps from an edge table to a formula or a search, and back."""
