"""How much of a building of bare room outlines can be used as it is imported."""

from dataclasses import replace
from typing import NamedTuple

from buildings.floorplan import FloorPlan, Kind
from buildings.geometry import behind_offices, unreachable
from buildings.geometry.primitives.room_numbers import same_suite
from buildings.network import Network


class Usable(NamedTuple):
    rooms: int
    #: From the ways in on the lowest floor of the whole building.
    reached: int
    offices: int
    in_suites: int
    behind_strangers: int


def usable(plan: FloorPlan, network: Network) -> Usable:
    rooms = {space.key: space for space in plan.spaces if space.kind != Kind.CORRIDOR}
    lowest = min(plan.floors, key=lambda floor: floor.level).name
    ways_in = tuple(way for way in network.entrances if way.floor == lowest or not way.assumed)
    lost = unreachable(plan, replace(network, entrances=ways_in))
    behind = behind_offices(plan, network)
    in_suites = sum(same_suite(rooms[a].room, rooms[b].room) for a, b in behind.items())
    offices = sum(room.kind == Kind.OFFICE for room in rooms.values())
    return Usable(len(rooms), len(rooms) - len(lost), offices, in_suites, len(behind) - in_suites)
