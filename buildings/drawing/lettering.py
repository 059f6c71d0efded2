"""Where each room's symbol and name go, and what they say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from buildings.drawing.projection import once_per_plan
from buildings.drawing.symbols import PICTOGRAMS, Pictogram
from buildings.floorplan import FloorPlan, Kind, Space
from buildings.network import Network, node_places
from buildings.routing.facilities import find_facilities
from buildings.routing.route import ENTRANCE
from buildings.routing.shafts import find_shafts

# Lettering taller than this looks out of scale in a hall, and smaller cannot be read.
LARGEST_TEXT_M, SMALLEST_TEXT_M = 1.1, 0.4
# Smaller, a symbol is a speck. It may then overhang a very small room.
LARGEST_SYMBOL_M, SMALLEST_SYMBOL_M = 1.8, 1.0
#: A character's mean width as a share of its height, with a little room to spare.
CHARACTER_WIDTH = 0.72


@dataclass(frozen=True)
class Names:
    """What directions call places, in English as they are stored."""

    #: By the key of each space of a stairwell or lift.
    shafts: Mapping[str, str]
    #: Each as its floor, its x and y, and its name.
    entrances: Sequence[tuple[str, float, float, str]]


@dataclass(frozen=True)
class Berth:
    """The middle of a room on the page, and the room that there is around it."""

    x: float
    y: float
    width: float
    height: float


@once_per_plan
def names_in(plan: FloorPlan, network: Network | None) -> Names:
    if network is None:
        doors = (door for door in plan.doors if door.entrance and not door.removed)
        return Names({}, [(door.floor, door.point.x, door.point.y, door.name) for door in doors])
    places = node_places(network)
    entrances = [(*places[e.nodes[0]], e.place) for e in find_facilities(plan, network, ENTRANCE)]
    stairs = [space for space in plan.spaces if space.kind == Kind.STAIRS]

    def is_stairs(floor: str, x: float, y: float) -> bool:
        """Stairs that stand in for an entrance have their own symbol and name."""
        return any(s.floor == floor and s.shape.contains(shapely.Point(x, y)) for s in stairs)

    stand_ins = {places[e.node] for e in network.entrances if e.assumed and e.node in places}
    hidden = {place for place in stand_ins if is_stairs(*place)}
    return Names(
        {key: shaft.name for shaft in find_shafts(plan, network) for key in shaft.spaces},
        [each for each in entrances if each[:3] not in hidden],
    )


def berths(rooms: np.ndarray) -> list[Berth]:
    """Measured through each room's middle, since its bounds flatter a slanted or bent room."""
    rooms = shapely.make_valid(rooms)
    middles = shapely.centroid(rooms)
    middles = np.where(shapely.contains(rooms, middles), middles, shapely.point_on_surface(rooms))
    x, y = shapely.get_x(middles), shapely.get_y(middles)
    left, top, right, bottom = shapely.bounds(rooms).reshape(-1, 4).T

    def chord(*ends: np.ndarray) -> np.ndarray:
        lines = shapely.linestrings(np.stack(ends, axis=1).reshape(-1, 2, 2))
        return shapely.length(shapely.intersection(rooms, lines))

    rows = np.stack([x, y, chord(left, y, right, y), chord(x, top, x, bottom)], axis=1)
    return [Berth(*row) for row in rows.tolist()]


def letter(space: Space, berth: Berth, text: str) -> tuple[Pictogram | None, str, str]:
    """A room's symbol, and the transforms of the symbol and of the text. Empty if it cannot fit."""
    if space.kind == Kind.CORRIDOR:
        return None, "", ""
    x, y, width, height = berth.x, berth.y, berth.width, berth.height
    pictogram = PICTOGRAMS.get(space.kind)
    if pictogram is None:
        return None, "", _fitted(text, x, y, width, height)
    tile = max(SMALLEST_SYMBOL_M, min(LARGEST_SYMBOL_M, width * 0.7, height * 0.45))
    size = max(SMALLEST_TEXT_M, min(tile * 0.6, width / (len(text) * CHARACTER_WIDTH or 1)))
    top = y - (tile + size * 1.2) / 2
    words = transform(x, top + tile + size * 0.7, size / 10)
    return pictogram, transform(x, top + tile / 2, tile / 20), words


def _fitted(text: str, x: float, y: float, width: float, height: float) -> str:
    """Across the room, or up it where only that can be read."""
    length = len(text) * CHARACTER_WIDTH or 1
    across = min(LARGEST_TEXT_M, width / length, height * 0.8)
    upright = min(LARGEST_TEXT_M, height / length, width * 0.8)
    if across >= SMALLEST_TEXT_M and across * 1.6 >= upright:
        return transform(x, y, across / 10)
    return transform(x, y, upright / 10, turn=-90) if upright >= SMALLEST_TEXT_M else ""


def transform(x: float, y: float, scale: float, turn: float = 0) -> str:
    """Browsers round very small font sizes, so text is set large and scaled down."""
    return f"translate({x:.2f} {y:.2f}) scale({scale:.3f})" + (
        f" rotate({turn:.0f})" if turn else ""
    )
