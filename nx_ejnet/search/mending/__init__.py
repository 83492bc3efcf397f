"""Mend damaged rings of either kind, with few changes."""
