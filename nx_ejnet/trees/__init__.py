"""Disjoint spanning trees: from one root, their repair, and those that serve every pair of nodes.

`broadcast.py` and `repair_trees.py` have the public functions. `tree_ladder.py` chooses among the methods.
"""
