import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

import optimization
from scheduling.management.arguments import add_policy_arguments, policy_from
from scheduling.planning.drafts import pose_for_planning
from scheduling.planning.problem import PlanningError


class Command(BaseCommand):
    help = "Write the problem that a policy poses for a building, for `solve` or another solver."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_policy_arguments(parser)
        parser.add_argument("--floor", help="only the people of this floor")

    def handle(self, *args: Any, **options: Any) -> None:
        policy = policy_from(options["building"], options["policy"])
        try:
            posed = pose_for_planning(policy, floor=options["floor"])
        except PlanningError as error:
            raise CommandError(error) from None
        for warning in posed.warnings:
            self.stderr.write(warning, self.style.WARNING)
        document = optimization.problem_to_json(posed.problem)
        if not (posed.problem.fewest_journeys or posed.problem.pools):
            # Days then decide nothing, and another solver would take them for the journeys goal.
            del document["days"], document["fewest_journeys"]
        self.stdout.write(json.dumps(document))
