"""Pictures of floors, for those who have no drawing: taking them in, and setting their scale."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from buildings.floorplan import FloorPlanError
from buildings.importers.floors import floors_of_files
from buildings.importers.limits import WIDEST_PLAN
from buildings.models import Backdrop, Building, Floor
from buildings.revisions.refit import commit_edits, prepare_edits
from buildings.revisions.uploads import check_names, check_size

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_PICTURES = 30
#: Metres. A picture is shown this wide until its scale is set.
WIDTH_UNTIL_SCALED = 60.0

_SIGNATURE = re.compile(rb"\x89PNG|\xff\xd8\xff|(?P<pdf>%PDF-)")

XY = Sequence[float]


@dataclass(frozen=True)
class Picture:
    png: bytes
    width: int
    height: int


def is_picture(file: File) -> bool:
    head = file.read(8)
    file.seek(0)
    return bool(_SIGNATURE.match(head))


def read_pictures(file: File, *, page: int | None = None) -> list[Picture]:
    """One picture, or one for each page of a PDF, or for its `page`, counted from 1."""
    from buildings.importers.formats.graphics.pixels import open_picture

    check_size([file])
    content, name = file.read(), file.name or ""
    if not (signature := _SIGNATURE.match(content)):
        raise FloorPlanError(_("%(name)s is not a PNG, JPEG or PDF file.") % {"name": name})
    images = _pages(content, name, page) if signature["pdf"] else [open_picture(content, name)]
    return list(map(_picture, images))


def set_backdrop(floor: Floor, picture: Picture) -> None:
    unplaced = {"metres_per_pixel": None, "x": 0, "y": 0}
    Backdrop.objects.update_or_create(floor=floor, defaults=vars(picture) | unplaced)


def start_from_pictures(building: Building, files: Sequence[File], user: User | None) -> None:
    """Give a building that has no floors an empty one for each picture or page, in order."""
    check_size(files)
    check_names([file.name for file in files])
    by_file = {file.name or "": read_pictures(file) for file in files}
    pictures = [picture for pages in by_file.values() for picture in pages]
    if len(pictures) > MOST_PICTURES:
        raise FloorPlanError(_("Upload at most %d pictures at a time.") % MOST_PICTURES)
    names = list(floors_of_files(by_file).values()) if len(pictures) == len(files) > 1 else []
    if len(set(names)) != len(pictures) or not all(map(_is_level, names)):
        names = [str(level + 1) for level in range(len(pictures))]
    edits = [{"op": "add_floor", "floor": n, "values": {"level": float(n)}} for n in names]
    refit = prepare_edits(building, edits)
    with transaction.atomic():
        commit_edits(refit, edits, user)
        for name, picture in zip(names, pictures, strict=True):
            set_backdrop(building.floors.get(name=name), picture)


def scale_of(backdrop: Backdrop) -> float:
    return backdrop.metres_per_pixel or WIDTH_UNTIL_SCALED / backdrop.width


def set_scale(backdrop: Backdrop, first: XY, second: XY, metres: float) -> None:
    """Resize the picture about its corner so that these two points on it are so far apart."""
    shown = math.dist(first, second)
    if shown < scale_of(backdrop):
        raise FloorPlanError(_("Choose two points that are well apart."))
    scale = scale_of(backdrop) * metres / shown
    if not 1 <= scale * backdrop.width <= WIDEST_PLAN:
        width = backdrop.floor.building.format_length(scale * backdrop.width)
        raise FloorPlanError(_("That would make the picture %s wide. Check the unit.") % width)
    backdrop.metres_per_pixel = scale
    backdrop.save(update_fields=["metres_per_pixel"])


def move(backdrop: Backdrop, start: XY, end: XY) -> None:
    backdrop.x += end[0] - start[0]
    backdrop.y += end[1] - start[1]
    backdrop.save(update_fields=["x", "y"])


def _is_level(name: str) -> bool:
    return bool(re.fullmatch(r"-?\d{1,3}(\.\d)?", name))


def _pages(content: bytes, name: str, page: int | None) -> Iterator["Image"]:
    from buildings.importers.formats.graphics.pdf import open_pdf
    from buildings.importers.formats.graphics.pixels import LONGEST_SIDE

    with open_pdf(content, name) as document:
        place = {"name": name, "pages": len(document), "most": MOST_PICTURES}
        if page is not None and not 1 <= page <= len(document):
            raise FloorPlanError(_("The pages of %(name)s are 1 to %(pages)d.") % place)
        if page is None and len(document) > MOST_PICTURES:
            raise FloorPlanError(_("%(name)s has more than %(most)d pages.") % place)
        for index in range(len(document)) if page is None else [page - 1]:
            sheet = document[index]
            yield sheet.render(scale=LONGEST_SIDE / max(*sheet.get_size(), 1)).to_pil()


def _picture(image: "Image") -> Picture:
    """Encoded afresh, so that only pixels are stored and served."""
    from buildings.importers.formats.graphics.pixels import LONGEST_SIDE

    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    image.info.clear()
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=3)
    return Picture(png.getvalue(), image.width, image.height)
