"""What the commands that run a solver share. This loads no models, since `solve` needs none."""

from argparse import ArgumentTypeError

import optimization
from buildings.management.stages import StagedCommand

NO_PLAN = 3
LONGEST_TIME_LIMIT = 24 * 3600


class SolvingCommand(StagedCommand):
    def show_stage(self, progress: optimization.Progress) -> None:
        self.name_stage(progress.stage)


def seconds(text: str) -> float:
    if not 0 < (value := float(text)) <= LONGEST_TIME_LIMIT:
        raise ArgumentTypeError(f"give more than 0 and at most {LONGEST_TIME_LIMIT} seconds")
    return value
