"""Draw a floor as it was read, over the sheet that it was read from."""

from collections.abc import Sequence

import numpy as np
import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Doubt, FloorPlan, Kind
from buildings.geometry import unreachable
from buildings.network import Network

PIXELS = 1600
COLOURS: dict[str, tuple[int, int, int]] = {
    Kind.OFFICE: (86, 180, 233),
    Kind.CORRIDOR: (240, 228, 66),
    Kind.STAIRS: (0, 158, 115),
    Kind.LIFT: (0, 60, 200),
    Kind.RESTROOM: (204, 121, 167),
    Kind.LOUNGE: (230, 159, 0),
}
OTHER, UNREACHABLE = (150, 130, 110), (255, 0, 0)


def draw_floor(
    floor: str,
    source: Sequence[BaseGeometry],
    plan: FloorPlan,
    network: Network,
    doubts: Sequence[Doubt],
    crossings: Sequence[BaseGeometry],
    numbered: set[str],
) -> Image.Image:
    """The source is grey, walls black, walks blue, doors green, and all that is wrong red."""
    spaces = [space for space in plan.spaces if space.floor == floor]
    west, south, east, north = shapely.total_bounds([space.shape for space in spaces])
    margin = 0.08 * max(east - west, north - south)
    size = np.array([east - west, north - south]) + 2 * margin
    zoom = PIXELS / size.max()
    image = Image.new("RGB", tuple((size * zoom).astype(int).tolist()), "white")
    pen = ImageDraw.Draw(image, "RGBA")

    def pixels(shape: BaseGeometry) -> list[float]:
        placed = (shapely.get_coordinates(shape) - (west - margin, north + margin)) * (zoom, -zoom)
        return placed.clip(-10 * PIXELS, 10 * PIXELS).ravel().tolist()

    for line in source:
        pen.line(pixels(line), (170, 170, 170))
    cut_off = unreachable(plan, network)
    for space in spaces:
        colour = UNREACHABLE if space.key in cut_off else COLOURS.get(space.kind, OTHER)
        mask = Image.new("L", image.size)
        for at, ring in enumerate(shapely.get_rings(space.shape)):
            ImageDraw.Draw(mask).polygon(pixels(ring), 0 if at else 70)
        if box := mask.getbbox():
            image.paste(colour, box, mask.crop(box))
        for ring in shapely.get_rings(space.shape):
            pen.line(pixels(ring), colour, 3)
    for wall in plan.walls:
        if wall.floor == floor:
            pen.line(pixels(wall.line), "black")
    for segment in network.segments:
        if segment.floor == floor and not segment.to_floor:
            pen.line(pixels(segment.line), (0, 0, 255, 150))
    marks = [
        *((e.point, "orange" if e.derived else "green", 4) for e in plan.doors if e.floor == floor),
        *((e.point, "purple", 3) for e in plan.desks if e.floor == floor),
        *((point, "red", 5) for point in crossings),
    ]
    for point, name, radius in marks:
        pen.circle(pixels(point)[:2], radius, name)
    for doubt in doubts:
        if doubt.floor == floor:
            pen.circle(pixels(shapely.Point(doubt.point)), 14, outline="red", width=2)
    for space in spaces:
        x, y = pixels(space.shape.point_on_surface())
        if space.key in numbered:
            pen.text((x, y), space.room[-8:], "black", anchor="mm")
    return image
