"""The plain description of a building that every importer yields and all later steps share.

Coordinates are local metres on one flat plane for the whole building: x east, y north.
"""

from dataclasses import dataclass, field
from enum import StrEnum

from shapely import LineString, MultiPolygon, Point, Polygon


class FloorPlanError(ValueError):
    """A floor plan cannot be used. The message names the cause, the place and the mend."""


class Kind(StrEnum):
    """The kinds of space with a meaning here. Any other word is a user's own kind of facility."""

    OFFICE = "office"
    CORRIDOR = "corridor"
    STAIRS = "stairs"
    LIFT = "lift"
    RESTROOM = "restroom"
    LOUNGE = "lounge"
    OTHER = "other"


class Way(StrEnum):
    """How a segment is travelled."""

    WALK = "walk"
    STAIRS = "stairs"
    LIFT = "lift"


#: The kinds of space that link floors, and how each is travelled.
WAYS: dict[str, Way] = {Kind.STAIRS: Way.STAIRS, Kind.LIFT: Way.LIFT}


def space_key(floor: str, room: str) -> str:
    """Name a space within its building. Room numbers are unique only on one floor."""
    return f"{floor}/{room}"


def desk_key(floor: str, name: str) -> str:
    """Name a desk within its building, apart from every space."""
    return f"{floor}#{name}"


@dataclass(frozen=True, kw_only=True)
class Floor:
    name: str
    #: Position in the stack, rising upwards.
    level: float
    #: Metres above any fixed height, where the source says.
    elevation: float | None = None
    #: The outer wall, where the source draws one.
    outline: Polygon | MultiPolygon | None = None


@dataclass(frozen=True, kw_only=True)
class Space:
    """A room or corridor on one floor. A stairwell is one space on each floor that it serves."""

    floor: str
    shape: Polygon
    #: A `Kind`, a facility kind, or "" while unknown.
    kind: str = ""
    #: The room number. Once derived, every space has one that is unique on its floor.
    room: str = ""
    name: str = ""
    #: The source's own word for what this is: a tag, a category or a layer.
    category: str = ""
    #: Desks in an office. For stairs, a lift or a corridor, the most people routed through it
    #: in one period.
    capacity: int | None = None
    #: The most people in this room in one period, where that is fewer than its desks.
    limit: int | None = None
    #: The pools that this office, or every desk in it, belongs to.
    pools: tuple[str, ...] = ()
    #: The ventilation zone.
    zone: str = ""
    #: For a facility, the only team that may use it.
    team: str = ""
    #: For stairs or a lift, the most people inside at one moment.
    at_once: int | None = None
    #: For stairs, "up" or "down" where they are one-way.
    one_way: str = ""
    closed: bool = False
    #: The shape was worked out, not drawn.
    derived: bool = False
    #: The kind was worked out, not stated.
    guessed: bool = False

    @property
    def key(self) -> str:
        return space_key(self.floor, self.room)


@dataclass(frozen=True, kw_only=True)
class Door:
    """A way through a wall, or into the building."""

    floor: str
    point: Point
    entrance: bool = False
    #: A room that it belongs to, where the source says.
    room: str = ""
    name: str = ""
    #: For an entrance, the most people passing at one moment.
    at_once: int | None = None
    derived: bool = False
    #: A person deleted the door here, so none may be used or derived at this place.
    removed: bool = False


@dataclass(frozen=True, kw_only=True)
class Path:
    """A drawn centreline, or with `to_floor` a link from its first point to its last."""

    floor: str
    line: LineString
    to_floor: str | None = None
    #: Metres walked between floors, where the source says.
    length: float | None = None
    way: Way = Way.WALK
    #: Walked only in the direction of `line`.
    one_way: bool = False
    closed: bool = False
    #: The most people routed along it in one period.
    capacity: int | None = None
    #: It adds nothing to the network: its rules go to the derived segments that lie along it.
    derived: bool = False


@dataclass(frozen=True, kw_only=True)
class Label:
    """Text that lies in no outline, such as "Corridor" in the gap between rooms."""

    floor: str
    point: Point
    text: str


@dataclass(frozen=True, kw_only=True)
class Desk:
    """A place to sit in a room."""

    floor: str
    point: Point
    #: Once derived, every desk has a name that is unique on its floor.
    name: str = ""
    #: The number of the room that it stands in, which deriving fills in.
    room: str = ""
    pools: tuple[str, ...] = ()
    closed: bool = False

    @property
    def key(self) -> str:
        return desk_key(self.floor, self.name)


@dataclass(frozen=True, kw_only=True)
class Wall:
    """A drawn wall line, with gaps at its doors. Nothing that is derived goes through one."""

    floor: str
    line: LineString


@dataclass(frozen=True, kw_only=True)
class FloorPlan:
    floors: tuple[Floor, ...]
    spaces: tuple[Space, ...] = ()
    doors: tuple[Door, ...] = ()
    paths: tuple[Path, ...] = ()
    labels: tuple[Label, ...] = ()
    name: str = ""
    #: Longitude and latitude of the local origin, where the source is georeferenced.
    anchor: tuple[float, float] | None = None
    desks: tuple[Desk, ...] = ()
    walls: tuple[Wall, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """Something that may be wrong, at the place where a person should look."""

    floor: str
    point: tuple[float, float]
    text: str
    #: What it is about, in a word for programs, such as "scale", "number" or "stairs".
    topic: str = ""
    #: How many offices it affects. Doubts are shown in this order, the most first.
    offices: int = 0
    #: It is about the files, so deriving again would not repeat it.
    lasting: bool = False


@dataclass
class Report:
    """What an import has to tell its user, in whole sentences. Each step adds to it."""

    guesses: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: Those of the sentences that are about the files, which deriving again would not repeat.
    lasting: set[str] = field(default_factory=set, compare=False)
    doubts: list[Doubt] = field(default_factory=list)

    def warn_of_source(self, sentence: str) -> None:
        self.warnings.append(sentence)
        self.lasting.add(sentence)

    def about_source(self) -> "Report":
        """The start of the report for the next time that the same plan is derived."""
        return Report(
            guesses=[sentence for sentence in self.guesses if sentence in self.lasting],
            warnings=[sentence for sentence in self.warnings if sentence in self.lasting],
            lasting=set(self.lasting),
            doubts=[doubt for doubt in self.doubts if doubt.lasting],
        )
