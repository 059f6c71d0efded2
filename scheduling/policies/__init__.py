"""A policy's values and its file."""
