"""Corridors that a plan leaves as the gaps between its rooms."""
