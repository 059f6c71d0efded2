"""Small made-up GIS files, given in metres and written in degrees."""

import json

import numpy as np
import shapely
from shapely import box
from shapely.geometry import mapping

from buildings.floorplan import Report
from buildings.importers import ImportOptions, read_floor_plan
from buildings.importers.plane import projection

ANCHOR = (10.0, 50.0)


def in_degrees(shape):
    project = projection(ANCHOR)
    return shapely.transform(shape, lambda xy: np.column_stack(project(*xy.T, inverse=True)))


def feature(shape, **properties):
    return {"type": "Feature", "properties": properties, "geometry": mapping(in_degrees(shape))}


def collection(*features, **members):
    return {"type": "FeatureCollection", **members, "features": list(features)}


def cells(x=0, count=4):
    """Two rows of rooms of 3 m by 4 m, with a gap from y = 4 to 6."""
    return [box(x + 3 * n, y, x + 3 * n + 3, y + 4) for y in (0, 6) for n in range(count)]


def two_rows(x=0, count=4, number="room", **properties):
    """`cells`, numbered from 100. A list gives each room its own value."""
    return [
        feature(
            shape,
            **{number: str(100 + n)},
            **{k: v[n] if isinstance(v, list) else v for k, v in properties.items()},
        )
        for n, shape in enumerate(cells(x, count))
    ]


def read(folder, files, **options):
    """Give the plan and report of some features, or of several lists of them by file name."""
    for name, content in (files if isinstance(files, dict) else {"plan": files}).items():
        text = content if isinstance(content, str) else json.dumps(collection(*content))
        (folder / f"{name}.geojson").write_text(text)
    report = Report()
    return read_floor_plan([folder], report, ImportOptions(**options)), report
