"""Hand each drawing to the format that turns it into sheets of linework."""

from pathlib import Path

from buildings.importers.linework.sheet import Sheet
from buildings.importers.sources import Format, Source
from buildings.importers.survey import Survey


def sheets_of(source: Source, scratch: Path, survey: Survey) -> list[Sheet]:
    """The pages of a drawing, in order. Raises `FloorPlanError`."""
    match source.format:
        case Format.DXF:
            from buildings.importers.formats.dxf.sheet import read_sheet

            return [read_sheet(source, survey)]
        case Format.DWG:
            from buildings.importers.formats.dwg import read_dwg

            return [read_dwg(source, scratch, survey)]
        case Format.PDF:
            from buildings.importers.formats.graphics.pdf import read_pdf

            return read_pdf(source, survey)
        case Format.SVG:
            from buildings.importers.formats.graphics.svg import read_svg

            return [read_svg(source, survey)]
        case Format.PICTURE:
            from buildings.importers.formats.graphics.picture import read_picture

            return [read_picture(source, survey)]
        case _:
            raise ValueError(f"{source.format} is no drawing")
