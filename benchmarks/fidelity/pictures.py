"""A picture of each floor with its network, to be looked at beside the figures."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw

from buildings.floorplan import FloorPlan, Kind
from buildings.geometry import behind_offices, unreachable
from buildings.network import Network, node_places

#: Pixels along the longer side of a floor, and round it.
SIZE, MARGIN = 1400, 20
FILLS = {
    Kind.OFFICE: "#cfe2f3",
    Kind.CORRIDOR: "#fff6cc",
    Kind.STAIRS: "#7bc47f",
    Kind.LIFT: "#4aa3a2",
    Kind.RESTROOM: "#d9c2f0",
}
OTHER, UNREACHABLE, BEHIND = "#e6e6e6", "#f08080", "#ffb347"


def picture(plan: FloorPlan, network: Network, floor: str, size: int = SIZE) -> Image.Image:
    """Red is unreachable and orange behind an office. Rings are links, and squares ways in.

    What is assumed is magenta, and guessed doors are hollow.
    """
    spaces = sorted((s for s in plan.spaces if s.floor == floor), key=lambda s: -s.shape.area)
    segments = [s for s in network.segments if floor in (s.floor, s.to_floor)]
    shapes = [*(space.shape for space in spaces), *(segment.line for segment in segments)]
    west, south, east, north = shapely.total_bounds(shapes or [shapely.box(0, 0, 1, 1)])
    scale = size / max(east - west, north - south)
    extent = (np.array([east - west, north - south]) * scale + 2 * MARGIN).astype(int)
    image = Image.new("RGB", (extent[0], extent[1]), "white")
    pen = ImageDraw.Draw(image)

    def pixels(geometry: Any) -> list[float]:
        points = (shapely.get_coordinates(geometry) - (west, north)) * (scale, -scale) + MARGIN
        return points.ravel().tolist()

    def mark(draw: Callable[..., None], point: Any, radius: int, **style: Any) -> None:
        x, y = pixels(shapely.Point(point))
        draw((x - radius, y - radius, x + radius, y + radius), **style)

    trouble = dict.fromkeys(behind_offices(plan, network), BEHIND)
    trouble |= dict.fromkeys(unreachable(plan, network), UNREACHABLE)
    for space in spaces:
        fill = trouble.get(space.key) or FILLS.get(space.kind, OTHER)
        pen.polygon(pixels(space.shape.exterior), fill, "#888")
        for hole in space.shape.interiors:
            pen.polygon(pixels(hole), "white", "#888")
    for wall in (wall for wall in plan.walls if wall.floor == floor):
        pen.line(pixels(wall.line), "black")
    for segment in segments:
        if segment.to_floor:
            end = segment.line.coords[0 if segment.floor == floor else -1]
            mark(pen.ellipse, end, 7, outline="magenta" if segment.assumed else "green", width=2)
        else:
            pen.line(pixels(segment.line), "#c00" if segment.through_room else "#1f4fd0")
    for door in (door for door in plan.doors if door.floor == floor and not door.removed):
        mark(pen.ellipse, door.point, 2, fill="white" if door.derived else "black", outline="black")
    places = node_places(network)
    for way in (way for way in network.entrances if way.floor == floor and way.node in places):
        mark(pen.rectangle, places[way.node][1:], 5, fill="magenta" if way.assumed else "green")
    for space in (space for space in spaces if space.kind != Kind.CORRIDOR):
        x, y = pixels(space.shape.representative_point())
        pen.text((x, y), space.room, "#444", anchor="mm", font_size=9)
    return image
