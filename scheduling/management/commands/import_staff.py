import json
import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from buildings.management.arguments import building_named
from buildings.wording import listing
from scheduling.staff import MEANINGS, Choices, StaffChanges, StaffTableError, import_staff
from scheduling.staff.table.choices import DATE_ORDERS

_HINTS = {
    "words": "--priority WORD=NUMBER and --status WORD=yes|no say what a word stands for.",
    "date_order": "--date-order dmy|mdy says whether the day or the month comes first.",
    "site": "--site NAME reads only the rows of one site.",
    "share_desks": "--share-desks lets everyone without an office share any desk.",
    "skip_hidden": "--skip-hidden leaves hidden rows out.",
}


class Command(BaseCommand):
    help = "Add and update a building's staff from a CSV, TSV, XLSX, XLS or ODS table."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--building", required=True, help="the building's short name")
        parser.add_argument("--sheet", default="", help="the sheet of a workbook to read")
        parser.add_argument("--encoding", default="", help="such as cp1250, if the guess is wrong")
        parser.add_argument(
            "--remove-missing", action="store_true", help="erase the staff who are not in the table"
        )
        parser.add_argument("--dry-run", action="store_true", help="report, but save nothing")
        parser.add_argument("--json", action="store_true", help="report as one JSON document")
        self._add_remembered(parser)
        once = parser.add_argument_group("for this file alone")
        once.add_argument(
            "--cell",
            type=_cell,
            action="append",
            default=[],
            metavar="ROW:MEANING=TEXT",
            help="read other text in a cell, as in 4:office=101",
        )
        once.add_argument("--leave-out", type=int, action="append", default=[], metavar="ROW")
        once.add_argument("--skip-bad-rows", action="store_true", help="import the other rows")
        once.add_argument("--skip-hidden", action="store_true", help="leave hidden rows out")

    def _add_remembered(self, parser: ArgumentParser) -> None:
        group = parser.add_argument_group("remembered for the building's next import")
        for flag, pair, text in (
            ("--column", "HEADING=MEANING", f"nothing, or one of: {', '.join(MEANINGS)}"),
            ("--priority", "WORD=NUMBER", "as in Professor=2; * stands for any other word"),
            ("--status", "WORD=yes|no", "whether people of that status are active"),
        ):
            group.add_argument(
                flag, type=_pair, action="append", default=[], metavar=pair, help=text
            )
        group.add_argument("--date-order", choices=DATE_ORDERS, help="for dates like 03/04/2027")
        group.add_argument("--site", help="read only the rows of this site; '' reads all")
        group.add_argument(
            "--share-desks",
            action=BooleanOptionalAction,
            help="whoever has no office shares any desk",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        building, file = building_named(options["building"]), options["file"]
        given = {name: options[name] for name in ("sheet", "encoding", "remove_missing", "dry_run")}
        try:
            changes = import_staff(building, file, choices=_choices(options), **given)
        except StaffTableError as error:
            changes = error.changes

        for warning in changes.warnings:
            self.stderr.write(f"Warning: {warning}", self.style.WARNING)
        hints = [_HINTS[question] for question in changes.questions]
        if options["json"]:
            report = {"building": building.slug, "saved": changes.saved, **changes.as_json()}
            report["removed"] = (
                len(changes.missing) if changes.saved and given["remove_missing"] else 0
            )
            self.stdout.write(json.dumps(report))
        if changes.errors:
            if changes.errors[0].row:
                hints.append("--skip-bad-rows imports the other rows.")
            elif changes.mapping:
                hints.append("--column HEADING=MEANING says what a column holds.")
            lines = [f"Nothing was imported from {file}.", str(StaffTableError(changes)), *hints]
            raise CommandError("\n".join(lines))
        for hint in hints:
            self.stderr.write(hint, self.style.WARNING)
        if not options["json"]:
            self._report(changes, removing=given["remove_missing"])

    def _report(self, changes: StaffChanges, *, removing: bool) -> None:
        write = self.stdout.write
        if read := [
            f"{r.column.key} as {r.meaning}" for r in changes.mapping if r.meaning and not r.is_own
        ]:
            write(f"Columns read: {', '.join(read)}.")
        if changes.ignored:
            write(f"Columns not read: {', '.join(changes.ignored)}.")
        for change in changes.changed:
            for name, (before, after) in change.fields.items():
                write(f"Row {change.row}, {change.person}: {name} “{before}” becomes “{after}”.")
        for row in changes.passed_over:
            write(f"Passed over: {row}")
        if changes.missing:
            fate = "erased" if removing else "kept (--remove-missing erases them)"
            write(f"Not in the table, and {fate}: {listing(p.name for p in changes.missing)}.")
        write(
            f"{len(changes.added)} added, {len(changes.changed)} changed, "
            f"{len(changes.unchanged)} unchanged."
        )
        if not changes.saved:
            write("This was a dry run: nothing was saved.")


def _choices(options: dict[str, Any]) -> Choices:
    cells: dict[int, dict[str, str]] = {}
    for row, meaning, text in options["cell"]:
        cells.setdefault(row, {})[meaning] = text
    plain = ("date_order", "site", "share_desks", "leave_out", "skip_bad_rows", "skip_hidden")
    return Choices(
        columns=dict(options["column"]),
        words={"priority": dict(options["priority"]), "active": dict(options["status"])},
        cells=cells,
        **{name: options[name] for name in plain},
    )


def _pair(text: str) -> tuple[str, str]:
    """At the last sign, since a heading may have one too: “Priority (1 = highest)”."""
    key, sign, value = text.rpartition("=")
    if not sign:
        raise ArgumentTypeError(f"“{text}” needs an = sign")
    return key.strip(), value.strip()


def _cell(text: str) -> tuple[int, str, str]:
    match = re.fullmatch(r"(\d+):(\w+)=(.*)", text)
    if not match:
        raise ArgumentTypeError(f"write “{text}” like 4:office=101")
    return int(match[1]), match[2], match[3]
