"""The rows of a staff table as values for people's fields."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.db.models import Field
from django.utils.translation import gettext as _

from buildings.models import Building
from buildings.pools import ANY
from scheduling.models import Person, Team
from scheduling.periods.absences import absence_guesses, format_absences, parse_absences, says_only
from scheduling.staff.table import cells, dates
from scheduling.staff.table.amounts import Amounts
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.columns import WEEKLY
from scheduling.staff.table.offices import is_away, is_hot_desk
from scheduling.staff.table.places import Places
from spreadsheets import Row

# The field that a meaning fills, where it has another name.
_FIELDS = {
    "id": "employee_id",
    "pool": "pools",
    "rank": "priority",
    "minimum_days": "minimum",
    "wanted_days": "wanted",
    "fte": "wanted",
    "working_days": "unavailable",
    "starts": "starts_on",
    "ends": "ends_on",
    "inactive": "active",
}


@dataclass(frozen=True)
class Entry:
    row: int
    #: By field of Person, but with the team as its name. A column that is absent or in error is
    #: absent here.
    values: dict[str, Any]
    errors: list[RowError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: The table says that they work elsewhere, so they need no desk.
    away: bool = False

    @property
    def name(self) -> str:
        return self.values.get("name", "")

    @property
    def email(self) -> str:
        return self.values.get("email", "")

    @property
    def employee_id(self) -> str:
        return self.values.get("employee_id", "")


def read_entries(
    building: Building, rows: list[Row], places: Places, changes: StaffChanges
) -> list[Entry]:
    """Each entry keeps its own faults. Sentences on whole columns are added to `changes`."""
    return list(map(_Reader(building, rows, places, changes).entry, rows))


class _Reader:
    def __init__(
        self, building: Building, rows: list[Row], places: Places, changes: StaffChanges
    ) -> None:
        self._places, self._changes, self._today = places, changes, building.today()
        amounts = Amounts(building, rows)
        changes.warnings += amounts.sentences(changes.columns)
        dated = [*changes.columns.values(), *(r[key] for r in rows for key in ("starts", "ends"))]
        self._order = dates.order_shown(dated) or changes.choices.date_order or ""
        # Where two meanings fill one field, the later has its say unless its cell is empty.
        self._parsers: dict[str, Callable[[str], Any]] = {
            "id": cells.parse_id,
            "name": str,
            "email": cells.parse_email,
            "pool": places.pools,
            "rank": amounts.priority_of_rank,
            "priority": cells.parse_number,
            "minimum_days": amounts.fewest_periods,
            "minimum": cells.parse_count,
            "fte": amounts.periods_of_share,
            "wanted_days": amounts.wanted_periods,
            "wanted": cells.parse_wanted,
            "team": cells.parse_team,
            "working_days": cells.parse_working_days,
            "unavailable": cells.parse_unavailable,
            "prefers": cells.parse_unavailable,
            "avoids": cells.parse_unavailable,
            "pattern": cells.parse_team,
            "starts": self._first_day,
            "ends": lambda text: dates.parse_date(text, order=self._order),
            "active": cells.parse_status,
            "inactive": lambda text: not any(map(cells.parse_yes_or_no, text.split("; "))),
            "step_free": cells.parse_yes_or_no,
        }
        # Most columns repeat a few values, and validating is most of the work.
        self._value, self._office = cache(self._validated), cache(places.offices.find)
        self._guesses = cache(_guesses)

    def entry(self, row: Row) -> Entry:
        entry = Entry(row.number, {}, away=is_away(row["office"] or row["desk"]))
        texts = dict(row.cells)
        # A first name alone would overwrite the full name of someone who is known by email.
        if texts.keys() & {"name", "last_first"} or texts.keys() >= {"first_name", "last_name"}:
            texts["name"] = cells.full_name(row)
        for meaning in filter(texts.__contains__, (*self._parsers, "office", "desk")):
            try:
                cells.check_cell(texts[meaning])
                self._read(meaning, texts[meaning], row, entry)
            except ValueError as error:
                self._changes.asks_date_order |= isinstance(error, dates.AmbiguousDateError)
                heading = self._changes.columns.get(meaning, meaning)
                entry.errors.append(
                    RowError(row.number, heading, str(error), meaning, texts[meaning])
                )
        values = entry.values
        if cells.is_marked_gone(row["name"]):
            values["active"] = False
        if row["fte"] and not (row["wanted"] or row["wanted_days"]) and values.get("wanted"):
            values["wanted"] = max(values["wanted"], values.get("minimum", 0))
        return entry

    def _read(self, meaning: str, text: str, row: Row, entry: Entry) -> None:
        values, floor = entry.values, row["floor"][: cells.LONGEST]
        if meaning == "office":
            values["office"], doubt = self._office(text, floor, numeric=meaning in row.numeric)
            entry.warnings.extend(filter(None, [doubt]))
        elif meaning == "desk":
            desk = values["desk"] = self._places.desk(text, values.get("office"), floor)
            values["office"] = desk.space if desk else values.get("office")
        else:
            name, value = _FIELDS.get(meaning, meaning), self._value(meaning, text)
            if name not in values:
                values[name] = value
            elif name == "unavailable":
                values[name] = format_absences(parse_absences(f"{values[name]}; {value}"))
            elif text:
                values[name] = values[name] and value if name == "active" else value
            if meaning in WEEKLY:
                entry.warnings.extend(self._guesses(meaning, text))
        if meaning in ("office", "desk") and is_hot_desk(text) and not values["office"]:
            values["pools"] = values.get("pools") or [ANY]

    def _validated(self, meaning: str, text: str) -> Any:
        name = _FIELDS.get(meaning, meaning)
        model, name = (Team, "name") if name == "team" else (Person, name)
        column = cast("Field[Any, Any]", model._meta.get_field(name))
        value = self._parsers[meaning](text)
        if value is None:
            return column.get_default()
        try:
            column.run_validators(value)
        except ValidationError as error:
            raise ValueError(f"“{text[:60]}”: {error.messages[0]}") from None
        return value

    def _first_day(self, text: str) -> dt.date | None:
        try:
            return dates.parse_date(text, order=self._order)
        except dates.AmbiguousDateError as doubt:
            # Either way they have started, which is all that a rota needs to know.
            if max(doubt.readings) < self._today:
                return None
            raise


def _guesses(meaning: str, text: str) -> list[str]:
    if cells.is_part_time(text):
        return [_("“%(text)s” names no days, so they may be given any.") % {"text": text}]
    if cells.names_no_days(text):
        return []
    guesses = absence_guesses(text)
    if meaning == "unavailable" and says_only(text):
        message = _(
            "“%(text)s” was read as when they cannot attend. If it is when they can, "
            "head the column “working days”."
        )
        guesses.append(message % {"text": text})
    return guesses
