"""Journeys saved by whole days, and people disturbed by a change."""
