"""Read the name of a coordinate system safely, and tell whether some points belong in it."""

import re
from typing import TYPE_CHECKING

import numpy as np

from buildings.importers.options import ChoiceNeeded
from translation import gettext as _

if TYPE_CHECKING:
    from pyproj import CRS

#: The parameters of a PROJ string that only describe a projection. Others can name files and URLs.
PLAIN_PARAMETERS = frozenset(
    [
        "proj",
        "zone",
        "south",
        "lat_0",
        "lat_1",
        "lat_2",
        "lat_ts",
        "lon_0",
        "lonc",
        "alpha",
        "gamma",
        "k",
        "k_0",
        "x_0",
        "y_0",
        "a",
        "b",
        "rf",
        "f",
        "R",
        "ellps",
        "datum",
        "towgs84",
        "pm",
        "units",
        "to_meter",
        "axis",
        "no_uoff",
        "no_defs",
        "type",
    ]
)
#: These change no length on a floor.
IDLE_PARAMETERS = re.compile(r"\+(nadgrids=@null|wktext|vunits=\w+)")
#: Degrees beyond a system's stated area at which points were not meant to be in it.
FAR_OUTSIDE = 5.0
#: A grid for one region is nowhere in it this far from true scale.
SCALE_ERROR = 0.02
#: Projections of the whole world, whose scale is far from true by design.
_WORLDWIDE = re.compile(r"(?i)(?<!transverse )(?<!oblique )mercator|cylindrical|plate carr")


def parse_crs(text: str, place: str) -> "CRS":
    """Read a code, a PROJ string or WKT. Raises `ChoiceNeeded`, with `place` in its message."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    # Nothing reaches PROJ that could name a file or URL, as WKT that embeds a PROJ string can.
    code = (
        re.fullmatch(r"(?i)(?:.*\b(EPSG|ESRI|IGNF)\b.*[:/#])?(\w+)", text.strip())
        if len(text) < 200
        else None
    )
    try:
        if re.search(r"(?i)CRS:?84$|^WGS ?84$", text.strip()):
            return CRS.from_epsg(4326)
        if code := code or re.search(r'(?:AUTHORITY|ID)\["(EPSG)", ?"?(\d+)"?\]\]\s*$', text):
            return CRS.from_authority((code[1] or "EPSG").upper(), code[2])
        if parameters := _plain_parameters(text):
            return CRS.from_proj4(parameters)
        if re.match(r"\s*[A-Z_]+\[", text) and not re.search(
            r"(?i)PARAMETERFILE|EXTENSION|PROJ[- ]based|PROJ4|\+?proj=|grids", text
        ):
            return CRS.from_wkt(text)
    except CRSError:
        pass
    raise ChoiceNeeded(
        "crs",
        (),
        _(
            '%(place)s names a coordinate system that is not known: "%(text)s". Give its '
            "EPSG code (such as EPSG:25833)."
        )
        % {"place": place, "text": text[:80]},
    )


def _plain_parameters(text: str) -> str:
    """Give a PROJ string again, or "" if it is none or holds a parameter that is not plain."""
    kept = [word for word in text.split() if not IDLE_PARAMETERS.fullmatch(word)]
    found = [re.fullmatch(r"\+(\w+)(=[\w.,+-]{1,200})?", word) for word in kept]
    is_plain = all(match and match[1] in PLAIN_PARAMETERS for match in found)
    return " ".join(kept) if is_plain and "+proj=" in text else ""


def lies_far_outside(crs: "CRS", points: np.ndarray) -> bool:
    """Tell whether projected points are so far from a grid's home that it would distort them."""
    from pyproj import Proj

    grid = crs.source_crs if crs.is_bound else crs
    method = grid and grid.coordinate_operation
    if (
        not len(points)
        or not crs.is_projected
        or not method
        or _WORLDWIDE.search(method.method_name)
    ):
        return False
    projection = Proj(crs)
    x, y = np.median(points, axis=0)
    longitude, latitude = projection(x, y, inverse=True)
    if not np.isfinite([longitude, latitude]).all():
        return False
    if area := crs.area_of_use:
        span = (area.east - area.west) % 360 or 360
        beyond_east = (longitude - area.west + FAR_OUTSIDE) % 360 > span + 2 * FAR_OUTSIDE
        return beyond_east or not area.south - FAR_OUTSIDE < latitude < area.north + FAR_OUTSIDE
    return abs(projection.get_factors(longitude, latitude).meridional_scale - 1) > SCALE_ERROR
