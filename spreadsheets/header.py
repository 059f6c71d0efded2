"""Finding the row of headings, wherever it stands and however it is spelt."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from spreadsheets.table import Line, TableError
from spreadsheets.text import fold

#: The header is looked for among this many rows that are not empty.
SEARCHED_ROWS = 50
_LONGEST_HEADING = 200
_REMARK = re.compile(r"\(.*?\)|\[.*?\]|\n.*", re.DOTALL)


@dataclass(frozen=True)
class Header:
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
        self._spellings: dict[str, tuple[str, int]] = {}
        for column, synonyms in columns.items():
            for rank, spelling in enumerate([column, *synonyms]):
                self._spellings.setdefault(fold(spelling), (column, rank))

    def find(self, lines: Iterable[Line]) -> Header | None:
        """The row that is most like a header. None if there are no rows."""
        headers = map(self._as_header, islice(lines, SEARCHED_ROWS))
        return max(headers, key=lambda header: header.merit, default=None)

    def refusal(self, header: Header | None) -> TableError:
        if header is None:
            return TableError("The file is empty.")
        nearest = min(self.required, key=lambda needed: len(set(needed) - set(header.places)))
        lacking = " and ".join(f"“{column}”" for column in nearest if column not in header.places)
        seen = ", ".join(f"“{heading[:40]}”" for heading in [*filter(None, header.headings)][:12])
        return TableError(
            f"No row has the headings that are needed. The nearest is row {header.number}, "
            f"with {seen}. Add {lacking} above the right cells."
        )

    def _as_header(self, line: Line) -> Header:
        number, cells = line
        headings = [str(cell).strip()[:_LONGEST_HEADING] for cell in cells]
        found = sorted(
            (match[1], place, match[0])
            for place, heading in enumerate(headings)
            if heading and (match := self._match(heading))
        )
        places: dict[str, list[int]] = {}
        for _rank, place, column in found:
            places.setdefault(column, []).append(place)
        complete = any(places.keys() >= set(needed) for needed in self.required)
        return Header(number, headings, places, complete and bool(places))

    def _match(self, heading: str) -> tuple[str, int] | None:
        spellings = self._spellings
        return spellings.get(fold(heading)) or spellings.get(fold(_REMARK.sub("", heading)))
