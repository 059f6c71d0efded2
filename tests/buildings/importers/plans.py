"""Ways to write small plans, and to look at what was read."""

import json
import zipfile

import numpy as np
import shapely
from pyproj import Proj
from shapely.geometry import mapping

from buildings.floorplan import Report
from buildings.importers import ImportOptions, survey_floor_plan
from buildings.importers.drawings import sheets_of
from buildings.importers.sources import gather
from buildings.importers.survey import Survey

AUCKLAND = (174.74, -36.84)
VIENNA = (16.37, 48.21)


def read(*paths, **options):
    report = Report()
    reading = survey_floor_plan(paths, report, ImportOptions(**options))
    return reading.plan, report, reading.choices


def on_earth(geometry, origin=VIENNA):
    """Metres east and north of an origin, as longitude and latitude."""
    plane = Proj(proj="tmerc", lon_0=origin[0], lat_0=origin[1], ellps="WGS84")
    return shapely.transform(geometry, lambda xy: np.column_stack(plane(*xy.T, inverse=True)))


def office(place=0):
    """One of a row of rooms of 4 m by 5 m."""
    return shapely.box(4 * place, 0, 4 * place + 4, 5)


def feature(geometry, **properties):
    shape = None if geometry is None else mapping(geometry)
    return {"type": "Feature", "geometry": shape, "properties": properties}


def write_geojson(path, features, **members):
    path.write_text(json.dumps({"type": "FeatureCollection", **members, "features": features}))
    return path


def write_zip(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def write_gis(path, rows, *, crs="EPSG:4326", **options):
    """Write (geometry, attributes) rows in the format that the suffix names."""
    import pyogrio.raw

    names = list(rows[0][1])
    columns = [np.array([values[name] for _, values in rows]) for name in names]
    pyogrio.raw.write(
        path,
        shapely.to_wkb([geometry for geometry, _ in rows]),
        [column.astype(object) if column.dtype.kind == "U" else column for column in columns],
        names,
        geometry_type=rows[0][0].geom_type,
        crs=crs,
        **options,
    )
    return path


def bounds(geometry, digits=2):
    return tuple(round(value, digits) + 0 for value in geometry.bounds)


def spots(things):
    return sorted(bounds(thing.point)[:2] for thing in things)


def rooms(plan):
    return sorted((space.floor, space.room, space.kind) for space in plan.spaces)


def sheets(path):
    """What a drawing's format hands to the reader of linework."""
    [source] = gather([path], path.parent)
    return sheets_of(source, path.parent, Survey(ImportOptions(), Report()))
