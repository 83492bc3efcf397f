"""Routines on integer arrays that every subject uses: traversals, blocks, matching and a SAT solver."""
