"""The table of contents of a backup."""

import json
from dataclasses import asdict, dataclass
from zipfile import ZipFile

FORMAT = "wideberth-backup"
FORMAT_VERSION = 1
NAME = "manifest.json"


class BackupError(Exception):
    """A backup cannot be made or restored, for a reason that its owner can act on."""


@dataclass(frozen=True)
class SavedTable:
    model: str
    """Such as `auth.user`."""
    columns: list[str]
    rows: int
    last_id: int | None
    """The highest id ever given out. History and job scopes still name those since deleted."""


@dataclass(frozen=True)
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    tables: list[SavedTable]
    secret_key: str | None
    """The data folder's key, which signs sessions and invitations. None if it is set elsewhere."""

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)


def member(model: str) -> str:
    return f"tables/{model}.jsonl"


def write(archive: ZipFile, manifest: Manifest) -> None:
    document = {"format": FORMAT, "version": FORMAT_VERSION, **asdict(manifest)}
    archive.writestr(NAME, json.dumps(document, indent=1))


def read(archive: ZipFile) -> Manifest:
    document = json.loads(archive.read(NAME)) if NAME in archive.namelist() else None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise BackupError("It was not made by `wideberth backup`.")
    if document["version"] > FORMAT_VERSION:
        raise BackupError("It was made by a later release. Upgrade Wideberth first.")
    return Manifest(
        made_at=document["made_at"],
        migrations=[(app, name) for app, name in document["migrations"]],
        tables=[SavedTable(**table) for table in document["tables"]],
        secret_key=document["secret_key"],
    )
