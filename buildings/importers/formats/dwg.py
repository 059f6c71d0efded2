"""A DWG drawing as a sheet, by way of DXF.

The converter is native code that reads an undocumented format. It runs in a child process, so
that a crash or an endless loop costs only that drawing.
"""

import subprocess
import sys
import time
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from tempfile import mkdtemp

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.formats.dxf.sheet import header_scale, read_sheet
from buildings.importers.linework.sheet import Sheet
from buildings.importers.sources import Format, Source
from buildings.importers.survey import Survey
from translation import gettext as _

_CONVERTER = Path(__file__).with_name("dwg_converter.py")


def read_dwg(source: Source, scratch: Path, survey: Survey) -> Sheet:
    """Raises `FloorPlanError`, with advice on saving the drawing as DXF."""
    if not find_spec("ezdwg"):
        raise _refusal(source, _('To read it here, run: pip install "wideberth[dwg]".'))
    target = Path(mkdtemp(dir=scratch)) / "converted.dxf"
    skipped, unit = _convert(source, target, survey)
    sheet = read_sheet(replace(source, path=target, format=Format.DXF), survey)
    if not sheet.strokes and not sheet.fills:
        raise _refusal(source, _("No lines could be read from it."))
    if skipped:
        survey.warn(
            _(
                "%(count)d of the things in %(name)s could not be read. If walls or rooms are "
                "missing, save it as DXF in your CAD program and import that."
            )
            % {"count": skipped, "name": source.name}
        )
    # The DXF states metres whatever the drawing's unit is.
    return replace(sheet, stated_scale=header_scale(unit))


def _convert(source: Source, target: Path, survey: Survey) -> tuple[int, int]:
    """Write the DXF. Return how many entities it lacks, and the code of the drawing's unit."""
    seconds, memory = limits.LONGEST_DWG_SECONDS, limits.MOST_DWG_MEMORY
    arguments = map(str, (source.path.resolve(), target, seconds, memory))
    said = target.with_suffix(".txt")
    deadline = time.monotonic() + seconds
    with (
        said.open("wb") as output,
        subprocess.Popen(
            [sys.executable, "-P", _CONVERTER, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
        ) as child,
    ):
        try:
            while child.poll() is None:
                if time.monotonic() > deadline:
                    raise _refusal(source, _("Reading it took more than %d seconds.") % seconds)
                survey.progress(_("Converting %(name)s") % {"name": source.name}, 0.05)
                time.sleep(0.1)
        finally:
            child.kill()
    if child.returncode:
        raise _refusal(source, _("It is damaged, or of a version that cannot be read."))
    skipped, unit = said.read_bytes().split()[-2:]
    return int(skipped), int(unit)


def _refusal(source: Source, why: str) -> FloorPlanError:
    return FloorPlanError(
        _(
            "%(name)s is a DWG drawing. %(why)s Open it in your CAD program, or in the free ODA "
            "File Converter or DWG TrueView, choose Save As, pick DXF, and import that file."
        )
        % {"name": source.name, "why": why}
    )
