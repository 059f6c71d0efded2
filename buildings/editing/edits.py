"""What an edit may say. Rooms are named by floor and number; all else, by position."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from typing import Any

from buildings.floorplan import FloorPlanError, Way
from buildings.importers.kinds.mapping import typed_kind
from buildings.pools import MOST_POOLS
from translation import gettext as _

MOST_EDITS = 20_000
MOST_POINTS = 1_000
LONGEST_TEXT = 100
#: A layer's name, with a colour and a width.
LONGEST_PEN = 400
LARGEST_COUNT = 100_000
#: Metres from the origin. Projected coordinates that were taken as local stay within this.
FARTHEST = 1e8

# Edits are stored as they came, and PostgreSQL takes neither NUL nor half a surrogate pair.
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class EditError(FloorPlanError):
    """An edit is malformed, or does not fit the plan."""


class Operation(StrEnum):
    ADD_FLOOR = "add_floor"
    DELETE_FLOOR = "delete_floor"
    ADD_SPACE = "add_space"
    SET_SPACE = "set_space"
    DELETE_SPACE = "delete_space"
    ADD_DOOR = "add_door"
    SET_DOOR = "set_door"
    MOVE_DOOR = "move_door"
    DELETE_DOOR = "delete_door"
    ADD_PATH = "add_path"
    SET_PATH = "set_path"
    DELETE_PATH = "delete_path"
    #: Gives rules to a derived segment, which is found again by where it runs.
    SET_SEGMENT = "set_segment"
    #: Makes a room of the area that walls enclose round a point.
    FILL_SPACE = "fill_space"
    #: Closes a gap, or splits the rooms that it crosses.
    ADD_WALL = "add_wall"
    MERGE_SPACES = "merge_spaces"
    #: Numbers the rooms along a line.
    NUMBER_SPACES = "number_spaces"
    SETTLE_DOUBT = "settle_doubt"
    #: Says what one pen of the drawing draws, on every floor.
    SET_PEN = "set_pen"
    #: Says how far apart two points really are.
    SET_SCALE = "set_scale"
    #: These three have a point for each desk.
    ADD_DESKS = "add_desks"
    SET_DESKS = "set_desks"
    DELETE_DESKS = "delete_desks"
    MOVE_DESK = "move_desk"

    @property
    def reads_again(self) -> bool:
        """It changes how the drawing is read, and not the plan that was read."""
        return self in (Operation.SET_PEN, Operation.SET_SCALE)


@dataclass(frozen=True, kw_only=True)
class Edit:
    op: Operation
    floor: str
    room: str = ""
    points: tuple[tuple[float, float], ...] = ()
    to_floor: str | None = None
    #: New values, by the field names of `buildings.floorplan`.
    values: Mapping[str, Any] = field(default_factory=dict)


def _text(value: Any) -> str:
    if not isinstance(value, str) or len(value) > LONGEST_TEXT or not value.isprintable():
        raise ValueError(
            _("one line of at most %(longest_text)s characters") % {"longest_text": LONGEST_TEXT}
        )
    return value.strip()


def _word(value: Any) -> str:
    if not (text := _text(value)):
        raise ValueError("filled in")
    return text


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def _count(least: int) -> Callable[[Any], int | None]:
    def read(value: Any) -> int | None:
        if value is not None and not (type(value) is int and least <= value <= LARGEST_COUNT):
            raise ValueError(
                _("empty, or a whole number from %(least)s to %(largest_count)s")
                % {"least": least, "largest_count": f"{LARGEST_COUNT:,}"}
            )
        return value

    return read


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) <= FARTHEST:
        raise ValueError("a number")
    return float(value)


def _length(value: Any) -> float:
    if not _number(value) > 0:
        raise ValueError("more than zero")
    return float(value)


def _step(value: Any) -> int:
    if type(value) is not int or not 0 < abs(value) <= LARGEST_COUNT:
        raise ValueError(_("a whole number other than zero"))
    return value


def _pen(value: Any) -> str:
    if not 0 < len(_name(value)) <= LONGEST_PEN:
        raise ValueError(
            _("a name of at most %(longest_pen)s characters") % {"longest_pen": LONGEST_PEN}
        )
    return value


def _pools(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or len(value) > MOST_POOLS:
        raise ValueError(_("a list of at most %(most_pools)s names") % {"most_pools": MOST_POOLS})
    names = [_word(name) for name in value]
    if any(";" in name for name in names):
        raise ValueError(_('names without ";", which parts pools in the staff table'))
    return tuple(dict.fromkeys(names))


def _one_of(*choices: str) -> Callable[[Any], str]:
    def read(value: Any) -> str:
        if value not in choices:
            raise ValueError(f"one of {', '.join(repr(str(choice)) for choice in choices)}")
        return choices[choices.index(value)]

    return read


Readers = Mapping[str, Callable[[Any], Any]]

_SPACE: Readers = {
    "kind": lambda value: typed_kind(_word(value)),
    "room": _word,
    **dict.fromkeys(["name", "zone", "team"], _text),
    "capacity": _count(0),
    "limit": _count(0),
    "pools": _pools,
    "at_once": _count(1),
    "one_way": _one_of("", "up", "down"),
    "closed": _flag,
}
_DESK: Readers = {"name": _word, "closed": _flag, "pools": _pools}
_DOOR: Readers = {"entrance": _flag, "name": _text, "at_once": _count(1)}
_RULES: Readers = {"one_way": _flag, "closed": _flag, "capacity": _count(0)}
_PATH: Readers = {**_RULES, "way": _one_of(*Way)}

#: For each operation: the fewest and the most points, and the values that it may set.
_SHAPES: dict[Operation, tuple[int, int, Readers]] = {
    Operation.ADD_FLOOR: (0, 0, {"level": _number}),
    Operation.DELETE_FLOOR: (0, 0, {}),
    Operation.ADD_SPACE: (3, MOST_POINTS, _SPACE),
    Operation.SET_SPACE: (0, 0, _SPACE),
    Operation.DELETE_SPACE: (0, 0, {}),
    Operation.ADD_DOOR: (1, 1, _DOOR),
    Operation.SET_DOOR: (1, 1, _DOOR),
    Operation.MOVE_DOOR: (2, 2, {}),
    Operation.DELETE_DOOR: (1, 1, {}),
    Operation.ADD_PATH: (2, MOST_POINTS, _PATH),
    Operation.SET_PATH: (2, MOST_POINTS, _PATH),
    Operation.DELETE_PATH: (2, MOST_POINTS, {}),
    Operation.SET_SEGMENT: (2, MOST_POINTS, _RULES),
    Operation.FILL_SPACE: (1, 1, _SPACE),
    Operation.ADD_WALL: (2, MOST_POINTS, {}),
    Operation.MERGE_SPACES: (2, 2, {}),
    Operation.NUMBER_SPACES: (1, MOST_POINTS, {"room": _word, "step": _step}),
    Operation.SETTLE_DOUBT: (1, 1, {"topic": _text}),
    Operation.SET_PEN: (0, 0, {"pen": _pen, "role": _one_of("wall", "door", "nothing", "")}),
    Operation.SET_SCALE: (2, 2, {"metres": _length}),
    Operation.ADD_DESKS: (1, MOST_POINTS, _DESK),
    Operation.SET_DESKS: (1, MOST_POINTS, _DESK),
    Operation.DELETE_DESKS: (1, MOST_POINTS, {}),
    Operation.MOVE_DESK: (2, 2, {}),
}
#: The values without which an operation means nothing.
_REQUIRED = {
    Operation.NUMBER_SPACES: {"room"},
    Operation.SET_PEN: {"pen", "role"},
    Operation.SET_SCALE: {"metres"},
}


def parse_edits(data: Any) -> list[Edit]:
    """Read a JSON list. The error names the edit by its place in it."""
    if not isinstance(data, list) or len(data) > MOST_EDITS:
        raise EditError(
            _("The edits must be a list of at most %(most_edits)s.")
            % {"most_edits": f"{MOST_EDITS:,}"}
        )
    edits = []
    for number, entry in enumerate(data, 1):
        try:
            edits.append(_parse(entry))
        except EditError as error:
            raise EditError(
                _("Change %(number)s: %(error)s") % {"number": number, "error": error}
            ) from None
    return edits


def _parse(entry: Any) -> Edit:
    if not isinstance(entry, dict) or not isinstance(entry.get("values", {}), dict):
        raise EditError(_("it must be an object, and so must its values."))
    if unknown := entry.keys() - {part.name for part in fields(Edit)}:
        raise EditError(
            _("an edit has no %(unknown)s.") % {"unknown": ", ".join(map(ascii, sorted(unknown)))}
        )
    op = _read("op", entry.get("op"), _one_of(*Operation))
    fewest, most, readers = _SHAPES[op]
    points = entry.get("points", [])
    if not (
        isinstance(points, list)
        and fewest <= len(points) <= most
        and all(isinstance(point, list) and len(point) == 2 for point in points)
    ):
        wanted = fewest if fewest == most else f"from {fewest} to {most:,}"
        raise EditError(
            _("%(op)s takes %(wanted)s points, each as [x, y].") % {"op": op, "wanted": wanted}
        )
    if unknown := entry.get("values", {}).keys() - readers.keys():
        raise EditError(
            _("%(op)s cannot set %(unknown)s.") % {"op": op, "unknown": ", ".join(sorted(unknown))}
        )
    if missing := _REQUIRED.get(op, set()) - entry.get("values", {}).keys():
        raise EditError(
            _("%(op)s needs the values %(missing)s.")
            % {"op": op, "missing": ", ".join(sorted(missing))}
        )
    to_floor = entry.get("to_floor")
    return Edit(
        op=op,
        floor=_read("floor", entry.get("floor"), _word),
        room=_read("room", entry.get("room", ""), _name),
        points=tuple((_read("x", x, _number), _read("y", y, _number)) for x, y in points),
        to_floor=None if to_floor is None else _read("to_floor", to_floor, _word),
        values={
            name: _read(name, value, readers[name])
            for name, value in entry.get("values", {}).items()
        },
    )


def _name(value: Any) -> str:
    """A room that exists may have a number that could not be typed here."""
    if not isinstance(value, str) or _NOT_TEXT.search(value):
        raise ValueError("text")
    return value


def _read(name: str, value: Any, reader: Callable[[Any], Any]) -> Any:
    try:
        return reader(value)
    except ValueError as error:
        raise EditError(_("%(name)s must be %(error)s.") % {"name": name, "error": error}) from None
