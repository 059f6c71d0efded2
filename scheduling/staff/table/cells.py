"""The values in a staff table's cells. Each parser raises ValueError with a message to show."""

import re

from django.utils.translation import gettext as _

from scheduling.periods.absences import format_absences, other_times, parse_absences
from spreadsheets import Row, fold
from spreadsheets.grid import formula_fault

LONGEST = 2000
_NOTHING = {"", "-", "–", "—", "n/a", "#n/a", "none", "null"}
_YES = {"yes", "y", "true", "t", "1", "x", "✓", "✔", "☑", "ja", "j", "wahr", "oui", "vrai"}
_YES |= {"sí", "si", "verdadero", "1.0"}
_NO = {"no", "n", "false", "f", "0", "0.0", "☐", "nein", "falsch", "non", "faux", "falso"}
_NUMBER = re.compile(r"[+\-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+\-]?\d\d?)?", re.IGNORECASE)
# As mail programs copy an address: "Ann Lee <ann@example.org>".
_WITH_NAME = re.compile(r"[^<>@]*<([^<>]+)>;?")
# Workday puts the id or a state after a name: "Ann Lee (1007)", "Ann Lee [C]".
_AFTER_A_NAME = re.compile(r" (?:\((?:\d{3,}|(?P<gone>Terminated|Retired|On Leave))\)|\[C\])")
_VACANT = re.compile(
    r"\W*(?:vacan(?:t|te|cy)|vakant|unbesetzt|unassigned|unoccupied|unfilled|n\. ?n|open position"
    r"|poste vacant|à pourvoir|to be (?:hired|appointed|confirmed))\b.*"
)
# These could be someone's name, so they count only alone and without an address.
_PERHAPS_VACANT = re.compile(
    r"(?:nn|tb[acdh]|empty|free|spare|open|frei|leer|libre|nobody|unknown|reserved|guests?|visitors?"
    r"|new (?:hire|starter)|hot[ -]?desk)(?:\W*\d+| \(.*\))?|\W+"
)
# Folded, as `fold` does it.
_ACTIVE = re.compile(
    r"activ[eoa].*|aktiv|actif|enabled|employed|current|onboarding|prehire|hired|new"
    r"|probation(?:ary)?|(?:regular|permanent)?(?:full|part)time|permanent|regular|temporary"
    r"|fixedterm|contract(?:or)?|intern|vollzeit|teilzeit|(?:un)?befristet|alta|notice(?:period)?"
)
_INACTIVE = re.compile(
    r"ina[ck]ti[fv].*|notactive|disabled|deactivated|deaktiviert|suspend(?:ed|u|ido)|archived|blocked"
    r"|deleted|terminated.*|left|leaver|former.*|exited|resigned|retired|furloughed|deceased"
    r"|(?:on|parental|maternity|unpaid)?leave(?:ofabsence)?|ausgeschieden|ausgetreten|gesperrt"
    r"|auszeit|elternzeit|ruhend|sortie?|baja"
)
_IN_THE_OFFICE = {"office", "in", "onsite", "buro", "bureau", "oficina"}
_OUT_OF_THE_OFFICE = {"home", "homeoffice", "wfh", "remote", "off", "out", "away", "frei"}
_FULL_TIME = {"fulltime", "vollzeit", "tempsplein", "all", "any", "always", "yes"}
_DAYS_UNIT = re.compile(r"\s*(?:days?|tage?|jours?|d[ií]as?)$", re.IGNORECASE)


def check_cell(text: str) -> None:
    if len(text) > LONGEST:
        raise ValueError(_("The cell is far too long."))
    if fault := formula_fault(text):
        raise ValueError(fault)


def says_nothing(text: str) -> bool:
    return text.casefold() in _NOTHING


def full_name(row: Row) -> str:
    """Beside “Vorname”, “Name” is the surname; beside “Apellidos”, “Nombre” is the first name."""
    name, first, last = (one_line(row[column]) for column in ("name", "first_name", "last_name"))
    name = _AFTER_A_NAME.sub("", name)
    if row["last_first"] and not (name or (first and last)):
        last, _comma, first = map(one_line, row["last_first"].partition(","))
    if name and first and last:
        return name
    words = {*map(fold, name.split())}
    if len(words) > 1 and words > {*map(fold, f"{first} {last}".split())}:
        return name
    return " ".join(filter(None, (first, name, last)))


def is_vacancy(name: str, *, identified: bool) -> bool:
    """Whether a name such as “Vacant” or “N.N.” only holds a place."""
    word = name.casefold()[:LONGEST]
    doubtful = bool(word) and (says_nothing(word) or _PERHAPS_VACANT.fullmatch(word))
    return bool(_VACANT.fullmatch(word) or (doubtful and not identified))


def one_line(text: str) -> str:
    return " ".join(text.split())


def parse_email(text: str) -> str:
    if says_nothing(text):
        return ""
    match = _WITH_NAME.fullmatch(text)
    return (match[1] if match else text).strip().removeprefix("mailto:")


def parse_id(text: str) -> str:
    """Programs that took the column for numbers write 1007 as 1007.0."""
    return "" if says_nothing(text) else re.sub(r"(?<=\d)\.0$", "", one_line(text))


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


def parse_days_a_week(text: str) -> float | None:
    days = None if text.casefold() in _FULL_TIME else parse_number(_DAYS_UNIT.sub("", text))
    if days is not None and not 0 <= days <= 7:
        raise ValueError(_("“%(text)s” is not a number of days in a week.") % {"text": text})
    return days


def parse_share(text: str) -> float | None:
    """0.8 for both 0.8 and 80%."""
    number = parse_number(text.removesuffix("%").strip())
    if number is not None and number < 0:
        raise ValueError(_("“%(text)s” is not a share of full time.") % {"text": text})
    return number / 100 if number and text.endswith("%") else number


def parse_status(text: str) -> bool:
    """Whether someone is active, by one status or by several with “; ” between them."""
    return all(map(_is_active, text.split("; ")))


def _is_active(status: str) -> bool:
    # In a column of codes, T is for terminated.
    if (
        says_nothing(status)
        or (is_yes(status) and status != "T")
        or _ACTIVE.fullmatch(fold(status))
    ):
        return True
    if status.casefold() in _NO or _INACTIVE.fullmatch(fold(status)):
        return False
    raise ValueError(_("It is not clear whether “%(text)s” is active.") % {"text": status})


def says_gone(text: str) -> bool:
    """Whether it is a status such as “Terminated”, and not a mere “no”."""
    return bool(_INACTIVE.fullmatch(fold(text)))


def is_marked_gone(name: str) -> bool:
    return any(match["gone"] for match in _AFTER_A_NAME.finditer(name))


def is_yes(text: str) -> bool:
    return text.casefold() in _YES


def parse_yes_or_no(text: str) -> bool:
    word = text.casefold()
    if word not in _YES | _NO | _NOTHING:
        raise ValueError(_("“%(text)s” is neither yes nor no.") % {"text": text})
    return word in _YES


def parse_unavailable(text: str) -> str:
    return "" if says_nothing(text) else format_absences(parse_absences(text))


def names_no_days(text: str) -> bool:
    return says_nothing(text) or fold(text) in _FULL_TIME or is_part_time(text)


def is_part_time(text: str) -> bool:
    return fold(text) in ("parttime", "teilzeit", "tempspartiel")


def parse_working_days(text: str) -> str:
    """The times at which someone cannot attend, from those at which they can."""
    if names_no_days(text):
        return ""
    return format_absences(other_times(parse_absences(text)))


def marked_day(day: str, text: str, attending: bool) -> str:
    """A cell under one day's heading, written as times of the week.

    It may be a mark, a count of hours, a place or a time. `attending` is what a mark stands for.
    """
    word = fold(text)
    if word in _IN_THE_OFFICE | _OUT_OF_THE_OFFICE:
        return day if (word in _IN_THE_OFFICE) == attending else ""
    if _NUMBER.fullmatch(text):
        return day if float(text.replace(",", ".")) else ""
    if text.casefold() in _YES | _NO | _NOTHING:
        return day if is_yes(text) else ""
    return f"{day} {text}"


def parse_team(text: str) -> str:
    return "" if says_nothing(text) else one_line(text)
