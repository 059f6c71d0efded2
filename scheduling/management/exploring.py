"""What the commands that study a building have in common."""

from abc import ABC, abstractmethod
from argparse import ArgumentParser
from collections.abc import Sequence
from typing import Any

from django.core.management import CommandError

import optimization
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.exploring.study import Study
from scheduling.management.arguments import add_policy_arguments, policy_from
from scheduling.management.solving import SolvingCommand, seconds
from scheduling.planning.problem import PlanningError


class StudyCommand(SolvingCommand, ABC):
    def add_arguments(self, parser: ArgumentParser) -> None:
        add_policy_arguments(parser)
        parser.add_argument("--floor", help="only this floor")
        parser.add_argument(
            "--time-limit", type=seconds, default=DEFAULT_TIME_LIMIT, metavar="SECONDS"
        )
        output = parser.add_mutually_exclusive_group()
        output.add_argument("--json", action="store_true", help="write JSON, in metres")
        output.add_argument("--csv", action="store_true", help="write CSV, in the building's unit")

    def handle(self, *args: Any, **options: Any) -> None:
        policy = policy_from(options["building"], options["policy"])
        try:
            study = Study(policy, floor=options["floor"])
            for warning in study.posed.warnings:
                self.stderr.write(warning, self.style.WARNING)
            self.answer(study, options)
        except (PlanningError, optimization.ProblemError) as error:
            raise CommandError(error) from None

    @abstractmethod
    def answer(self, study: Study, options: dict[str, Any]) -> None:
        """Work out what the command is for, and write it."""

    def write_columns(self, rows: Sequence[Sequence[str]]) -> None:
        """Align every column to the right but the last, which is for words."""
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for *figures, words in rows:
            cells = [cell.rjust(width) for cell, width in zip(figures, widths, strict=False)]
            self.stdout.write("  ".join([*cells, words]).rstrip())
