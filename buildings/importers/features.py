"""Shapes with attributes: the form that GeoJSON, GDAL and OpenStreetMap data share."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True)
class Feature:
    geometry: BaseGeometry | None
    properties: Mapping[str, Any]
    #: How a message points to it, such as "feature 12 of rooms.geojson".
    place: str
    #: Its other GeoJSON members, such as `id`.
    members: Mapping[str, Any] = field(default_factory=dict)

    def text(self, name: str) -> str:
        return as_text(self.properties.get(name))


@dataclass(frozen=True, kw_only=True)
class Layer:
    name: str
    file: str
    features: list[Feature]
    crs: str = ""
    #: The other top-level members of a GeoJSON document.
    members: Mapping[str, Any] = field(default_factory=dict)


def as_text(value: object) -> str:
    """Write an attribute as it was typed: a room 101 stored as 101.0 is "101"."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # No database stores a NUL or half a surrogate pair, though JSON can spell both.
    return str(value).replace("\0", " ").encode(errors="replace").decode().strip()


def capacity_in(text: str) -> int | None:
    """Read a capacity from data that may hold anything there."""
    return int(text) if text.isdecimal() and len(text) < 6 else None


def parts(geometry: BaseGeometry | None, of_type: type[BaseGeometry]) -> list[Any]:
    """The polygons, lines or points in a geometry, however they are collected."""
    if geometry is None or geometry.is_empty:
        return []
    if isinstance(geometry, of_type):
        return [geometry]
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in parts(member, of_type)]
    return []


def area_of(geometries: list[Any]) -> Any:
    """The valid area that some polygons cover together, or None."""
    polygons = parts(shapely.union_all(shapely.make_valid(geometries)), shapely.Polygon)
    if not polygons:
        return None
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
