"""Publishing a week and a year for a large building."""
