"""Unequal links: the search over rates, which rings and trees share."""
