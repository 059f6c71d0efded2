import sys

import ezdwg
import pytest

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from tests.buildings.importers.plans import bounds, read, sheets, write_zip


def write_dwg(path, lines=(((0, 0), (4000, 500)),)):
    drawing = ezdwg.new()
    for start, end in lines:
        drawing.modelspace().add_line(start, end)
    drawing.save(str(path))
    return path


def test_a_drawing_is_converted_and_not_taken_to_be_in_metres(tmp_path):
    [sheet] = sheets(write_dwg(tmp_path / "plan.dwg"))
    assert [bounds(stroke.line) for stroke in sheet.strokes] == [(0, 0, 4000, 500)]
    assert sheet.stated_scale != 1


def test_an_empty_result_is_refused_even_beside_a_manifest(tmp_path):
    files = {"a.dwg": write_dwg(tmp_path / "a.dwg", ()).read_bytes(), "manifest.json": '{"v": 1}'}
    with pytest.raises(FloorPlanError, match=r"No lines could be read.*pick DXF"):
        read(write_zip(tmp_path / "package.zip", files))


def test_the_converter_is_stopped_at_its_time_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LONGEST_DWG_SECONDS", 0)
    with pytest.raises(FloorPlanError, match=r"more than 0 seconds.*pick DXF"):
        sheets(write_dwg(tmp_path / "plan.dwg"))


def test_without_the_extra_there_is_advice(tmp_path, monkeypatch):
    path = write_dwg(tmp_path / "plan.dwg")
    monkeypatch.setitem(sys.modules, "ezdwg", None)
    with pytest.raises(FloorPlanError, match=r"wideberth\[dwg\].*pick DXF"):
        sheets(path)
