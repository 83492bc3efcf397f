"""Broadcast trees: the public function, and the step from an edge table to the search and back."""
