import json
import warnings
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

import optimization
from optimization.milp.process import warm_up
from optimization.reasons.outcomes import why_no_plan, why_no_points
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.management.solving import NO_PLAN, SolvingCommand, seconds


class Command(SolvingCommand):
    help = "Solve a problem file and write the result as JSON. This needs no database."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a problem file, as export_problem writes")
        parser.add_argument(
            "--frontier", action="store_true", help="the trade-offs of one period, not a plan"
        )
        parser.add_argument(
            "--time-limit", type=seconds, default=DEFAULT_TIME_LIMIT, metavar="SECONDS"
        )
        parser.add_argument("--seed", type=int, default=0, help="another may give another plan")
        parser.add_argument("--json", action="store_true", help="changes nothing: it always is")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            problem = self._read(options["file"])
            warm_up()  # The solver starts while this process loads NumPy and SciPy.
            (self._frontier if options["frontier"] else self._plan)(problem, options)
        except optimization.ProblemError as error:
            raise CommandError(error) from None

    def _read(self, path: Path) -> optimization.Problem:
        with warnings.catch_warnings(record=True) as unknown_fields:
            warnings.simplefilter("always", optimization.ProblemWarning)
            try:
                return optimization.read_problem(path)
            finally:
                for each in unknown_fields:
                    self.stderr.write(f"Warning: {each.message}", self.style.WARNING)

    def _plan(self, problem: optimization.Problem, options: dict[str, Any]) -> None:
        plan = optimization.solve(
            problem,
            time_limit=options["time_limit"],
            seed=options["seed"],
            progress=self.show_stage,
        )
        self.stdout.write(json.dumps(optimization.plan_to_json(plan)))
        if not plan.found:
            raise CommandError("\n".join(why_no_plan(plan)), returncode=NO_PLAN)

    def _frontier(self, problem: optimization.Problem, options: dict[str, Any]) -> None:
        frontier = optimization.frontier(
            problem, time_limit=options["time_limit"], progress=self.show_stage
        )
        self.stdout.write(json.dumps(optimization.frontier_to_json(frontier)))
        if not frontier.points:
            raise CommandError(why_no_points(frontier), returncode=NO_PLAN)
