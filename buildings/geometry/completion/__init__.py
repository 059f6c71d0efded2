"""Fills in what one floor's plan leaves out: kinds, numbers, corridors and doors."""
