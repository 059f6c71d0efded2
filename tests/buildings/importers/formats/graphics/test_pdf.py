import pytest
from PIL import Image, ImageDraw

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from scripts.drafting.writers import pdf_file, pdf_stream
from tests.buildings.importers.plans import bounds, sheets


@pytest.fixture
def page(tmp_path):
    def read(content, page="", **more):
        path = tmp_path / "plan.pdf"
        path.write_bytes(pdf_file([content], f"/MediaBox [0 0 200 100] {page}", **more))
        return sheets(path)[0]

    return read


def lines(sheet):
    return [bounds(stroke.line) for stroke in sheet.strokes]


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("", (10, 20, 50, 20)),
        ("/Rotate 90", (20, 150, 20, 190)),
        ("/Rotate 180", (150, 80, 190, 80)),
        ("/Rotate 270", (80, 10, 80, 50)),
        ("/CropBox [30 10 200 100]", (0, 10, 20, 10)),
    ],
)
def test_lines_lie_where_a_viewer_shows_them(page, entries, expected):
    assert lines(page("10 20 m 50 20 l S", entries)) == [expected]


def test_a_form_is_placed_and_clipped_at_each_use(page):
    form = pdf_stream("0 5 m 40 5 l S", "/Subtype /Form /BBox [0 0 10 10] /Matrix [2 0 0 2 0 0]")
    content = "/X Do q 1 0 0 1 100 30 cm 0 0 15 50 re W n /X Do Q"
    sheet = page(content, resources="/XObject << /X 3 0 R >>", objects=[form])
    assert lines(sheet) == [(0, 10, 20, 10), (100, 40, 115, 40)]
    assert [stroke.symbol for stroke in sheet.strokes] == [0, 1]


def test_pens_are_colour_and_width_and_white_paint_erases(page):
    sheet = page(
        "1 g 0 0 200 100 re f  1 0 0 RG 2 0 0 2 0 0 cm 0.5 w 0 10 m 50 10 l S  20 5 10 10 re f "
        "0 g 60 10 20 20 re 65 15 10 10 re f*  [2] 0 d 0 40 m 9 40 l S"
    )
    assert lines(sheet)[:2] == [(0, 20, 40, 20), (60, 20, 100, 20)]
    assert [(s.pen, s.dashed) for s in sheet.strokes[1:]] == [("#ff0000 1", d) for d in (0, 1)]
    assert [(fill.pen, fill.shape.area) for fill in sheet.fills] == [("fill #000000", 1200)]


def test_a_layer_names_its_pens_and_one_that_is_off_is_left_out(page):
    sheet = page(
        "/OC /A BDC 0 10 m 90 10 l S EMC /OC /B BDC 0 50 m 90 50 l S EMC",
        resources="/Properties << /A 3 0 R /B 4 0 R >>",
        catalog="/OCProperties << /OCGs [3 0 R 4 0 R] /D << /OFF [4 0 R] >> >>",
        objects=[b"<< /Type /OCG /Name (Walls) >>", b"<< /Type /OCG /Name (Old) >>"],
    )
    assert [stroke.pen for stroke in sheet.strokes] == ["Walls #000000 1"]


@pytest.mark.parametrize("turn", ["1 0 0 1", "0 1 -1 0", "0.8 0.6 -0.6 0.8"])
def test_letters_set_one_at_a_time_are_joined_into_labels(page, turn):
    places = {"2": 0, "1": 5.6, "4": 11.2, "A": 20, "7": 50}
    letters = " ".join(f"BT /F 10 Tf {x} 0 Td ({each}) Tj ET" for each, x in places.items())
    texts = page(f"{turn} 50 20 cm {letters}").texts
    assert sorted(text.text for text in texts) == ["214 A", "7"]
    (a, b, c, d), label = map(float, turn.split()), max(texts, key=lambda text: len(text.text))
    middle = (50 + 13.3 * a + 3.5 * c, 20 + 13.3 * b + 3.5 * d)
    assert (label.centre, label.height) == (pytest.approx(middle, abs=0.6), pytest.approx(7))


def test_autocad_lettering_is_read_from_its_notes(page):
    note = "<< /Subtype /Square /Rect [10 10 30 16] /T (%s) /Contents (%s) >>"
    notes = note % ("AutoCAD SHX Text", "101") + note % ("Ann", "Check this")
    [text] = page("", f"/Annots [{notes}]").texts
    assert (text.text, text.centre, text.height) == ("101", (20, 13), 6)


def test_a_scanned_page_is_traced_in_the_units_of_the_page(tmp_path):
    image = Image.new("L", (400, 200), "white")
    ImageDraw.Draw(image).line((100, 50, 300, 50), width=3)
    image.save(tmp_path / "scan.pdf", resolution=144)
    [sheet] = sheets(tmp_path / "scan.pdf")
    assert lines(sheet) == [pytest.approx((50, 75, 150, 75), abs=1.5)]
    assert sheet.precision == pytest.approx(0.5, rel=0.01)


@pytest.mark.parametrize(("limit", "words"), [("MOST_PAGES", "1 pages"), ("MOST_PATHS", "1 lines")])
def test_limits(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 1)
    (tmp_path / "plan.pdf").write_bytes(pdf_file(["0 0 m 5 5 l S"] * 2, "/MediaBox [0 0 9 9]"))
    with pytest.raises(FloorPlanError, match=f"plan.pdf is past the limit of {words}"):
        sheets(tmp_path / "plan.pdf")
