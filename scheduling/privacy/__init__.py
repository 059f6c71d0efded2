"""Who sees what, and the export of a person's data."""
