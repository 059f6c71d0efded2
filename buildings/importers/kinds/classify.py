"""Give spaces their kinds: from the user's table, else their category, else their name."""

import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from buildings.floorplan import FloorPlan, FloorPlanError, Kind, Space
from buildings.importers.floors import level_in
from buildings.importers.kinds.vocabulary import fold, kind_of, stated_kind
from buildings.importers.survey import Category, Survey
from buildings.wording import counted, listing
from translation import gettext as _


def classify(plan: FloorPlan, survey: Survey) -> FloorPlan:
    by_room = _listed_rooms(plan, survey)
    by_category = _listed_categories(plan, survey)
    settled = {plan.spaces[index].floor for index, kind in by_room.items() if kind == Kind.OFFICE}
    spaces = []
    reasons: dict[tuple[str, str], list[str]] = defaultdict(list)
    for index, space in enumerate(plan.spaces):
        reason = None
        if kind := by_room.get(index) or by_category.get(_category_key(space)):
            space = replace(space, kind=kind, guessed=False)
        elif not space.kind:
            space, reason = _from_words(space)
        might_be_office = not space.kind or (space.kind == Kind.OFFICE and space.guessed)
        if might_be_office and space.floor in settled:
            space = replace(space, kind=Kind.OTHER.value, guessed=False)
        elif reason:
            reasons[space.kind, reason[0]].append(reason[1])
        spaces.append(space)
    for (kind, basis), texts in sorted(reasons.items()):
        survey.guess(
            _('%(spaces)s got the kind "%(kind)s" by %(basis)s: %(texts)s.')
            % {
                "spaces": counted(len(texts), "space"),
                "kind": kind,
                "basis": basis,
                "texts": listing(texts, quote=True),
            }
        )
    survey.choices.categories = _categories(spaces)
    if survey.choices.categories and not any(s.kind in ("", Kind.OFFICE) for s in spaces):
        survey.warn(
            _(
                "No space is an office. In a kinds table, say which category holds the offices: "
                "%(categories)s."
            )
            % {"categories": listing((each.name for each in survey.choices.categories), quote=True)}
        )
    return replace(plan, spaces=tuple(spaces))


def _category_key(space: Space) -> str:
    """A building file's own word for a space is its kind."""
    return fold(space.category or space.kind)


def _from_words(space: Space) -> tuple[Space, tuple[str, str] | None]:
    """The space with its kind and, where that is a guess, the attribute and text behind it."""
    if kind := stated_kind(space.category):
        return replace(space, kind=kind), None
    for basis, text in (("category", space.category), ("name", space.name), ("name", space.room)):
        if kind := kind_of(text):
            return replace(space, kind=kind, guessed=True), (basis, text)
    return space, None


def _listed_rooms(plan: FloorPlan, survey: Survey) -> dict[int, str]:
    """The kinds that the table gives, by position in `plan.spaces`."""
    numbered = defaultdict(list)
    for index, space in enumerate(plan.spaces):
        numbered[_value(space.room)].append(index)
    names = {fold(floor.name) for floor in plan.floors}
    levels = {floor.name: floor.level for floor in plan.floors}

    def is_on(space: Space, floor: str) -> bool:
        if fold(floor) in names:
            return fold(floor) == fold(space.floor)
        return not floor or level_in(floor) == levels[space.floor]

    kinds, missing = {}, []
    # Rows for any floor come first, so that a row for one floor overrides them.
    for (floor, room), kind in sorted(survey.options.kinds.rooms.items()):
        alike = [index for index in numbered[_value(room)] if is_on(plan.spaces[index], floor)]
        exact = [index for index in alike if fold(plan.spaces[index].room) == fold(room)]
        spellings = {fold(plan.spaces[index].room) for index in alike}
        if len(spellings) > 1 and (not exact or room in survey.options.kinds.numeric):
            raise FloorPlanError(
                _(
                    "Room %(room)s of the kinds table could be any of %(spellings)s. Format the "
                    "room column as text, and type the number as the plan has it."
                )
                % {"room": room, "spellings": listing(sorted(spellings))}
            )
        kinds.update(dict.fromkeys(exact or alike, kind))
        if not alike:
            missing.append(f"{room} on floor {floor}" if floor else room)
    if missing:
        survey.warn(
            _("The kinds table lists rooms that are not in the plan: %(missing)s.")
            % {"missing": listing(missing)}
        )
    return kinds


def _value(room: str) -> str | Decimal:
    """Spreadsheets turn 0101 into 101, and 101 into 101.0."""
    return Decimal(room) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", room) else fold(room)


def _listed_categories(plan: FloorPlan, survey: Survey) -> dict[str, str]:
    listed = survey.options.kinds.categories
    present = {_category_key(space) for space in plan.spaces}
    if missing := [category for category in listed if fold(category) not in present]:
        survey.warn(
            _("The kinds table lists categories that are not in the plan: %(missing)s.")
            % {"missing": listing(missing, quote=True)}
        )
    return {fold(category): kind for category, kind in listed.items() if category}


def _categories(spaces: list[Space]) -> list[Category]:
    kinds = defaultdict(list)
    for space in spaces:
        if space.category:
            kinds[space.category].append(space.kind)
    found = [
        Category(name, len(each), each[0] if len(set(each)) == 1 else "")
        for name, each in kinds.items()
    ]
    return sorted(found, key=lambda category: (-category.count, category.name))
