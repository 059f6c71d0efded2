"""Finding the row of headings, wherever it stands and however it is spelt."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, zip_longest
from statistics import median
from typing import NamedTuple

from spreadsheets.table import Line, TableError
from spreadsheets.text import fold
from translation import gettext as _

#: The header is looked for among this many rows that are not empty.
SEARCHED_ROWS = 50
#: Between the two halves of a heading that takes two rows.
ABOVE = " › "
_LONGEST_HEADING = 200
_REMARK = re.compile(r"\((.*?)\)|\[(.*?)\]|\n(.*)|\s(required|optional)$", re.DOTALL | re.I)
_ADDRESS = re.compile(r"\S@\S+\.\w")
_NUMBER = re.compile(r"[\d.,]+")


class Match(NamedTuple):
    column: str
    #: The place of the spelling among the column's. 0 is the column's own name.
    rank: int
    #: What else the heading says, such as "days per week".
    remark: str = ""


@dataclass(frozen=True)
class Header:
    #: Of its last row. Where the table has no headings, of the row before the first.
    number: int
    headings: list[str]
    #: For each column that was found, where it may be, the likeliest place first.
    places: dict[str, list[int]]
    #: Whether it has the columns that the caller cannot do without.
    complete: bool

    @property
    def merit(self) -> tuple[bool, int]:
        return self.complete, len(self.places)


class Headings:
    """The columns that a caller wants, and those that it needs."""

    def __init__(
        self, columns: Mapping[str, Iterable[str]], required: Sequence[Collection[str]]
    ) -> None:
        self.required = required
        self._spellings: dict[str, Match] = {}
        for column, synonyms in columns.items():
            for rank, spelling in enumerate([column, *synonyms]):
                self._spellings.setdefault(_key(spelling), Match(column, rank))

    def find(self, lines: Iterable[Line]) -> Header | None:
        """The row, or pair of rows, that is most like a header. None if there are no rows."""
        rows = [
            (number, [str(cell).strip()[:_LONGEST_HEADING] for cell in cells])
            for number, cells in islice(lines, SEARCHED_ROWS)
        ]
        if not rows:
            return None
        usual = median(_filled(texts) for _number, texts in rows)
        # A pair comes first, and so wins a tie with either of its rows.
        headers = [
            self._as_header(number, texts)
            for number, texts in (*_pairs(rows), *rows)
            if not any(map(_ADDRESS.search, texts)) and (_filled(texts) > 1 or usual < 3)
        ]
        best = max(headers, key=lambda header: header.merit, default=None)
        if best and best.places:
            return best
        number, texts = next(row for row in rows if _filled(row[1]) >= usual)
        if any(map(_is_value, texts)):
            return Header(number - 1, [""] * max(len(row[1]) for row in rows), {}, complete=False)
        return self._as_header(number, texts)

    def match(self, heading: str) -> Match | None:
        """The column that a heading names, as a whole or apart from a remark."""
        for words, remark in _readings(heading):
            if (key := _key(words)) and (found := self._spellings.get(key)):
                return found._replace(remark=remark)
        return None

    def refusal(self, header: Header | None) -> TableError:
        if header is None:
            return TableError(_("The file is empty."))
        nearest = min(self.required, key=lambda needed: len(set(needed) - set(header.places)))
        facts = {
            "row": header.number,
            "lacking": ", ".join(f"“{name}”" for name in nearest if name not in header.places),
            "seen": ", ".join(f"“{text[:40]}”" for text in [*filter(None, header.headings)][:12]),
        }
        if facts["seen"]:
            message = _(
                "No row has the headings that are needed. The nearest is row %(row)d, "
                "with %(seen)s. Add %(lacking)s above the right cells."
            )
        else:
            message = _(
                "No row has the headings that are needed. Add %(lacking)s above the right cells."
            )
        return TableError(message % facts)

    def _as_header(self, number: int, headings: list[str]) -> Header:
        found = sorted(
            (match.rank, place, match.column)
            for place, heading in enumerate(headings)
            if heading and (match := self.match(heading))
        )
        places: dict[str, list[int]] = {}
        for _rank, place, column in found:
            places.setdefault(column, []).append(place)
        complete = any(places.keys() >= set(needed) for needed in self.required)
        return Header(number, headings, places, complete and bool(places))


def _key(heading: str) -> str:
    """“Employee #” is not “Employee”."""
    return fold(heading.replace("#", "number"))


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading into a column's name and a remark."""
    yield heading, ""
    upper, _mark, lower = heading.rpartition(ABOVE)
    for words, other in ((lower, upper), (upper, lower)):
        remarks = [remark.strip() for found in _REMARK.findall(words) for remark in found if remark]
        yield words, other
        yield _REMARK.sub("", words), ", ".join(filter(None, [other, *remarks]))


def _pairs(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """Neighbouring rows that read as one header, as with “Unavailable” above five days."""
    for (first, upper), (second, lower) in pairwise(rows):
        if second == first + 1 and not any(map(_is_value, upper + lower)):
            cells = list(zip_longest(upper, lower, fillvalue=""))
            if headings := _stacked(cells):
                yield second, headings


def _stacked(cells: list[tuple[str, str]]) -> list[str]:
    headings, group, grouped, alone = [], "", 0, 0
    for (upper, lower), following in zip_longest(cells, cells[1:], fillvalue=("", "")):
        if upper and lower and upper != lower:
            # Two texts in one column are a heading and a value, unless the upper spans further.
            if following[0] or not following[1]:
                return []
            group = upper
        elif upper or not lower:
            group = ""
        grouped += bool(group)
        alone += bool(not group and (upper or lower))
        headings.append(f"{group}{ABOVE}{lower}" if group else upper or lower)
    # A title spans every column, and leaves none alone.
    return headings if grouped and alone else []


def _is_value(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or _ADDRESS.search(text))


def _filled(texts: list[str]) -> int:
    return len(texts) - texts.count("")
