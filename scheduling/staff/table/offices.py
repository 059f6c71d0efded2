"""Finding the office that a row of a staff table means."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import get_close_matches
from unicodedata import normalize

from django.utils.translation import gettext as _

from buildings.floorplan import Kind
from buildings.models import Building, Floor, Space
from buildings.wording import listing
from scheduling.models.person import WAYS_THROUGH
from scheduling.staff.table.cells import LONGEST, one_line, says_nothing
from spreadsheets import fold

_ROOM_WORD = re.compile(
    r"^(?:(?:room|rm|office|raum|büro|zimmer|zi|bureau|salle|oficina|despacho|sala|no|nr|n°)"
    r"(?![^\W\d])\.?[\s:-]*|#\s*)+"
)
_FLOOR_WORD = re.compile(
    r"floor|level|storey|etage|étage|stockwerk|stock|niveau|planta|piso|og\b"
    r"|(?<=\d)(?:st|nd|rd|th|er|ème|e|º|ª|[.,]0+|\.)(?!\w)|\s"
)
_GROUND = {"ground", "g", "gf", "eg", "erdgeschoss", "rdc", "rezdechaussee", "baja", "pb"}
_AWAY = {"remote", "home", "homeoffice", "wfh", "tbd", "tbc", "teletravail", "teletrabajo"}
_HOT_DESK = re.compile(
    r"(?:hot|flex|flexi|flexible|shared|any)(?:desk(?:s|ing)?)?|desksharing|anywhere|unassigned"
    r"|noassigneddesk|flexoffice"
)
_REMARK = re.compile(r"\s*[(\[].*?[)\]]")
_STEP = re.compile(r"\s*[>»→]\s*")
_NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e\d{1,2})?", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
# Looking for near matches is slow, and past this many the table is for another building.
_MOST_SUGGESTIONS = 100


class OfficeFinder:
    def __init__(self, building: Building) -> None:
        self._floors = list(building.floors.defer("outline"))
        floors = {floor.pk: floor for floor in self._floors}
        spaces = Space.objects.filter(floor__building=building).only(
            "floor", "kind", "room", "name", "why_unreachable"
        )
        self.by_id = {space.pk: space for space in spaces}
        self._exact: dict[str, list[Space]] = defaultdict(list)
        self._loose: dict[str, list[Space]] = defaultdict(list)
        self._named: dict[str, list[Space]] = defaultdict(list)
        self._numbered: dict[float, list[Space]] = defaultdict(list)
        for space in spaces:
            space.floor = floors[space.floor_id]
            self._exact[space.room].append(space)
            self._loose[_loosely(space.room)].append(space)
            for name in {*map(_loosely, (space.name, space.key, str(space)))}:
                self._named[name].append(space)
            if _NUMBER.fullmatch(space.room):
                self._numbered[float(space.room)].append(space)
        self._offices = {
            space.room.casefold(): space for space in spaces if space.kind == Kind.OFFICE
        }
        self._prefix = _loosely(building.slug)
        self._suggestions = 0

    def find(self, room: str, floor: str, *, numeric: bool) -> tuple[Space | None, str]:
        """The office, and a warning or "". Raises ValueError with a message for the user."""
        if not room:
            return None, ""
        elsewhere: list[Space] = []
        for spaces in self._candidates(room, numeric):
            here = self._on_floor(spaces, floor) if spaces and floor else spaces
            if here:
                space = _only_one(room, here)
                return space, self._doubt(room, space) if numeric else ""
            elsewhere = elsewhere or spaces
        if elsewhere:
            raise ValueError(
                _("There is no room “%(room)s” on floor %(floor)s, but there is %(others)s.")
                % {"room": room, "floor": floor, "others": listing(map(str, elsewhere))}
            )
        if says_nothing(room) or is_away(room) or is_hot_desk(room):
            return None, ""
        return self._find_within(room, floor)

    def knows(self, text: str) -> bool:
        """Whether the text names a room at all."""
        text = text[:LONGEST]
        return any(any(self._candidates(room, True)) for room in (text, *self._rooms_within(text)))

    def floors_named(self, name: str) -> list[Floor]:
        return [floor for floor in self._floors if floor.name == name] or [
            floor for floor in self._floors if _floor_key(floor.name) == _floor_key(name)
        ]

    def _find_within(self, text: str, floor: str) -> tuple[Space | None, str]:
        rooms = self._rooms_within(text)
        if len(rooms) != 1:
            raise ValueError(self._unknown(text))
        steps = _STEP.split(text)
        named = next((step for step in steps[-2:-1] if self.floors_named(step)), "")
        space = self.find(rooms[0], floor or named, numeric=False)[0]
        if len(steps) > 1:
            return space, ""
        return space, _("“%(text)s” was read as room %(room)s.") % {"text": text, "room": space}

    def _rooms_within(self, text: str) -> list[str]:
        """The rooms in “2.14 (shared)”, “Hall > Floor 1 > 111” or “Main building, room 111”."""
        last = _REMARK.sub("", _STEP.split(text)[-1])
        if last != text and any(self._candidates(last, False)):
            return [last]
        parts = [
            part.strip() for part in re.split(r"[,;/|]|\s-\s|\s(?=room |raum )", last, flags=re.I)
        ]
        # Words alone are not enough: "Hall" is a building as often as a room.
        numbered = [part for part in parts if any(map(str.isdigit, part))]
        return [part for part in numbered if _loosely(part) in self._loose]

    def _candidates(self, room: str, numeric: bool) -> Iterator[list[Space]]:
        """From the strictest reading to the loosest, so that 0101 is never taken for 101."""
        yield self._exact.get(room, [])
        loose = _loosely(room)
        yield self._loose.get(loose, [])
        if numeric and _NUMBER.fullmatch(room):
            yield self._numbered.get(float(room), [])
        yield self._named.get(loose, []) if loose else []
        yield self._loose.get(loose.removeprefix(self._prefix).lstrip(" -/"), [])
        # Programs that took the column for numbers write 101 as 101.0.
        yield self._loose.get(loose.removesuffix(".0"), [])

    def _on_floor(self, spaces: list[Space], name: str) -> list[Space]:
        if says_nothing(name):
            return spaces
        floors = self.floors_named(name)
        if not floors:
            raise ValueError(
                _("There is no floor “%(floor)s”. The floors are %(floors)s.")
                % {"floor": name, "floors": ", ".join(floor.name for floor in self._floors)}
            )
        return [space for space in spaces if space.floor in floors]

    def _doubt(self, room: str, space: Space) -> str:
        alike = self._numbered.get(float(room), [])
        if space not in alike or all(other.room == room for other in alike):
            return ""
        return _(
            "The office is the number %(number)s, which was read as room %(room)s. A number "
            "cell cannot tell 0101 from 101, or 1.10 from 1.1: format the column as text."
        ) % {"number": room, "room": space}

    def _unknown(self, room: str) -> str:
        message = _("There is no office “%(room)s”.") % {"room": room}
        if _DATE.fullmatch(room):
            advice = _("The spreadsheet made it a date: format the column as text and retype it.")
            return f"{message} {advice}"
        self._suggestions += 1
        if self._suggestions > _MOST_SUGGESTIONS or not self._offices:
            return message
        near = get_close_matches(
            _loosely(_REMARK.sub("", room))[:50], self._offices, n=3, cutoff=0.5
        )
        advice = _("The nearest are %(offices)s.") if near else _("Offices look like %(offices)s.")
        offices = [self._offices[key] for key in near or list(self._offices)[:3]]
        return f"{message} {advice % {'offices': listing(map(str, offices))}}"


def is_away(text: str) -> bool:
    return fold(text) in _AWAY


def is_hot_desk(text: str) -> bool:
    return bool(_HOT_DESK.fullmatch(fold(text)))


def site_of(text: str) -> str:
    """The “Hall” of “Hall > Floor 1 > 111”."""
    return " > ".join(_STEP.split(text[:LONGEST])[:-2])


def _only_one(room: str, spaces: list[Space]) -> Space:
    spaces = [space for space in spaces if space.kind == Kind.OFFICE] or spaces
    if len(spaces) > 1:
        raise ValueError(
            _(
                "“%(room)s” could be any of %(offices)s. "
                "Give its exact number, and a “floor” column."
            )
            % {"room": room, "offices": listing(map(str, spaces))}
        )
    if spaces[0].kind in WAYS_THROUGH:
        raise ValueError(
            _("%(room)s is marked as “%(kind)s” on the floor plan, not as an office.")
            % {"room": spaces[0], "kind": spaces[0].kind}
        )
    return spaces[0]


def _loosely(room: str) -> str:
    """“Room E-016” and “e016” are alike. Marks between digits stay: 1.10 is not 11.0."""
    text = _ROOM_WORD.sub("", one_line(normalize("NFKC", room)).casefold()).replace(",", ".")
    return re.sub(r"(?<=[^\W\d])[\s._-]+|[\s._-]+(?=[^\W\d])", "", text)


def _floor_key(name: str) -> str:
    key = _FLOOR_WORD.sub("", name.casefold())
    return "0" if fold(key) in _GROUND else re.sub(r"^\+?0*(?=\d)", "", key)
