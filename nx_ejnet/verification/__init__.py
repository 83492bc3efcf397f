"""Checking claimed rings and trees against a graph. Nothing here knows how they are found."""
