"""Choose the attributes that hold the floor, room number and kind, by their names and values.

GIS data and OpenStreetMap data are both read through this, so either may use the other's words.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import shapely
from shapely import Polygon, STRtree

from buildings.importers.features import Feature, parts
from buildings.importers.floors import level_in
from buildings.importers.kinds.vocabulary import expression, fields_for, fold, kind_of, section
from buildings.importers.options import ChoiceNeeded
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _

#: In the order in which they take their attributes.
PURPOSES = ("building", "capacity", "zone", "floor", "room", "kind", "name")
#: The share of its values that must fit for an attribute with no telling name to be taken.
MOST = 0.6
#: The share of known kinds that bears out an attribute whose name says that it holds kinds.
SOME = 0.1
#: An attribute is judged by this many features, spread over its layer.
SAMPLE = 400
_ROOM_NUMBER = re.compile(r"(?=.*\d)(?!.*[^\W\d_]{5})\w[\w./-]{0,11}( ?\w[\w./-]{0,6})?")


def is_room_number(text: str) -> bool:
    """Tell whether a text is nothing but a number such as "101", "K-0.1" or "B 2.14a"."""
    return (
        bool(_ROOM_NUMBER.fullmatch(text))
        and not kind_of(text)
        and not re.search(r"[a-z]{3} ", text)
    )


def filled(features: Iterable[Feature]) -> list[str]:
    """List the attributes for which any feature has a value."""
    return list(dict.fromkeys(n for f in features for n in f.properties if n and f.text(n)))


def named_fields(survey: Survey) -> dict[str, str]:
    """Give by purpose the folded attribute names that the user chose, from `choices.fields`."""
    named = {}
    for purpose in ("floor", "room", "kind"):
        if wanted := getattr(survey.options, f"{purpose}_field"):
            named[purpose] = fold(wanted)
            if fold(wanted) not in map(fold, survey.choices.fields):
                raise ChoiceNeeded(
                    f"{purpose}_field",
                    survey.choices.fields,
                    _(
                        'No feature has a value for the attribute "%(wanted)s". Choose the '
                        "one with the %(purpose)s from %(fields)s."
                    )
                    % {
                        "wanted": wanted,
                        "purpose": purpose,
                        "fields": listing(survey.choices.fields, quote=True),
                    },
                )
    return named


def choose_fields(
    features: Sequence[Feature], named: dict[str, str], survey: Survey
) -> dict[str, str]:
    """Give the attribute, or "", for each of `PURPOSES`."""
    present = {fold(name): name for name in filled(features)}
    chosen = {purpose: present[name] for purpose, name in named.items() if name in present}
    table = _Attributes(
        features, [n for folded, n in present.items() if folded not in named.values()]
    )
    finders: dict[str, Callable[[], str]] = {
        "floor": table.floor,
        "room": table.room,
        "kind": lambda: table.kind({fold(name) for name in survey.options.kinds.categories}),
    }
    for purpose in PURPOSES:
        if purpose not in chosen:
            chosen[purpose] = finders[purpose]() if purpose in finders else table.usual(purpose)
            table.free = [name for name in table.free if name != chosen[purpose]]
    return chosen


def report_fields(fields: dict[str, str], named: dict[str, str], survey: Survey) -> None:
    for purpose in ("floor", "room", "kind"):
        if field := fields.get(purpose):
            survey.choices.fields_used.setdefault(f"{purpose}_field", field)
            if purpose not in named and fold(field) != purpose:
                survey.guess(
                    _('The attribute "%(field)s" was read as the %(purpose)s.')
                    % {"field": field, "purpose": purpose}
                )


def are_stacked(features: Iterable[Feature]) -> bool:
    """Whether most rooms lie in another of about their size, as those of two floors would."""
    shapes = [shape for feature in features for shape in parts(feature.geometry, Polygon)]
    if len(shapes) < 2:
        return False
    index = STRtree(shapes)
    areas = shapely.area(shapes)
    sample = range(0, len(shapes), 1 + len(shapes) // 200)
    covered = sum(
        any(
            other != at and areas[at] / 4 < areas[other] < areas[at] * 4
            for other in index.query(shapes[at].centroid, "within")
        )
        for at in sample
    )
    return covered > len(sample) / 2


class _Attributes:
    """The attributes of some features that have no purpose yet."""

    def __init__(self, features: Sequence[Feature], free: list[str]) -> None:
        self.free = free
        self._rooms = [f for f in features if parts(f.geometry, Polygon)] or features
        self._sample = self._rooms[:: 1 + len(self._rooms) // SAMPLE]

    def usual(self, purpose: str) -> str:
        return next(iter(fields_for(purpose, self.free)), "")

    def floor(self) -> str:
        """A floor attribute parts rooms that lie on top of each other, or names floors in words."""
        usual = fields_for("floor", self.free)
        if self._are_stacked:
            others = [n for n in self.free if self._share(n, _names_a_floor) > MOST]
            others.sort(key=lambda name: len(set(self._values(name))))
            return next(filter(self._unstacks, usual + others), self.usual("floor"))
        return self.usual("floor")

    def room(self) -> str:
        """A key of the database gives way to a name that is a room number."""
        keys = fields_for("key", self.free)
        usual = [name for name in fields_for("room", self.free) if name not in keys]
        if numbers := [name for name in usual if self._share(name, kind_of) < MOST]:
            return numbers[0]
        names = fields_for("name", self.free)
        if named := [
            n for n in names if self._share(n, is_room_number) > MOST * self._share(n, bool)
        ]:
            return named[0]
        typed = [name for name in self.free if name not in keys and self._numbers_rooms(name)]
        return next(iter(typed + keys), "")

    def kind(self, listed: set[str]) -> str:
        """`listed` holds the categories of the user's table, whose attribute comes first."""
        usual, names = fields_for("kind", self.free), fields_for("name", self.free)
        others = [
            name
            for name in self.free
            if name not in usual + names and len(set(self._values(name))) > 1
        ]
        others.sort(key=lambda name: -self._share(name, kind_of))
        return next(
            iter(
                [n for n in usual if self._share(n, lambda value: fold(value) in listed)]
                + [name for name in usual if self._share(name, kind_of) > SOME]
                + [name for name in others if self._share(name, kind_of) > MOST]
                + usual
                + fields_for("pen", self.free)
            ),
            "",
        )

    @cached_property
    def _are_stacked(self) -> bool:
        return are_stacked(self._rooms)

    def _unstacks(self, name: str) -> bool:
        groups = defaultdict(list)
        for room in self._rooms:
            groups[room.text(name)].append(room)
        return 1 < len(groups) <= len(self._rooms) / 2 and not any(
            map(are_stacked, groups.values())
        )

    def _numbers_rooms(self, name: str) -> bool:
        """Numbers alone could be areas or a count of rows, so the name must mention rooms."""
        values = self._values(name)
        says_so = re.search(expression(section("fields")["room_words"]), fold(name))
        return (
            self._share(name, is_room_number) > MOST
            and len(set(values)) > MOST * len(values)
            and bool(says_so)
        )

    def _values(self, name: str) -> list[str]:
        return [room.text(name) for room in self._sample]

    def _share(self, name: str, fits: Callable[[str], object]) -> float:
        return sum(bool(value and fits(value)) for value in self._values(name)) / len(self._sample)


def _names_a_floor(text: str) -> bool:
    return level_in(text) is not None
