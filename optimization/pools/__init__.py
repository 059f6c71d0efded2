"""Shared desks: where people may sit, which desks to open, and who gets which."""
