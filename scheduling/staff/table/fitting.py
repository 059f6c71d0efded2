"""Whether a column's values could be what a meaning calls for."""

import re
from collections.abc import Callable

from scheduling.periods.absences import parse_absences
from scheduling.staff.table import cells
from scheduling.staff.table.dates import is_date
from scheduling.staff.table.places import Places
from spreadsheets import Column, fold

# Enough different values to judge a column by.
_SAMPLE = 100
_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w")
_PRIVATE_HEADING = re.compile(r"privat|person[an]|home")
_PRIVATE_DOMAIN = re.compile(
    r"@(?:gmail|googlemail|yahoo|hotmail|outlook|live|icloud|me|aol|gmx|web|t-online|proton"
    r"|protonmail|orange|free|laposte)\.(?:co\.)?\w+$",
    re.IGNORECASE,
)


class Fit:
    """Call it with a meaning and a column. A few bad cells do not spoil a fit."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._tests: dict[str, Callable[[str], bool]] = {
            "name": _is_name,
            "email": lambda text: bool(_ADDRESS.search(text)),
            "pool": _parses(places.pools),
            "fte": _parses(cells.parse_share),
            "rank": _parses(cells.parse_number),
            "minimum_days": _parses(cells.parse_days_a_week),
            "wanted_days": _parses(cells.parse_days_a_week),
            "working_days": _parses(cells.parse_working_days),
            "prefers": _parses(parse_absences),
            "avoids": _parses(parse_absences),
            "starts": is_date,
            "ends": is_date,
            "active": _parses(cells.parse_status),
            "inactive": _parses(cells.parse_yes_or_no),
        }

    def __call__(self, meaning: str, column: Column) -> bool:
        sample = _sample(column)
        if meaning == "id":
            return 2 * len(column.values) > sum(map(bool, column.texts))
        # An export of the whole organisation has few rooms of this building.
        if meaning == "office":
            rooms = [text for text in column.values if not self._places.is_nowhere(text)]
            return not rooms or any(map(self._places.offices.knows, rooms))
        if meaning == "desk":
            return any(map(self._places.knows_desk, column.values))
        # "Level" is as often a grade.
        if meaning == "floor":
            return not sample or any(map(self._places.offices.floors_named, sample))
        if meaning == "active" and any(map(cells.says_gone, sample)):
            return True
        test = self._tests.get(meaning)
        return test is None or 2 * sum(map(test, sample)) >= len(sample)

    def plainly(self, meaning: str, column: Column, *, emails: Column | None) -> bool:
        """Whether the values alone show it to have this meaning."""
        if meaning == "active" and not any(map(cells.says_gone, _sample(column))):
            return False
        if meaning == "name":
            pairs = zip(column.texts[:_SAMPLE], emails.texts if emails else [], strict=False)
            verdicts = [_is_named_in(name, email) for name, email in pairs]
            return 2 * sum(verdicts) > len(verdicts)
        test = self._places.offices.knows if meaning == "office" else self._tests[meaning]
        sample = _sample(column)
        return bool(sample) and sum(map(test, sample)) >= 0.8 * len(sample)

    @staticmethod
    def names_days(column: Column) -> bool:
        """Single letters do not count: M and F are more often something else."""
        sample = _sample(column)
        worded = [text for text in sample if sum(map(str.isalpha, text)) > 2]
        return 2 * sum(map(_parses(parse_absences), worded)) > len(sample)


def is_private_mail(column: Column) -> bool:
    sample = _sample(column)
    at_home = 2 * sum(bool(_PRIVATE_DOMAIN.search(text)) for text in sample) > len(sample)
    return at_home or bool(_PRIVATE_HEADING.search(column.heading.casefold()))


def is_second_name(first: Column, second: Column) -> bool:
    """Whether two neighbouring columns are the halves of people's names."""
    names = _sample(first)
    mostly_single = 2 * sum(" " in name for name in names) <= len(names)
    as_many = 2 * len(second.values) > len(first.values)
    return mostly_single and as_many and all(map(_is_name, _sample(second)))


def _sample(column: Column) -> list[str]:
    return [
        text[: cells.LONGEST] for text in column.values[:_SAMPLE] if not cells.says_nothing(text)
    ]


def _is_name(text: str) -> bool:
    return "@" not in text and sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))


def _is_named_in(name: str, email: str) -> bool:
    words, mailbox = [fold(word) for word in name.split()], fold(email.partition("@")[0])
    return len(words) > 1 and any(len(word) > 2 and word in mailbox for word in words)


def _parses(parser: Callable[[str], object]) -> Callable[[str], bool]:
    def test(text: str) -> bool:
        try:
            parser(text)
        except ValueError:
            return False
        return True

    return test
