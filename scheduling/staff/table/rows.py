"""From a file's columns to one text for each meaning, for the rows that are about people."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.wording import listing
from scheduling.staff.table import cells
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.choices import ANY_OTHER, Choices
from scheduling.staff.table.columns import WEEKLY
from scheduling.staff.table.mapping import ColumnReading
from scheduling.staff.table.offices import site_of
from spreadsheets import Grid, Row, TableError, fold
from spreadsheets.grid import formula_fault
from spreadsheets.reading import hidden_warning

_PLACES = ("office", "floor", "desk", "site")
_WORD_PARSERS = {"priority": cells.parse_number, "active": cells.parse_status}
# A column with more different words than this is not one of priorities.
_MOST_WORDS = 500


def read_rows(grid: Grid, changes: StaffChanges) -> list[Row]:
    """Follow `changes.mapping` and `changes.choices`, and add to `changes` what is passed over."""
    choices = changes.choices
    by_meaning = defaultdict(list)
    for reading in sorted(changes.mapping, key=lambda reading: reading.rank):
        if reading.meaning:
            by_meaning[reading.meaning].append(reading)
    texts = {
        meaning: _combined(meaning, [_texts(reading, changes) for reading in readings])
        for meaning, readings in by_meaning.items()
    }
    offices = by_meaning["office"][0].column.cells if "office" in texts else None
    rows = []
    for index, number in enumerate(grid.numbers):
        mended = choices.cells.get(number, {})
        numeric = offices and isinstance(offices[index], float) and "office" not in mended
        found = {meaning: column[index] for meaning, column in texts.items()}
        found |= {meaning: text.strip() for meaning, text in mended.items()}
        # A list of offices, such as the starter table, has rows for the empty ones too.
        if any(text for meaning, text in found.items() if meaning not in _PLACES):
            rows.append(Row(number, found, frozenset({"office"} if numeric else ())))
    return list(_without_vacancies(_of_the_site(_shown(rows, grid, changes), changes), changes))


def _texts(reading: ColumnReading, changes: StaffChanges) -> list[str]:
    column, meaning = reading.column, reading.meaning
    read: Mapping[str, str] = {}
    if reading.day and meaning in WEEKLY:
        attending = meaning in ("working_days", "prefers")
        read = {text: cells.marked_day(reading.day, text, attending) for text in column.values}
    elif meaning in _WORD_PARSERS:
        if words := _own_words(reading, changes.choices):
            changes.words.setdefault(meaning, {}).update(words)
        read = {word: text for word, text in words.items() if text}
    elif meaning == "team":
        read = _team_names(reading)
    return [read.get(text, text) for text in column.texts]


def _own_words(reading: ColumnReading, choices: Choices) -> dict[str, str]:
    """What the user says that each word stands for, or "" for those still to be asked about."""
    said = {word.casefold(): text for word, text in choices.words.get(reading.meaning, {}).items()}
    words = {}
    for text in reading.column.values[:_MOST_WORDS]:
        if text.casefold() in said:
            words[text] = said[text.casefold()]
        elif any(map(str.isalpha, text)) and not formula_fault(text):
            try:
                _WORD_PARSERS[reading.meaning](text)
            except ValueError:
                words[text] = said.get(ANY_OTHER, "")
    return words


def _team_names(reading: ColumnReading) -> dict[str, str]:
    """Without Google's path or Workday's manager, unless only those tell two teams apart."""
    heading, values = fold(reading.column.heading), reading.column.values
    if heading.startswith("orgunitpath"):
        short = {text: text.rpartition("/")[2] for text in values}
    elif heading == "supervisoryorganization":
        short = {text: text.partition(" (")[0] for text in values}
    else:
        return {}
    uses = Counter(short.values())
    return {text: name for text, name in short.items() if uses[name] == 1}


def _combined(meaning: str, columns: list[list[str]]) -> list[str]:
    if len(columns) == 1:
        return columns[0]
    rows = (
        [text for text in row if not cells.says_nothing(text)] for row in zip(*columns, strict=True)
    )
    if meaning in (*WEEKLY, "active", "inactive", "pool"):
        return ["; ".join(texts) for texts in rows]
    if meaning in ("name", "first_name", "last_name"):
        return [" ".join(texts) for texts in rows]
    return [next(iter(texts), "") for texts in rows]


def _shown(rows: list[Row], grid: Grid, changes: StaffChanges) -> list[Row]:
    changes.hidden = len(grid.hidden)
    if grid.hidden and changes.choices.skip_hidden:
        changes.warnings.append(
            ngettext(
                "%(count)d hidden row was left out.",
                "%(count)d hidden rows were left out.",
                changes.hidden,
            )
            % {"count": changes.hidden}
        )
        return [row for row in rows if row.number not in grid.hidden]
    if grid.hidden:
        changes.warnings.append(hidden_warning(grid))
    return rows


def _of_the_site(rows: list[Row], changes: StaffChanges) -> list[Row]:
    """Another building may well have rooms of the same numbers."""
    sites = [row["site"] or site_of(row["office"]) for row in rows]
    changes.sites = list(filter(None, dict.fromkeys(sites)))
    facts = {"site": changes.choices.site or "", "sites": listing(changes.sites)}
    if not (changes.sites and facts["site"]):
        if len(changes.sites) > 1:
            message = _("The table covers %(sites)s, and all were read as in this building.")
            changes.warnings.append(message % facts)
        return rows
    wanted = facts["site"].casefold()
    if wanted not in map(str.casefold, changes.sites):
        raise TableError(_("No row is at the site “%(site)s”. The table has %(sites)s.") % facts)
    here = [row for row, site in zip(rows, sites, strict=True) if site.casefold() in ("", wanted)]
    if others := len(rows) - len(here):
        message = ngettext(
            "%(count)d row of a site other than “%(site)s” was left out.",
            "%(count)d rows of sites other than “%(site)s” were left out.",
            others,
        )
        changes.warnings.append(message % (facts | {"count": others}))
    return here


def _without_vacancies(rows: list[Row], changes: StaffChanges) -> Iterator[Row]:
    for row in rows:
        name = cells.full_name(row)
        if cells.is_vacancy(name, identified=not cells.says_nothing(row["email"])):
            reason = _("“%(name)s” is no person.") % {"name": name[:60]}
            changes.passed_over.append(RowError(row.number, "", reason))
        elif "#EXT#" in row["email"]:
            reason = _("%(name)s has only a guest account.") % {"name": name[:60]}
            changes.passed_over.append(RowError(row.number, "", reason))
        else:
            yield row
