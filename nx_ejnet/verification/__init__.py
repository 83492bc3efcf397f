"""Checking claimed cycles against a graph. Nothing here knows how cycles are found."""
