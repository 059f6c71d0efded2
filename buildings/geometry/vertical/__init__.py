"""Links between floors: stair and lift shafts, and drawn flights."""
