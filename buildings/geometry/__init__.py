"""From a floor plan to its walking network. `derivation` lists the steps in order."""

from buildings.geometry.checks.approaches import approaches, behind_offices
from buildings.geometry.checks.reach import unreachable
from buildings.geometry.checks.walls import wall_crossings
from buildings.geometry.derivation import derive

__all__ = ["approaches", "behind_offices", "derive", "unreachable", "wall_crossings"]
