"""Read Shapefiles and GeoPackages through GDAL.

GDAL can open other files and URLs that a data set names. So it sees only a private copy, under
a name of ours, of a file whose signature has been checked, with no coordinate system left in it.
"""

import shutil
import sqlite3
import warnings
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from tempfile import mkdtemp

import shapely

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import Feature, Layer
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from translation import gettext

#: A vertex takes 16 bytes of well-known binary, or up to 32 with a height and a measure.
_BYTES_PER_VERTEX = 32
_LONGEST_PRJ = 20_000


def read_shapefile(
    source: Source, sources: Sequence[Source], scratch: Path, survey: Survey
) -> Layer:
    base = source.name.casefold().removesuffix(source.suffix)
    found = {
        other.suffix: other.path
        for other in sources
        if other.name.casefold() == base + other.suffix
    }
    if source.path.suffix.lower() == ".shp":
        # Naming the .shp names the files beside it. An archive's members have no suffix on disk.
        found = {
            path.suffix.lower(): path
            for path in source.path.parent.iterdir()
            if path.stem == source.path.stem and path.is_file() and not path.is_symlink()
        } | found
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in found]:
        raise FloorPlanError(
            gettext(
                "%(source)s needs its %(missing)s beside it. A shapefile is several files: give "
                "all of them, or a zip of them."
            )
            % {"source": source.name, "missing": " and ".join(missing)}
        )
    copy = Path(mkdtemp(dir=scratch)) / "layer.shp"
    shutil.copyfile(source.path, copy)
    for suffix in found.keys() & {".shx", ".dbf", ".cpg"}:
        if found[suffix].stat().st_size > limits.MOST_BYTES:
            raise limits.TooLarge(found[suffix].name, limits.megabytes(limits.MOST_BYTES))
        shutil.copyfile(found[suffix], copy.with_suffix(suffix))
    crs = ""
    if ".prj" in found:
        with found[".prj"].open("rb") as file:
            crs = file.read(_LONGEST_PRJ).decode("utf-8-sig", "replace").strip()
    features = _features(copy, None, source.name, survey, undeclared=".cpg" not in found)
    return Layer(name=source.stem, file=source.name, features=features, crs=crs)


def read_geopackage(source: Source, scratch: Path, survey: Survey) -> list[Layer]:
    copy = Path(mkdtemp(dir=scratch)) / "layers.gpkg"
    shutil.copyfile(source.path, copy)
    try:
        systems = _keep_plain_tables(copy, source.name, survey)
    except (sqlite3.Error, UnicodeError, AttributeError) as error:
        raise FloorPlanError(
            gettext("%(source)s is not a valid GeoPackage: %(error)s.")
            % {"source": source.name, "error": error}
        ) from error
    if len(systems) > limits.MOST_FILES:
        raise limits.TooLarge(source.name, f"{limits.MOST_FILES:,} layers")
    return [
        Layer(
            name=name,
            file=source.name,
            features=_features(copy, name, f"{name} in {source.name}", survey),
            crs=crs,
        )
        for name, crs in systems.items()
    ]


def _keep_plain_tables(copy: Path, file: str, survey: Survey) -> dict[str, str]:
    """Strip views, triggers and virtual tables, which run code. Return each layer's CRS."""
    with closing(sqlite3.connect(copy)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute(
            "DELETE FROM sqlite_master WHERE type NOT IN ('table', 'index') "
            "OR (type = 'table' AND sql NOT LIKE 'CREATE TABLE %')"
        )
    with closing(sqlite3.connect(copy)) as database, database:
        tables = {name.lower() for (name,) in database.execute("SELECT name FROM sqlite_master")}
        systems = {}
        for name, authority, code, definition in database.execute(
            "SELECT table_name, organization, organization_coordsys_id, definition "
            "FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
        ).fetchall():
            if str(name).lower() not in tables:
                survey.leave_out(f"{name} in {file}", gettext("because they are views, not tables"))
            elif str(authority).upper() in ("EPSG", "ESRI"):
                systems[name] = f"{authority}:{code}"
            else:
                systems[name] = "" if definition in (None, "undefined") else str(definition)
        database.execute("DELETE FROM gpkg_spatial_ref_sys")
        database.execute("UPDATE gpkg_geometry_columns SET srs_id = -1")
    return systems


def _features(
    path: Path, layer: str | None, place: str, survey: Survey, *, undeclared: bool = False
) -> list[Feature]:
    import pyogrio

    try:
        with warnings.catch_warnings(action="ignore"):
            stated = pyogrio.read_info(path, layer=layer)["features"]
            limits.Budget().spend(place, features=stated)
            meta, _, shapes, columns = pyogrio.raw.read(
                path,
                layer=layer,
                force_2d=True,
                max_features=limits.MOST_FEATURES + 1,
                encoding=_dbf_encoding(path) if undeclared else None,
            )
        sizes = sum(len(shape) for shape in shapes if shape)
        limits.Budget().spend(place, vertices=sizes // _BYTES_PER_VERTEX)
        geometries = shapely.from_wkb(shapes, on_invalid="fix")
    except FloorPlanError:
        raise
    except (RuntimeError, ValueError, TypeError, shapely.GEOSException) as error:
        reason = str(error).replace(f"{path.parent}/", "").rstrip(".")
        raise FloorPlanError(
            gettext("%(place)s is damaged and cannot be read: %(reason)s.")
            % {"place": place, "reason": reason}
        ) from error
    vertices = int(shapely.get_num_coordinates(geometries).sum())
    survey.budget.spend(place, features=len(geometries), vertices=vertices)
    rows = zip(geometries, *(column.tolist() for column in columns), strict=True)
    return [
        Feature(geometry, dict(zip(meta["fields"], values, strict=True)), f"feature {n} of {place}")
        for n, (geometry, *values) in enumerate(rows, 1)
    ]


def _dbf_encoding(shapefile: Path) -> str | None:
    """Without a .cpg, GDAL takes UTF-8 text for Latin-1."""
    data = shapefile.with_suffix(".dbf").read_bytes()
    try:
        data[int.from_bytes(data[8:10], "little") :].decode()
    except UnicodeDecodeError:
        return None
    return "UTF-8"
