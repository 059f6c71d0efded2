"""The values in a staff table's cells. Each parser raises ValueError with a message to show."""

import re

from django.utils.translation import gettext as _

from scheduling.periods.absences import format_absences, parse_absences
from spreadsheets import Row, fold

LONGEST = 2000
_FAILED_FORMULA = re.compile(r"#[A-Z/0]+[!?]")
_NOTHING = {"", "-", "–", "—", "n/a", "#n/a", "none", "null"}
_YES = {"yes", "y", "true", "t", "1", "x", "✓", "✔", "☑", "ja", "j", "wahr", "oui", "vrai"}
_YES |= {"sí", "si", "verdadero", "1.0"}
_NO = {"no", "n", "false", "f", "0", "0.0", "☐", "nein", "falsch", "non", "faux", "falso"}
_NUMBER = re.compile(r"[+\-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+\-]?\d\d?)?", re.IGNORECASE)
# As mail programs copy an address: "Ann Lee <ann@example.org>".
_WITH_NAME = re.compile(r"[^<>@]*<([^<>]+)>;?")


def check_cell(text: str) -> None:
    if len(text) > LONGEST:
        raise ValueError(_("The cell is far too long."))
    if _FAILED_FORMULA.fullmatch(text):
        raise ValueError(_("“%(text)s” is a formula that failed. Type the value.") % {"text": text})


def says_nothing(text: str) -> bool:
    return text.casefold() in _NOTHING


def full_name(row: Row) -> str:
    """Beside “Vorname”, “Name” is the surname; beside “Apellidos”, “Nombre” is the first name."""
    name, first, last = (one_line(row[column]) for column in ("name", "first_name", "last_name"))
    if name and first and last:
        return name
    words = {*map(fold, name.split())}
    if len(words) > 1 and words > {*map(fold, f"{first} {last}".split())}:
        return name
    return " ".join(filter(None, (first, name, last)))


def one_line(text: str) -> str:
    return " ".join(text.split())


def parse_email(text: str) -> str:
    if says_nothing(text):
        return ""
    match = _WITH_NAME.fullmatch(text)
    return (match[1] if match else text).strip().removeprefix("mailto:")


def parse_number(text: str) -> float | None:
    if says_nothing(text):
        return None
    if not _NUMBER.fullmatch(text):
        raise ValueError(_("“%(text)s” is not a number.") % {"text": text})
    # Other thousands are out of every column's range, so their comma must be a decimal one.
    if text == "1,000":
        raise ValueError(_("“1,000” could mean 1 or 1000. Write one of those."))
    return float(text.replace(",", "."))


def parse_count(text: str) -> int | None:
    number = parse_number(text)
    if number is not None and not number.is_integer():
        raise ValueError(_("“%(text)s” is not a whole number of periods.") % {"text": text})
    return None if number is None else int(number)


def parse_wanted(text: str) -> int | None:
    return None if text.casefold() in ("all", "any", "max", "alle") else parse_count(text)


def parse_yes_or_no(text: str) -> bool:
    word = text.casefold()
    if word not in _YES | _NO | _NOTHING:
        raise ValueError(_("“%(text)s” is neither yes nor no.") % {"text": text})
    return word in _YES


def parse_unavailable(text: str) -> str:
    return "" if says_nothing(text) else format_absences(parse_absences(text))


def parse_team(text: str) -> str:
    return "" if says_nothing(text) else one_line(text)
