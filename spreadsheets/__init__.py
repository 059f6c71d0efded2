"""Tables as people really save them: CSV, TSV, XLSX, XLS and ODS in, CSV and XLSX out."""

from spreadsheets.grid import Column, Grid
from spreadsheets.header import Headings
from spreadsheets.reading import read_grid, read_table
from spreadsheets.table import MOST_BYTES, MOST_ROWS, Row, Table, TableError
from spreadsheets.text import Decoded, decode_text, fold, read_bytes
from spreadsheets.writing import write_csv, write_xlsx

__all__ = [
    "MOST_BYTES",
    "MOST_ROWS",
    "Column",
    "Decoded",
    "Grid",
    "Headings",
    "Row",
    "Table",
    "TableError",
    "decode_text",
    "fold",
    "read_bytes",
    "read_grid",
    "read_table",
    "write_csv",
    "write_xlsx",
]
