"""The files of an upload, into the database and out again."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from django.contrib.auth.models import User

from buildings.importers import ImportOptions
from buildings.importers.sources import listed_files
from buildings.models import Building, Upload
from buildings.revisions.receiving import receiving

#: Older ones are deleted when a new one arrives, apart from the one in use.
UPLOADS_KEPT = 3
_LONGEST_NAME_BYTES = 200


def keep_files(
    building: Building,
    files: Iterable[tuple[str, bytes]],
    options: ImportOptions,
    user: User | None = None,
) -> Upload:
    upload = building.uploads.create(options=options.to_json(), created_by=user)
    for name, content in files:
        upload.files.create(name=name, content=content)
    in_use = building.uploads.exclude(confirmed_at=None).order_by("-confirmed_at")[:1]
    kept = [*building.uploads.values_list("pk", flat=True)[:UPLOADS_KEPT], *(u.pk for u in in_use)]
    building.uploads.exclude(pk__in=kept).delete()
    return upload


@contextmanager
def files_of(upload: Upload) -> Iterator[list[Path]]:
    with TemporaryDirectory(prefix="wideberth-") as folder:
        paths = []
        for at, file in enumerate(upload.files.iterator(chunk_size=1)):
            paths.append(Path(folder, str(at), safe_name(file.name)))
            with receiving():
                paths[-1].parent.mkdir()
                paths[-1].write_bytes(file.content)
        yield paths


def contents_of(paths: Sequence[Path]) -> list[tuple[str, bytes]]:
    """Files as they are kept. A folder becomes a zip, so that the paths within it stay."""
    contents = []
    for path in map(Path, paths):
        if not path.is_dir():
            contents.append((safe_name(path.name), path.read_bytes()))
            continue
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for member, name in listed_files([path]):
                archive.writestr(name, member.read_bytes())
        contents.append(("folder.zip", packed.getvalue()))
    return contents


def safe_name(name: str | None) -> str:
    """Importers tell floors and layers by a file's name, so as much of it as is safe stays."""
    safe = re.sub(r"[\x00-\x1f/\\:]", "_", name or "").lstrip(".") or "plan"
    return safe.encode(errors="replace")[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
