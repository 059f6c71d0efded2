import datetime as dt
from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from buildings.management.arguments import building_named
from scheduling.attendance.usage import GROUPINGS, usage, usage_table, usual_span
from spreadsheets import write_csv


class Command(BaseCommand):
    help = "Write the hours planned, given up, claimed and unused in each week as CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("building", help="the building's short name")
        parser.add_argument("--by", choices=GROUPINGS, default="week")
        for name in ("--first", "--last"):
            parser.add_argument(name, type=dt.date.fromisoformat, metavar="YYYY-MM-DD")

    def handle(self, *args: Any, **options: Any) -> None:
        building = building_named(options["building"])
        first, last = usual_span(building)
        try:
            rows = usage(
                building, options["first"] or first, options["last"] or last, options["by"]
            )
        except ValidationError as error:
            raise CommandError(error.message) from None
        self.stdout.write(write_csv(*usage_table(rows, options["by"])), ending="")
