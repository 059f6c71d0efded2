"""Straight-line distances between the desks of one room, for the separation of desks."""

from collections import defaultdict
from collections.abc import Iterable

from shapely import STRtree

from buildings.floorplan import Desk

#: Metres. Points are good to a millimetre, so desks set out 2 m apart may measure this much more.
SETTING_OUT = 0.002


def close_desks(desks: Iterable[Desk], separation: float) -> list[tuple[str, str]]:
    """The sorted pairs of keys of desks that share a room and are within `separation`."""
    if separation <= 0:
        return []
    rooms = defaultdict(list)
    for desk in desks:
        if desk.room:
            rooms[desk.floor, desk.room].append(desk)
    pairs = []
    for room in rooms.values():
        tree = STRtree([desk.point for desk in room])
        near = tree.query(tree.geometries, "dwithin", separation + SETTING_OUT)
        pairs += [(room[a].key, room[b].key) for a, b in near.T.tolist()]
    return sorted(pair for pair in pairs if pair[0] < pair[1])
