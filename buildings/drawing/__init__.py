"""Pictures of a building: one floor from above, or all of them stacked."""

from buildings.drawing.floor import draw_floor
from buildings.drawing.overlays import SHADES, Mark, Pin, Trace, shade, shade_key, shaded_by_load
from buildings.drawing.palette import ACCENT, FACILITY_FILL, KIND_FILLS, OWN_FILL, WARNING
from buildings.drawing.projection import long_side_angle
from buildings.drawing.stack import Tower, draw_stack
from buildings.drawing.symbols import draw_key

__all__ = [
    "ACCENT",
    "FACILITY_FILL",
    "KIND_FILLS",
    "OWN_FILL",
    "SHADES",
    "WARNING",
    "Mark",
    "Pin",
    "Tower",
    "Trace",
    "draw_floor",
    "draw_key",
    "draw_stack",
    "long_side_angle",
    "shade",
    "shade_key",
    "shaded_by_load",
]
