"""Local search for one-way rings: colour the arcs, and merge each colour's cycles by Kempe changes."""
