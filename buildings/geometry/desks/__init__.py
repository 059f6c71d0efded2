"""Desks: the room and name of each, and the walk to it from the door."""
