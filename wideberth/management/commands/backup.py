import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from wideberth.backup.manifest import BackupError
from wideberth.backup.saving import save

WARNING = "It holds personal data and secrets."


class Command(BaseCommand):
    help = "Write everything, uploads included, to one file. The site can stay up meanwhile."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, help="such as wideberth.zip, or - for standard output"
        )
        parser.add_argument("--replace", action="store_true", help="overwrite an existing file")

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        if str(file) == "-":
            self._to_standard_output()
            return
        if file.exists() and not file.is_file():
            raise CommandError(f"{file} is not a file. Give a name such as wideberth.zip.")
        if file.exists() and not replace:
            raise CommandError(f"{file} exists. Choose another name, or add --replace.")
        self.stdout.write(f"Saved {_save(file):,} rows to {file}. {WARNING}")

    def _to_standard_output(self) -> None:
        """Out of a container, whose own files go when it does."""
        if sys.stdout.isatty():
            raise CommandError("Redirect the backup to a file. With `docker compose run`, add -T.")
        with TemporaryDirectory(prefix="wideberth-") as folder:
            rows = _save(file := Path(folder, "backup.zip"))
            try:
                with file.open("rb") as source:
                    shutil.copyfileobj(source, sys.stdout.buffer)
                sys.stdout.flush()
            except OSError as error:
                raise CommandError(f"Cannot write the backup: {error.strerror}.") from error
        self.stderr.write(f"Saved {rows:,} rows. {WARNING}", str)


def _save(file: Path) -> int:
    try:
        return save(file).rows
    except OSError as error:
        raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
    except BackupError as error:
        raise CommandError(str(error)) from error
