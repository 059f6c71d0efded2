"""Which column of a staff table means what: by the user's word, its heading, and its values."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext as _

from scheduling.staff.table.choices import Choices, names_column
from scheduling.staff.table.columns import (
    COLUMNS,
    FURTHER_COLUMNS,
    HEADINGS,
    IDENTIFYING,
    KEYWORDS,
    MEANINGS,
    WEEKLY,
)
from scheduling.staff.table.fitting import Fit, is_private_mail, is_second_name
from scheduling.staff.table.remarks import day_of, heed_remark, is_of_someone_else
from spreadsheets import Column, Grid, Headings, fold
from spreadsheets.grid import headless_warning
from spreadsheets.header import ABOVE
from spreadsheets.reading import rival_warning

KNOWN_HEADINGS = Headings(HEADINGS, IDENTIFYING)

# What a column may hold instead, where its values belie its heading.
_INSTEAD = {
    "name": ("id", "email"),
    "office": ("desk", "pool", "site"),
    "desk": ("office",),
    "site": ("office", "desk"),
    "working_days": ("wanted_days",),
    "wanted_days": ("prefers",),
}
# Several columns may have these meanings. Each row takes what any of them says.
_SHARED = ("email", "ends", "active", "inactive")
# Such a column may hold numbers like those of rooms, or addresses, and yet is neither.
_BESIDE_THE_POINT = re.compile(
    r"manag|supervis|report|vorgesetzt|responsable|assistant|sponsor|emergency|recovery|secondary"
    r"|alternat|other|proxy|phone|\btel|\bext|durchwahl|fax|cost|kosten|(?<!status )code"
    r"|grade|salary|hours"
    r"|stunden|days|\bage\b|id$|upload only|^(?:#|no\.?|nr\.?|row|index)$"
)
# "Disabled" may be an account or a person.
_IN_DOUBT = re.compile(r"disabled|terminat|suspend|\bleft\b|inactive|occupant")
_LEAST_DAY_COLUMNS = 3
_EXAMPLES = 3


@dataclass(eq=False)
class ColumnReading:
    column: Column
    #: One of `MEANINGS`, or "" where the column is not read.
    meaning: str = ""
    #: What was guessed or passed over, as a sentence.
    note: str = ""
    #: The day that it is about, where there is a column for each.
    day: str = ""
    #: The user said what it means.
    chosen: bool = False
    #: Among columns of one meaning, the lowest counts first.
    rank: tuple[int, ...] = ()

    @property
    def examples(self) -> list[str]:
        return [text[:60] for text in self.column.values[:_EXAMPLES]]

    @property
    def is_own(self) -> bool:
        """Whether it is headed as our export heads it, and so means just that."""
        own = self.meaning in (*COLUMNS, *FURTHER_COLUMNS)
        return own and fold(self.column.heading) == fold(self.meaning)


def map_columns(grid: Grid, choices: Choices, fit: Fit) -> list[ColumnReading]:
    """A reading for each column that has a heading or a value. Raises TableError."""
    readings = [_by_heading(c, fit) for c in grid.columns if c.heading or c.values]
    for key, meaning in choices.columns.items():
        for reading in readings:
            if names_column(key, grid, reading.column.letter):
                reading.meaning, reading.note, reading.chosen = meaning, "", True
    _settle_names(readings)
    _settle_rivals(readings)
    _find_by_values(readings, fit)
    _settle_the_unread(readings, fit)
    return readings


def _by_heading(column: Column, fit: Fit) -> ColumnReading:
    reading = ColumnReading(column, day=day_of(column.heading.rpartition(ABOVE)[2]))
    words, _space, last = column.heading.rpartition(" ")
    match = KNOWN_HEADINGS.match(column.heading)
    if match is None and day_of(last) and (match := KNOWN_HEADINGS.match(words)):
        match = match._replace(remark=last)
    if match is None:
        return _by_keyword(reading, fit)
    meaning = match.column
    if meaning in (*WEEKLY, "wanted_days") and (day := day_of(match.remark)):
        reading.meaning, reading.day = "prefers" if meaning == "wanted_days" else meaning, day
        return reading
    reading.meaning, reading.note = heed_remark(meaning, column.heading, match.remark)
    # Beside an employee number, "id" is some system's own.
    reading.rank = (bool(reading.note), fold(column.heading) == "id", match.rank)
    if reading.meaning:
        _judge_by_values(reading, fit)
    return reading


def _by_keyword(reading: ColumnReading, fit: Fit) -> ColumnReading:
    column, words = reading.column, reading.column.heading.casefold()
    for meaning, keyword in KEYWORDS.items():
        own = not is_of_someone_else(words)
        if own and re.search(keyword, words) and column.values and fit(meaning, column):
            reading.meaning, reading.rank = meaning, (True, True)
            reading.note = _guess_note(reading)
            break
    return reading


def _guess_note(reading: ColumnReading) -> str:
    return _("Going by its values, column %(column)s was read as: %(meaning)s.") % {
        "column": reading.column.key,
        "meaning": MEANINGS[reading.meaning],
    }


def _judge_by_values(reading: ColumnReading, fit: Fit) -> None:
    column, meaning = reading.column, reading.meaning
    # Anything fits a site, so a “Location” of rooms must be tried as those first.
    if not column.values or (meaning != "site" and fit(meaning, column)):
        return
    instead = next((other for other in _INSTEAD.get(meaning, ()) if fit(other, column)), "")
    reading.rank = (True, True, *reading.rank)
    if _heading_stands(reading, instead):
        if meaning == "name":
            reading.note = _("The values of “%(heading)s” do not look like names.")
            reading.note %= {"heading": column.heading}
        return
    facts = {"heading": column.heading, "text": column.values[0][:40]}
    reading.meaning = instead
    if instead:
        note = _("“%(heading)s” holds values like “%(text)s”, and was read as: %(meaning)s.")
        reading.note = note % (facts | {"meaning": MEANINGS[instead]})
    else:
        reading.note = _("“%(heading)s” was not read: values like “%(text)s” do not fit.") % facts


def _heading_stands(reading: ColumnReading, instead: str) -> bool:
    """Whether it is the values that are at fault, and are to be shown so row by row."""
    match reading.meaning:
        case "site":
            return not instead
        case "office":
            # HR systems call a whole site an office: "Munich".
            return instead == "site" and any(map(str.isdigit, "".join(reading.column.values)))
        case "desk":
            return False
        case "active" if "status" in fold(reading.column.heading).removeprefix("status"):
            # "Employment status" is that whatever its codes, which are then asked about.
            return True
        case "email":
            return "mail" in fold(reading.column.heading)
    return reading.is_own


def _settle_names(readings: list[ColumnReading]) -> None:
    """Beside both first and last name, a further name counts only if it is a whole one."""
    meanings = {reading.meaning for reading in readings}
    if meanings >= {"first_name", "last_name"}:
        for reading in readings:
            values = reading.column.values
            partial = 2 * sum(" " in value for value in values) <= len(values)
            if reading.meaning == "name" and partial and not reading.chosen:
                reading.meaning = reading.note = ""
    elif "last_name" not in meanings:
        # A heading that is merged across two columns stands above the first alone.
        for left, right in pairwise(readings):
            free = not (right.column.heading or right.chosen or left.chosen)
            if free and left.meaning == "name" and is_second_name(left.column, right.column):
                left.meaning, right.meaning = "first_name", "last_name"
                right.note = _("Column %(letter)s has no heading, and was joined to the name.") % {
                    "letter": right.column.letter
                }


def _settle_rivals(readings: list[ColumnReading]) -> None:
    groups = defaultdict(list)
    for reading in readings:
        if reading.meaning and not (reading.day and reading.meaning in WEEKLY):
            groups[reading.meaning].append(reading)
    for meaning, group in groups.items():
        private = [r for r in group if meaning == "email" and is_private_mail(r.column)]
        for reading in group:
            empty = not reading.column.values and (meaning == "id" or not reading.is_own)
            reading.rank = (not reading.chosen, empty, reading in private, *reading.rank)
        best, *others = sorted(group, key=lambda reading: reading.rank)
        for other in others:
            if other.chosen or (meaning in _SHARED and not best.chosen and other not in private):
                continue
            other.meaning, other.note = "", rival_warning(meaning, best.column, other.column)
        if best in private and not best.chosen and not best.is_own:
            best.note = _("“%(heading)s” looks like private addresses, and there are no others.")
            best.note %= {"heading": best.column.heading}


def _find_by_values(readings: list[ColumnReading], fit: Fit) -> None:
    """Look under unknown headings for what the table cannot do without, and for leavers."""
    wanted = {
        "email": {"email"},
        "office": {"office", "desk", "pool"},
        "name": {"name", "first_name", "last_name", "last_first"},
        "active": set(),
    }
    for meaning, providers in wanted.items():
        if any(reading.meaning in providers for reading in readings):
            continue
        found = [
            reading
            for reading in readings
            if not (reading.meaning or reading.chosen or reading.note)
            and not _BESIDE_THE_POINT.search(reading.column.heading.casefold())
            and fit.plainly(meaning, reading.column, emails=_column_for("email", readings))
        ]
        if len(found) == 1:
            found[0].meaning = meaning
            found[0].note = _guess_note(found[0])


def _column_for(meaning: str, readings: list[ColumnReading]) -> Column | None:
    return next((reading.column for reading in readings if reading.meaning == meaning), None)


def _settle_the_unread(readings: list[ColumnReading], fit: Fit) -> None:
    """Say so wherever a column that is not read looks as if it matters."""
    unread = [r for r in readings if not (r.meaning or r.chosen or r.note) and r.column.values]
    for reading in unread:
        column = reading.column
        if not column.heading:
            reading.note = headless_warning(column)
        elif _IN_DOUBT.search(column.heading.casefold()) or fit.names_days(column):
            reading.note = _("“%(heading)s” was not read. Say what it means, if it matters.")
            reading.note %= {"heading": column.heading}
    days = [r for r in readings if r.day and not (r.meaning or r.chosen)]
    if len(days) < _LEAST_DAY_COLUMNS:
        return
    if any(re.fullmatch(r"[2-9](?:[.,]\d+)?", text) for r in days for text in r.column.values):
        for reading in days:
            reading.meaning = "working_days"
        note = _("The columns “%(first)s” to “%(last)s” were read as hours worked on each day.")
    else:
        note = _(
            "The columns “%(first)s” to “%(last)s” were not read. "
            "Say whether they mark when people can attend, or when they cannot."
        )
    days[0].note = note % {"first": days[0].column.heading, "last": days[-1].column.heading}
