"""Drawings that were made to be looked at: PDF, SVG and pictures."""
