"""Unequal links: the search over rates, which stands above the finders of rings and of trees."""
