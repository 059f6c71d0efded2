"""From an upload or a list of edits to the next revision of a floor plan."""
