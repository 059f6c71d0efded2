import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from wideberth.backup.manifest import BackupError
from wideberth.backup.restoring import restore
from wideberth.settings import data_folder, environment


class Command(BaseCommand):
    help = "Load a backup into this installation's database, all of it or none."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", type=Path, help="a file made by `wideberth backup`, or - for standard input"
        )
        parser.add_argument(
            "--replace", action="store_true", help="discard what the installation holds now"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            with _on_disk(file) as path:
                contents = restore(path, replace=replace)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from error
        except BackupError as error:
            raise CommandError(f"Cannot restore {file}. {error} Nothing was changed.") from error
        self.stdout.write(f"Restored {contents.rows:,} rows, as they were at {contents.made_at}.")
        if contents.secret_key in (None, settings.SECRET_KEY):
            return
        if environment.text("WIDEBERTH_SECRET_KEY"):
            self.stderr.write(
                "WIDEBERTH_SECRET_KEY is not the backup's key, so people must sign in again and "
                "unused invitations no longer work. The old key is in the backup's manifest.json."
            )
        else:
            data_folder.replace_secret_key(contents.secret_key)
            self.stdout.write("The secret key was restored too. Restart any running server.")


@contextmanager
def _on_disk(file: Path) -> Iterator[Path]:
    """A zip cannot be read from a pipe."""
    if str(file) != "-":
        yield file
        return
    with NamedTemporaryFile(prefix="wideberth-") as copy:
        shutil.copyfileobj(sys.stdin.buffer, copy)
        copy.flush()
        yield Path(copy.name)
