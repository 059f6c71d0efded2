"""What reading a table gives, and how large a table may be."""

from dataclasses import dataclass

MEGABYTE = 2**20
MOST_BYTES = 10 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ROWS = 50_000

#: A cell as its file holds it. Only a workbook has numbers.
Cell = str | float
#: A row that is not empty, with its number from 1.
Line = tuple[int, list[Cell]]


class TableError(ValueError):
    """A file that cannot be read. The message is for the user."""


@dataclass(frozen=True)
class Row:
    #: As a spreadsheet program shows it, counting titles, the header and empty rows.
    number: int
    #: Trimmed text, by the caller's name for each column that the table has.
    cells: dict[str, str]
    #: Columns whose cell was a number, and so has lost the zeros of 0101 or 1.10.
    numeric: frozenset[str] = frozenset()

    def __getitem__(self, column: str) -> str:
        """A column that the table lacks reads as empty."""
        return self.cells.get(column, "")


@dataclass(frozen=True)
class Table:
    #: The heading in the file, by the caller's name for each column that was found.
    columns: dict[str, str]
    rows: list[Row]
    #: Headings that the caller did not ask for.
    ignored: list[str]
    #: What was guessed or passed over, for the user to check.
    warnings: list[str]
    #: A workbook's sheets that have the wanted columns. The first is the one that was read.
    sheets: list[str]
