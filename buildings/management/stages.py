"""Show the progress of a long command. This loads no models, so any command can use it."""

from django.core.management.base import BaseCommand


class StagedCommand(BaseCommand):
    """Names each stage of its work once, on standard error."""

    _stage = ""

    def name_stage(self, stage: str) -> None:
        if stage != self._stage:
            self._stage = stage
            self.stderr.write(f"{stage}…", str)
