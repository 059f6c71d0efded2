"""Turn files, folders and archives into a list of files whose format is known by its content."""

import bz2
import codecs
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from io import BufferedIOBase
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.limits import TooLarge, megabytes
from translation import gettext, gettext_noop


class Format(StrEnum):
    JSON = "GeoJSON"
    GEOPACKAGE = "GeoPackage"
    SHAPEFILE = "Shapefile"
    OSM_XML = "OSM XML"
    OSM_PBF = "OSM PBF"
    IFC = "IFC"
    DXF = "DXF"
    DWG = "DWG"
    PDF = "PDF"
    SVG = "SVG"
    PICTURE = "picture"


@dataclass(frozen=True)
class Source:
    path: Path
    #: What the user calls it: its own name, or its path in a folder or an archive.
    name: str
    format: Format | None
    head: bytes
    #: It could be read, but other files are a better source.
    outranked: bool = False

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


_HEAD_BYTES = 8192
_SIGNATURES = {
    Format.GEOPACKAGE: rb"SQLite format 3\x00",
    Format.SHAPEFILE: rb"\x00\x00\x27\x0a",
    Format.OSM_PBF: rb".{4}\x0a\x09OSMHeader",
    Format.DXF: rb"AutoCAD Binary DXF|(\s*999\s++[^\r\n]*+)*\s*0\s+SECTION",
    Format.IFC: rb"\s*ISO-10303-21",
    Format.OSM_XML: rb"\s*(?=<).*?<osm[\s>]",
    Format.JSON: rb"(\s++|//[^\n]*+|/\*(?:[^*]|\*(?!/))*+\*/)*+(\{|\[\s*\{)",
    Format.DWG: rb"AC[12][\d.]{3,4}",
    Format.SVG: rb"\s*(?=<)(?!<!(?i:doctype html)|<html).*?<(\w+:)?svg[\s>]",
    Format.PICTURE: rb"\x89PNG|\xff\xd8\xff",
    Format.PDF: rb".{0,1024}?%PDF-\d",
}
#: A drawing often comes with a print or a picture of itself. Only the files that rank first,
#: which are those of every format not named here, are read.
_RANKS: dict[Format | None, int] = {Format.DWG: 1, Format.PDF: 2, Format.SVG: 2, Format.PICTURE: 3}
_ADVICE = {
    rb"II\*\x00|MM\x00\*|GIF8|RIFF....WEBP|....ftyphei": (
        gettext_noop(
            "%(file)s is a kind of picture that cannot be read. Save it as PNG, JPEG or PDF."
        )
    ),
    rb"\xd0\xcf\x11\xe0": (
        gettext_noop(
            "%(file)s is a program's own file, such as a Revit or Visio one. "
            "Export it as IFC, DXF or PDF."
        )
    ),
    rb"Rar!|7z\xbc\xaf": gettext_noop(
        "%(file)s is a RAR or 7z archive. Unpack it, or pack it again as a zip."
    ),
}
_DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    OSError,
    UnicodeError,
)


def gather(paths: Sequence[Path], scratch: Path) -> list[Source]:
    """List every file, with archives unpacked into `scratch`. At least one has a format."""
    files = list(islice(listed_files(paths), limits.MOST_FILES + 1))
    if not files:
        raise FloorPlanError(gettext("There is no file to import."))
    place = files[0][1] if len(files) == 1 else gettext("This set of files")
    if len(files) > limits.MOST_FILES:
        raise TooLarge(place, f"{limits.MOST_FILES:,} files")
    if sum(path.stat().st_size for path, _ in files) > limits.MOST_BYTES:
        raise TooLarge(place, megabytes(limits.MOST_BYTES))
    unpacker = _Unpacker(scratch)
    sources = [source for path, name in files for source in unpacker.sources(path, name)]
    if not any(source.format for source in sources):
        raise FloorPlanError(_why_unreadable(sources, place))
    best = min(_rank(source) for source in sources if source.format)
    return [
        replace(source, format=None, outranked=source.format != Format.JSON)
        if source.format and best < _rank(source) and (best or source.format in _RANKS)
        else source
        for source in sources
    ]


def _rank(source: Source) -> int:
    """JSON without features, such as a package's manifest, gives way to drawings."""
    if source.format == Format.JSON:
        text = source.head.decode(unicode_encoding(source.head) or "utf-8", "ignore")
        if not re.search(r'"(features|geometry|coordinates|elements|language)"', text):
            return len(_RANKS)
    return _RANKS.get(source.format, 0)


def advice_for(source: Source) -> str:
    """Say what to do with a plan in a format that is known but is not read."""
    if source.outranked:
        return gettext(
            "%(source)s is in another format than the plan. Import it by itself to read it."
        ) % {"source": source.name}
    for signature, advice in _ADVICE.items():
        if re.match(signature, source.head):
            return gettext(advice) % {"file": source.name}
    return ""


def unicode_encoding(data: bytes) -> str:
    """Name the encoding that a file's first bytes give away, or ""."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if re.match(rb"([\t-~]\x00){2}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\x00[\t-~]){2}", data) else ""


def listed_files(paths: Sequence[Path]) -> Iterator[tuple[Path, str]]:
    """Each file with its name, and each file within a folder with its path there."""
    for path in dict.fromkeys(map(Path, paths)):
        if path.is_dir():
            for member in sorted(islice(path.rglob("*"), 10 * limits.MOST_FILES)):
                name = member.relative_to(path).as_posix()
                if member.is_file() and not member.is_symlink() and not _is_litter(name):
                    yield member, name
        elif path.is_file():
            yield path, path.name
        else:
            raise FloorPlanError(
                gettext("There is no file or folder at %(path)s.") % {"path": path}
            )


def _is_litter(name: str) -> bool:
    return any(re.match(r"\.[^.]|__MACOSX$", part) for part in name.split("/"))


def _format_of(head: bytes, name: str) -> Format | None:
    if name.lower().endswith((".shx", ".sbn", ".sbx", ".bak")):
        return None  # A shapefile's indexes start as it does, and a CAD backup is a whole copy.
    if encoding := unicode_encoding(head):
        head = head.decode(encoding, "ignore").encode()
    for candidate, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return candidate
    return None


def _why_unreadable(sources: list[Source], place: str) -> str:
    for source in sources:
        if advice := advice_for(source):
            return advice
    if not any(source.head.strip() for source in sources):
        return f"{place} is empty."
    return gettext(
        "%(place)s holds no floor plan in a format that can be read: GeoJSON, "
        "GeoPackage, Shapefile, OpenStreetMap, IMDF, IFC, DXF, DWG, PDF, SVG, PNG or "
        "JPEG."
    ) % {"place": place}


class _Unpacker:
    """Writes members under numbers of its own, so that no name in an archive is ever a path."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.files = 0
        self.bytes = 0

    def sources(self, path: Path, name: str, depth: int = 0) -> Iterator[Source]:
        try:
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
        except OSError as error:
            raise FloorPlanError(
                gettext("%(name)s cannot be opened: %(strerror)s.")
                % {"name": name, "strerror": error.strerror}
            ) from error
        is_archive = re.match(rb"PK(\x03\x04|\x05\x06)|\x1f\x8b|BZh\d", head)
        if not is_archive or name.lower().endswith((".xlsx", ".ods", ".docx", ".qgz")):
            yield Source(path, name, _format_of(head, name), head)
            return
        if depth == limits.DEEPEST_ARCHIVES:
            raise TooLarge(
                name,
                gettext("%(deepest_archives)s archives, one inside the other")
                % {"deepest_archives": limits.DEEPEST_ARCHIVES},
            )
        try:
            members = list(self._members(path, name, head))
        except _DAMAGED as error:
            raise FloorPlanError(
                gettext("%(name)s is damaged and cannot be unpacked: %(error)s.")
                % {"name": name, "error": error}
            ) from error
        for member, member_name in members:
            yield from self.sources(member, member_name, depth + 1)

    def _members(self, path: Path, name: str, head: bytes) -> Iterator[tuple[Path, str]]:
        if not head.startswith(b"PK"):
            with bz2.open(path) if head.startswith(b"BZ") else gzip.open(path) as stream:
                yield self._write(stream, name), re.sub(r"(?i)\.(gz|bz2)$", "", name)
            return
        with zipfile.ZipFile(path) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename and not member.is_dir() and not _is_litter(member.filename)
            ]
            self._check(name, len(members), sum(member.file_size for member in members))
            for member in sorted(members, key=lambda member: member.filename):
                if member.flag_bits & 1:
                    raise FloorPlanError(
                        gettext("%(name)s needs a password. Pack it again without one.")
                        % {"name": name}
                    )
                with archive.open(member) as file:
                    inner = member.filename.replace("\\", "/")
                    yield self._write(file, name), f"{name}/{inner}"

    def _write(self, stream: IO[bytes] | BufferedIOBase, archive: str) -> Path:
        self.files += 1
        target = self.scratch / f"member-{self.files}"
        with target.open("wb") as file:
            while chunk := stream.read(2**20):
                self.bytes += len(chunk)
                self._check(archive)
                file.write(chunk)
        return target

    def _check(self, archive: str, more_files: int = 0, more_bytes: int = 0) -> None:
        if self.files + more_files > limits.MOST_FILES:
            raise TooLarge(archive, f"{limits.MOST_FILES:,} files")
        if self.bytes + more_bytes > limits.MOST_UNPACKED_BYTES:
            raise TooLarge(archive, f"{megabytes(limits.MOST_UNPACKED_BYTES)} when unpacked")
