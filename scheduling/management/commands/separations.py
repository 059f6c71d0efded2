import json
from argparse import ArgumentParser
from math import inf
from typing import Any

from django.core.management import CommandError

from optimization import SeparationCurve
from scheduling.exploring.reports import separations_to_json
from scheduling.exploring.study import Study
from scheduling.exploring.tables import curve_table
from scheduling.exploring.wording import findings, just_below, rounded_up
from scheduling.management.exploring import StudyCommand
from spreadsheets import write_csv


class Command(StudyCommand):
    help = "Show the most offices that fit at each separation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--offices",
            type=int,
            metavar="N",
            help="find the separations that let in this many (default: the policy's limit)",
        )

    def answer(self, study: Study, options: dict[str, Any]) -> None:
        if options["offices"] is not None and options["offices"] < 1:
            raise CommandError("--offices must be 1 or more.")
        offices = options["offices"] or study.cap
        curve = study.curve(time_limit=options["time_limit"], progress=self.show_stage)
        if options["json"]:
            self.stdout.write(json.dumps(separations_to_json(study, curve, offices)))
        elif options["csv"]:
            self.stdout.write(write_csv(*curve_table(study, curve)), ending="")
        else:
            self._table(study, curve)
            self.stdout.write("")
            for finding in findings(study, curve, offices):
                self.stdout.write(finding.text)

    def _table(self, study: Study, curve: SeparationCurve) -> None:
        unit, units = study.unit, study.building.units
        rows = [[f"From ({units})", f"To ({units})", "Offices", ""]]
        for step in curve.steps:
            first = rounded_up(step.start, unit)
            if first < step.end:
                last = "" if step.end == inf else f"{just_below(step.end, unit) / unit:.2f}"
                doubt = "" if step.proven else f"not proven: at most {step.bound}"
                rows.append([f"{first / unit:.2f}", last, str(len(step.offices)), doubt])
        self.write_columns(rows)
