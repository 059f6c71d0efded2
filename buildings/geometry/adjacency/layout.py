"""What lies next to what on one floor."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from buildings.floorplan import Door, Space
from buildings.geometry.adjacency.doorways import Doorway, match_doors
from buildings.geometry.adjacency.partitions import Partition, find_partitions
from buildings.geometry.adjacency.places import Place, find_places


@dataclass(frozen=True)
class Layout:
    places: list[Place]
    #: Their `near` and `far` are positions in `places`.
    partitions: list[Partition]
    #: The drawn doors.
    doorways: list[Doorway]

    @classmethod
    def of(cls, spaces: Sequence[Space], doors: Sequence[Door]) -> Self:
        places = find_places(spaces, doors)
        partitions = find_partitions([place.shape for place in places])
        return cls(places, partitions, match_doors(doors, places))

    @property
    def draws_doors(self) -> bool:
        """Tell whether the source shows its doors, so that a wall without one is likely solid."""
        rooms = {place for place in self.places if not place.is_hall}
        inner = (doorway for doorway in self.doorways if not doorway.door.entrance)
        return 2 * len(rooms & {place for way in inner for place in way.places}) > len(rooms)
