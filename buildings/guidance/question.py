"""What every question of the guided check has."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from shapely import Point

from buildings.floorplan import FloorPlan, Kind, Space
from buildings.geometry.primitives.shapes import XY, middle, xy
from buildings.network import Network


@dataclass(frozen=True, kw_only=True)
class Option:
    """One thing that can be ticked."""

    #: Text from which `Question.option` makes this again.
    value: str
    label: str
    #: Where it is: the floor and point of each of its parts.
    places: tuple[tuple[str, XY], ...]
    rooms: tuple[Space, ...] = ()
    likely: bool = False


class Question(ABC):
    """A question that is answered by ticking options, to which a person may add their own."""

    topic: ClassVar[str]

    def __init__(self, plan: FloorPlan, network: Network) -> None:
        self.plan, self.network = plan, network
        self.floors = sorted(plan.floors, key=lambda floor: floor.level)
        self.rooms = [space for space in plan.spaces if space.kind != Kind.CORRIDOR]

    @property
    @abstractmethod
    def is_open(self) -> bool:
        """The plan does not answer it yet."""

    @abstractmethod
    def offered(self) -> list[Option]:
        """Give the options worth a look, the likeliest first."""

    @abstractmethod
    def option(self, value: str) -> Option | None:
        """Give the option with this value, offered or not, if there can be one."""

    @abstractmethod
    def at(self, floor: str, point: XY) -> Option | None:
        """Give the option that someone means by pointing at a place."""

    @abstractmethod
    def edits(self, chosen: Sequence[Option]) -> list[dict[str, Any]]:
        """Give the edits, as JSON, that say that these options are right and no other offered."""

    def by_number(self, number: str, floor: str) -> Option | None:
        """Give the option at a room, which is looked for on `floor` first."""
        wanted = number.strip().casefold()
        found = [
            room for room in self.rooms if wanted in (room.room.casefold(), room.key.casefold())
        ]
        room = min(found, key=lambda room: room.floor != floor, default=None)
        return self.at(room.floor, xy(middle(room.shape))) if room else None

    def room_at(self, floor: str, point: XY) -> Space | None:
        around = [s for s in self.rooms if s.floor == floor and s.shape.covers(Point(point))]
        return min(around, key=lambda room: room.shape.area, default=None)
