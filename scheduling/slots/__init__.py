"""Dated slots: their periods, changes, words and writing."""
