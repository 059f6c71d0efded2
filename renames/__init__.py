"""Keeps released modules and names importable after they move, with a `DeprecationWarning`."""

from renames.finder import install

__all__ = ["install"]
