import pytest
import shapely
from PIL import Image, ImageDraw

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from tests.buildings.importers.plans import bounds, sheets


@pytest.mark.parametrize(
    ("name", "paper", "ink", "tint"),
    [
        ("plan.png", "white", "black", "#ffe9b0"),
        ("plan.jpg", "#e8e2d0", "#333333", "#d0e0f0"),
        ("dark.png", "#212830", "#e0e0e0", "#303850"),
        ("clear.png", (0, 0, 0, 0), "black", (0, 0, 0, 0)),
    ],
)
def test_thin_ink_becomes_lines_and_thick_ink_fills(tmp_path, name, paper, ink, tint):
    image = Image.new("RGB" if isinstance(paper, str) else "RGBA", (400, 300), paper)
    pen = ImageDraw.Draw(image)
    pen.rectangle((50, 50, 250, 200), fill=tint, outline=ink)
    pen.arc((280, 50, 380, 150), 0, 90, fill=ink)
    pen.rectangle((50, 250, 349, 257), fill=ink)
    image.save(tmp_path / name, quality=90)
    [sheet] = sheets(tmp_path / name)
    [wall] = sheet.fills
    assert bounds(wall.shape) == pytest.approx((50, 42, 350, 50), abs=1)
    lines = shapely.union_all([stroke.line for stroke in sheet.strokes])
    swing = shapely.Point(330.5, 199.5).buffer(50).exterior & shapely.box(330, 0, 400, 200)
    drawn = shapely.box(50.5, 99.5, 250.5, 249.5).exterior | swing
    assert shapely.hausdorff_distance(lines, drawn) < 2.5


def test_a_light_plan_on_a_dark_screen_keeps_its_edge_and_its_dark_ink(tmp_path):
    image = Image.new("RGB", (400, 300), "#212830")
    pen = ImageDraw.Draw(image)
    pen.rectangle((100, 100, 300, 200), fill="#fff2cc")
    pen.line((200, 100, 200, 200), fill="blue", width=2)
    image.save(tmp_path / "plan.png")
    [sheet] = sheets(tmp_path / "plan.png")
    drawn = shapely.box(100, 100, 200, 200).exterior | shapely.box(200, 100, 300, 200).exterior
    lines = shapely.union_all([stroke.line for stroke in sheet.strokes])
    assert (sheet.fills, shapely.hausdorff_distance(lines, drawn) < 3) == ([], True)


def test_a_blank_picture_has_no_lines_and_a_huge_one_is_refused(tmp_path, monkeypatch):
    Image.new("L", (50, 50), "white").save(tmp_path / "plan.png")
    assert sheets(tmp_path / "plan.png")[0].strokes == []
    monkeypatch.setattr(limits, "MOST_PIXELS", 2000)
    with pytest.raises(FloorPlanError, match=r"million pixels\. Save it smaller"):
        sheets(tmp_path / "plan.png")
