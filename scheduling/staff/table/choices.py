"""What a user can say about how a staff table is read, and what is remembered of it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.models import StaffLayout
from scheduling.staff.table.columns import COLUMNS, MEANINGS
from spreadsheets import Grid, TableError

#: In `Choices.words`, it stands for every word that is not listed.
ANY_OTHER = "*"
#: The meanings whose cells may be words of the organisation's own.
WORDED = ("priority", "active")
DATE_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The first five are remembered for the building. None leaves one as it was remembered."""

    #: By a column's heading or letter, one of `MEANINGS`, or "" to leave it unread.
    columns: Mapping[str, str] = field(default_factory=dict)
    #: By meaning, what a word stands for: {"priority": {"Professor": "2", "*": "1"}}.
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    #: "dmy" or "mdy", for dates such as 03/04/2027.
    date_order: str | None = None
    #: Read only the rows of this site. "" reads all.
    site: str | None = None
    #: Whoever the table gives no place shares any desk.
    share_desks: bool | None = None

    #: By row and meaning, text to read in place of the cell's.
    cells: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    #: Rows to pass over.
    leave_out: Collection[int] = ()
    skip_bad_rows: bool = False
    skip_hidden: bool = False


def check_choices(choices: Choices, grid: Grid) -> None:
    """Raise TableError for a choice that names what is not there, as a misspelt one does."""
    for key in choices.columns:
        if not any(names_column(key, grid, column.letter) for column in grid.columns):
            raise TableError(
                _("There is no column “%(column)s”. The table has %(columns)s.")
                % {"column": key, "columns": ", ".join(column.key for column in grid.columns)}
            )
    mended = [meaning for cells in choices.cells.values() for meaning in cells]
    _require(filter(None, [*choices.columns.values(), *mended]), among=MEANINGS)
    _require(choices.words, among=WORDED)
    _require(filter(None, [choices.date_order]), among=DATE_ORDERS)
    if strays := {*choices.cells, *choices.leave_out} - {*grid.numbers}:
        raise TableError(_("The table has nobody in row %(row)d.") % {"row": min(strays)})


def names_column(key: str, grid: Grid, letter: str) -> bool:
    """A heading comes before a letter: “ID” is also that of the 238th column."""
    headed = [column.letter for column in grid.columns if column.key.casefold() == key.casefold()]
    return letter in (headed or [key])


def with_remembered(building: Building, grid: Grid, choices: Choices) -> Choices:
    """An export of our own means what it says, whatever was chosen for other tables."""
    layout = StaffLayout.objects.filter(building=building).first()
    if layout is None:
        return choices
    words = {m: {**layout.words.get(m, {}), **choices.words.get(m, {})} for m in WORDED}
    if _is_export(grid):
        return replace(choices, words=words)
    headings = {column.key for column in grid.columns if column.key == column.heading}
    known = {heading: layout.columns[heading] for heading in headings & layout.columns.keys()}
    answers = {
        name: getattr(layout, name)
        for name in ("date_order", "site", "share_desks")
        if getattr(choices, name) is None
    }
    return replace(choices, columns={**known, **choices.columns}, words=words, **answers)


def remember(building: Building, grid: Grid, choices: Choices) -> None:
    """Columns are kept by heading alone, since the next file may order them otherwise."""
    layout = StaffLayout.objects.filter(building=building).first() or StaffLayout(building=building)
    layout.columns |= {
        column.heading: meaning
        for key, meaning in choices.columns.items()
        for column in grid.columns
        if column.key == column.heading and names_column(key, grid, column.letter)
    }
    for meaning, words in choices.words.items():
        layout.words[meaning] = {**layout.words.get(meaning, {}), **words}
    for name in ("date_order", "site", "share_desks"):
        if getattr(choices, name) is not None:
            setattr(layout, name, getattr(choices, name))
    layout.save()


def _is_export(grid: Grid) -> bool:
    return tuple(grid.header.headings[: len(COLUMNS)]) == COLUMNS


def _require(names: Iterable[str], *, among: Collection[str]) -> None:
    for name in names:
        if name not in among:
            raise TableError(
                _("“%(name)s” is not one of %(choices)s.")
                % {"name": name, "choices": ", ".join(among)}
            )
