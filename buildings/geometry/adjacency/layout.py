"""What lies next to what on one floor."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from shapely import Point

from buildings.floorplan import Door, Space
from buildings.geometry.adjacency.doorways import Doorway, match_doors
from buildings.geometry.adjacency.partitions import Partition, find_partitions
from buildings.geometry.adjacency.places import Place, find_places
from buildings.geometry.primitives.barriers import HALF_WALL, NO_BARRIERS, Barriers


@dataclass(frozen=True)
class Layout:
    places: list[Place]
    #: Their `near` and `far` are positions in `places`.
    partitions: list[Partition]
    #: The drawn doors.
    doorways: list[Doorway]
    barriers: Barriers = NO_BARRIERS

    @classmethod
    def of(
        cls, spaces: Sequence[Space], doors: Sequence[Door], barriers: Barriers = NO_BARRIERS
    ) -> Self:
        places = find_places(spaces, doors, barriers)
        partitions = find_partitions([place.shape for place in places])
        return cls(places, partitions, match_doors(doors, places), barriers)

    @property
    def rooms(self) -> list[Place]:
        return [place for place in self.places if not place.is_hall]

    @property
    def draws_doors(self) -> bool:
        """Tell whether the source shows its doors, so that a wall without one is likely solid."""
        return 2 * len(self._rooms_with_doors) > len(self.rooms)

    @cached_property
    def omits_doors(self) -> bool:
        """Tell whether the walls are drawn straight across the doors, as on many key plans."""
        if not self.barriers.has_walls:
            return False
        doorless = set(self.rooms) - self._rooms_with_doors
        return 2 * sum(self.barriers.seals(room.shape) for room in doorless) > len(self.rooms)

    @cached_property
    def openings(self) -> list[Partition]:
        """The stretches of the partitions where no drawn wall rules out a door."""
        if not self.barriers.has_walls or self.omits_doors:
            return self.partitions
        return [
            replace(partition, line=gap)
            for partition in self.partitions
            for gap in self.barriers.gaps_along(partition.line, self._thickness(partition))
        ]

    @cached_property
    def _rooms_with_doors(self) -> set[Place]:
        inner = (doorway for doorway in self.doorways if not doorway.door.entrance)
        return {place for way in inner for place in way.places if not place.is_hall}

    def _thickness(self, partition: Partition) -> float:
        if partition.near == partition.far:
            return 2 * HALF_WALL
        return self.places[partition.far].shape.distance(Point(partition.middle))
