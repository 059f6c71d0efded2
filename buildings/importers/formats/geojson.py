"""Read JSON within the limits, and GeoJSON into layers.

GDAL is not used here: it would drop the members that a building file and IMDF rely on, and it
follows a `crs` link to wherever that points.
"""

import json
import re
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import Feature, Layer, as_text
from buildings.importers.limits import TooLarge, megabytes
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from spreadsheets import TableError, decode_text
from translation import gettext as _

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
# These match strings too, so as to pass over what is inside them.
_COMMENT = re.compile(rf"{_STRING.pattern}|//[^\n]*+|/\*.*?(?:\*/|\Z)", re.DOTALL)
_TRAILING_COMMA = re.compile(rf"{_STRING.pattern}|,(?=\s*+[\]}}])", re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


def load_json(source: Source, survey: Survey) -> Any:
    if source.path.stat().st_size > limits.MOST_JSON_BYTES:
        raise TooLarge(source.name, f"{megabytes(limits.MOST_JSON_BYTES)} for a JSON file")
    try:
        decoded = decode_text(source.path.read_bytes())
    except TableError as error:
        raise FloorPlanError(f"{source.name}: {error}") from error
    if decoded.warning:
        survey.warn(f"{source.name}: {decoded.warning}")
    try:
        return _parse(decoded.text, source.name)
    except json.JSONDecodeError:
        # Blanks take the place of what is dropped, so that an error keeps its line and column.
        text = _COMMENT.sub(_blank, decoded.text)
        text = _TRAILING_COMMA.sub(_blank, text)
    try:
        document = _parse(text, source.name)
    except json.JSONDecodeError as error:
        raise FloorPlanError(
            _("%(source)s is not valid JSON at line %(lineno)s, column %(colno)s: %(error)s.")
            % {
                "source": source.name,
                "lineno": error.lineno,
                "colno": error.colno,
                "error": error.msg.removesuffix(" at").lower(),
            }
        ) from error
    survey.warn(
        _("%(file)s has comments or trailing commas, which JSON does not allow. They were skipped.")
        % {"file": source.name}
    )
    return document


def _parse(text: str, name: str) -> Any:
    _check_structure(text, name)
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError:
        raise
    except ValueError as error:
        raise FloorPlanError(
            _("%(name)s holds a number that is too long.") % {"name": name}
        ) from error


def _blank(match: re.Match[str]) -> str:
    return match[0] if match[0].startswith('"') else re.sub(r"[^\n]", " ", match[0])


def _check_structure(text: str, name: str) -> None:
    """Count brackets before parsing, which is what takes the time and the memory."""
    limits.Budget().spend(name, features=text.count('"Feature"'))
    brackets = _STRING.sub("", text).encode().translate(None, _NOT_BRACKETS)
    codes = np.frombuffer(brackets, np.uint8)
    opens = ((codes == ord("[")) | (codes == ord("{"))).astype(np.int8)
    if np.cumsum(2 * opens - 1, dtype=np.int32).max(initial=0) > limits.DEEPEST_NESTING:
        raise TooLarge(name, f"{limits.DEEPEST_NESTING} levels of nesting")
    limits.Budget().spend(name, vertices=brackets.count(b"[]"))


def as_layer(document: Any, source: Source, survey: Survey) -> Layer | None:
    """The features of a GeoJSON document, or None for any other JSON."""
    if isinstance(document, list):
        document = {"features": document}
    elif document.get("type") == "Feature":
        document = {"features": [document]}
    if not isinstance(document.get("features"), list):
        return None
    survey.budget.spend(source.name, features=len(document["features"]))
    features = [
        _feature(item, f"feature {number} of {source.name}", survey)
        for number, item in enumerate(document["features"], 1)
    ]
    members = {key: value for key, value in document.items() if key != "features"}
    return Layer(
        name=source.stem, file=source.name, features=features, crs=_crs(members), members=members
    )


def _crs(members: dict[str, Any]) -> str:
    match members.get("crs"):
        case {"properties": {"name": name}} | (str() as name):
            return as_text(name)
        case {"properties": {"code": code}}:
            return f"EPSG:{code}"
    return ""


def _feature(item: Any, place: str, survey: Survey) -> Feature:
    if not isinstance(item, dict) or not isinstance(item.get("properties") or {}, dict):
        raise FloorPlanError(
            _("Cannot read %(place)s: it is not a GeoJSON feature.") % {"place": place}
        )
    geometry = read_geometry(item.get("geometry"), place)
    survey.budget.spend(place, vertices=int(shapely.get_num_coordinates(geometry)))
    members = {key: item[key] for key in ("id", "feature_type") if key in item}
    return Feature(geometry, item.get("properties") or {}, place, members)


def read_geometry(data: Any, place: str) -> BaseGeometry | None:
    """Flatten a GeoJSON geometry. One with too few points to be a shape comes back empty."""
    if not data:
        return None
    try:
        return _geometry(data)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        raise FloorPlanError(
            _(
                "Cannot read the geometry of %(place)s: it needs a GeoJSON type, and "
                "coordinates that are pairs of finite numbers."
            )
            % {"place": place}
        ) from error


def _geometry(data: dict[str, Any]) -> BaseGeometry:
    shape, coordinates = data["type"].casefold(), data.get("coordinates") or []
    if shape == "geometrycollection":
        return shapely.GeometryCollection([_geometry(member) for member in data["geometries"]])
    build = {"point": _point, "linestring": _line, "polygon": _polygon}[shape.removeprefix("multi")]
    if not shape.startswith("multi"):
        return build(coordinates)
    return shapely.GeometryCollection([build(member) for member in coordinates])


def _positions(coordinates: list[Any]) -> np.ndarray:
    positions = np.array([position[:2] for position in coordinates], float)
    if len(positions) and (positions.shape[1:] != (2,) or not np.isfinite(positions).all()):
        raise ValueError(_("not a list of positions"))
    return positions


def _point(coordinates: list[Any]) -> BaseGeometry:
    return shapely.Point(_positions([coordinates])[0]) if coordinates else shapely.Point()


def _line(coordinates: list[Any]) -> BaseGeometry:
    positions = _positions(coordinates)
    return shapely.LineString(positions if len(positions) > 1 else None)


def _polygon(coordinates: list[Any]) -> BaseGeometry:
    rings = [_positions(ring) for ring in coordinates]
    if not rings or len(rings[0]) < 3:
        return shapely.Polygon()
    return shapely.Polygon(rings[0], [hole for hole in rings[1:] if len(hole) >= 3])
