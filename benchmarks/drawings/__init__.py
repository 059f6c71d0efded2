"""How many real drawings are usable as they are imported."""
