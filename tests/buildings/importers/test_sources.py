"""Recognising files, refusing those past a limit, and opening nothing else."""

import gzip
import socket
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing

import pytest
from shapely import Point

from buildings.floorplan import FloorPlanError, Report
from buildings.importers import limits, read_floor_plan
from tests.buildings.importers.plans import (
    feature,
    office,
    on_earth,
    read,
    write_geojson,
    write_gis,
    write_zip,
)


@pytest.fixture
def plan_file(tmp_path):
    room = feature(office(), kind="office", floor=1, name="Zoë")
    return write_geojson(tmp_path / "plan.json", [room], units="m")


@pytest.fixture
def bait():
    """The URL of a port of our own, to which nothing may connect."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield f"http://127.0.0.1:{server.getsockname()[1]}/bait"
        with pytest.raises(BlockingIOError):
            server.accept()


def write(tmp_path, name, data):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return tmp_path / name


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_the_content_decides_whatever_the_name_and_encoding(tmp_path, plan_file, encoding):
    text = "\r\n" + plan_file.read_text().replace("\\u00eb", "ë")
    assert read(write(tmp_path, "upload.dxf", text.encode(encoding)))[0] == read(plan_file)[0]


def test_a_folder_may_hold_other_files(tmp_path, plan_file):
    write(tmp_path, "LICENSE", "MIT")
    write(tmp_path, ".hidden.json", "{")
    write(tmp_path, "upstairs.dwg", "AC1032")
    plan, report, _ = read(tmp_path)
    assert plan == read(plan_file)[0]
    assert report.warnings[0].startswith("Not read: upstairs.dwg is in another format")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"AC1032\0\0\0", "is a DWG drawing.*Save As, pick DXF"),
        (b"%PDF-1.7", "is damaged"),
        (b"", "is empty"),
        (b"name,office\n", "no floor plan in a format that can be read"),
        (b'{"type": "FeatureCollection",\n"features": [', "not valid JSON at line 2"),
        (b'{"hello": 1}', "no GeoJSON features"),
        (b'{"type": "FeatureCollection", "features": []}', "holds no rooms"),
        (b"<osm><node", "not valid XML"),
        (b'<osm><node id="1" lat="x" lon="1"/></osm>', "node 1 lacks a valid"),
        (b"PK\x03\x04 and then nothing", "cannot be unpacked"),
        (b"SQLite format 3\0" + b"?" * 200, "not a valid GeoPackage"),
        (b"\0\0\0\x0d\x0a\x09OSMHeader??", "damaged PBF"),
        (b"  0\nSECTION\n  2\nENTITIES\n  0\nLINE\n 10\nabc\n", "damaged DXF"),
        (b"ISO-10303-21;\nnonsense;\nEND-ISO-10303-21;", "not a readable IFC"),
    ],
)
def test_an_unusable_file_says_why(tmp_path, data, message):
    with pytest.raises(FloorPlanError, match=message):
        read(write(tmp_path, "upload", data))


def test_a_missing_file_and_mixed_formats_are_named(tmp_path, plan_file):
    with pytest.raises(FloorPlanError, match=r"no file or folder at .*gone\.dxf"):
        read(tmp_path / "gone.dxf")
    with pytest.raises(FloorPlanError, match=r"plan\.json is GIS and map\.osm is OpenStreetMap"):
        read(plan_file, write(tmp_path, "map.osm", "<osm></osm>"))


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MOST_BYTES", 100, "MB"),
        ("MOST_JSON_BYTES", 100, "MB for a JSON file"),
        ("MOST_FILES", 0, "0 files"),
        ("MOST_FEATURES", 0, "0 features"),
        ("MOST_VERTICES", 4, "4 vertices"),
        ("MOST_FLOORS", 0, "0 floors"),
        ("WIDEST_PLAN", 4, "0.004 km"),
    ],
)
def test_a_plan_past_a_limit_is_refused(plan_file, monkeypatch, limit, value, message):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(FloorPlanError, match=f"past the limit of .*{message}"):
        read(plan_file)


@pytest.mark.parametrize(
    "text",
    [
        "0\nSECTION\n2\nENTITIES\n" + "0\nLINE\n" * 3 + "cut short",
        "<osm>" + "<node />" * 3 + "<cut short",
        '{"features": [' + '{"type": "Feature"},' * 3 + "cut short",
        '{"features": [' + "[0, 0]," * 3 + "cut short",
    ],
    ids=["dxf", "osm", "features", "vertices"],
)
def test_size_is_judged_before_a_file_is_parsed(tmp_path, monkeypatch, text):
    monkeypatch.setattr(limits, "MOST_FEATURES", 2)
    monkeypatch.setattr(limits, "MOST_VERTICES", 2)
    with pytest.raises(FloorPlanError, match="past the limit of 2"):
        read(write(tmp_path, "upload", text))


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_gdal_data_past_a_limit_is_refused(tmp_path, monkeypatch, suffix):
    path = write_gis(tmp_path / f"plan.{suffix}", [(Point(1, 1), {"n": 1})] * 3)
    monkeypatch.setattr(limits, "MOST_FEATURES", 2)
    with pytest.raises(FloorPlanError, match="limit of 2 features"):
        read(path)


@pytest.mark.parametrize("text", ['{"a":' + "[" * 100_000, "<osm>" + "<a>" * 100_000], ids=len)
def test_deep_nesting_is_refused(tmp_path, text):
    with pytest.raises(FloorPlanError, match="32 levels of nesting"):
        read(write(tmp_path, "deep", text))


def test_archives_are_limited_in_unpacked_size_and_in_depth(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 2**20)
    zeros = bytes(2**21)
    for path in (
        write_zip(tmp_path / "a.zip", {"plan.json": zeros}),
        write(tmp_path, "a.gz", gzip.compress(zeros)),
    ):
        with pytest.raises(FloorPlanError, match="1 MB when unpacked"):
            read(path)
    with pytest.raises(FloorPlanError, match="2 archives"):
        read(write(tmp_path, "b.gz", gzip.compress(gzip.compress(gzip.compress(b"{}")))))


def test_names_in_a_zip_are_never_paths(tmp_path, plan_file, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    members = dict.fromkeys(["../../up.json", f"{tmp_path}/absolute.json"], plan_file.read_bytes())
    assert len(read(write_zip(tmp_path / "a.zip", members))[0].spaces) == 2
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "plan.json", "scratch"]


def test_a_link_in_a_folder_is_not_followed(tmp_path, plan_file):
    (tmp_path / "upload").mkdir()
    (tmp_path / "upload/link.json").symlink_to(plan_file)
    with pytest.raises(FloorPlanError, match="no file to import"):
        read(tmp_path / "upload")


def test_xml_entities_are_refused(tmp_path, bait):
    text = f'<!DOCTYPE osm [<!ENTITY x SYSTEM "{bait}">]><osm>&x;</osm>'
    with pytest.raises(FloorPlanError, match="XML entities"):
        read(write(tmp_path, "map.osm", text))


@pytest.mark.parametrize("name", ["plan.vrt", "plan.shp", "plan.gpkg", "plan.geojson"])
def test_gdal_s_virtual_formats_are_not_opened(tmp_path, plan_file, name):
    text = (
        f'<OGRVRTDataSource><OGRVRTLayer name="plan"><SrcDataSource>{plan_file}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    with pytest.raises(FloorPlanError, match="no floor plan in a format"):
        read(write(tmp_path, name, text))


def test_a_coordinate_system_cannot_point_elsewhere(tmp_path, bait):
    rooms = [feature(on_earth(office()))]
    link = {"type": "link", "properties": {"href": bait, "type": "proj4"}}
    assert len(read(write_geojson(tmp_path / "a.json", rooms, crs=link))[0].spaces) == 1
    for name in (bait, f"+proj=longlat +nadgrids={bait}", f"+init={tmp_path}/file:1"):
        named = {"type": "name", "properties": {"name": name}}
        with pytest.raises(FloorPlanError, match="not known"):
            read(write_geojson(tmp_path / "a.json", rooms, crs=named))


def test_a_geopackage_s_views_are_not_run(tmp_path):
    path = write_gis(tmp_path / "plan.gpkg", [(on_earth(office()), {"room": "1"})])
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            """
            CREATE VIEW copy AS SELECT * FROM plan;
            INSERT INTO gpkg_contents (table_name, data_type) VALUES ('copy', 'features');
            INSERT INTO gpkg_geometry_columns VALUES ('copy', 'geom', 'POLYGON', 4326, 0, 0);
            """
        )
    before = path.read_bytes()
    plan, report, _ = read(path)
    assert (len(plan.spaces), path.read_bytes()) == (1, before)
    assert report.warnings == ["Left out because they are views, not tables: copy in plan.gpkg."]


def test_progress_rises_to_one_and_can_cancel(plan_file):
    fractions = []
    read_floor_plan([plan_file], Report(), progress=lambda _, done: fractions.append(done))
    assert (fractions, fractions[-1]) == (sorted(fractions), 1)

    def cancel(stage, done):
        if done:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_floor_plan([plan_file], Report(), progress=cancel)


def test_a_building_file_loads_no_other_format_s_library(plan_file):
    script = f"""
import sys
from buildings.floorplan import Report
from buildings.importers import read_floor_plan
read_floor_plan([{str(plan_file)!r}], Report())
print({{"django", "ezdxf", "ifcopenshell", "osmium", "pyogrio", "pyproj"}} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
