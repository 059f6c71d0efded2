from dataclasses import replace

import pytest

from buildings.importers import ChoiceNeeded
from buildings.importers.linework.notes import written_area
from buildings.importers.scale import scale_options
from tests.buildings.importers.linework.sketch import (
    OFFICES,
    RIGHT,
    line,
    moved,
    numbers,
    read,
    rooms,
    sheet,
    text,
    walls,
)

POINT = 0.0254 / 72


def printed(drawing, ratio):
    fields = {"stated_scale": None, "full_size": False, "paper_scale": POINT, "source": "plan.pdf"}
    return replace(moved(drawing, times=1 / ratio / POINT), **fields)


def test_door_swings_give_any_scale_and_are_named_as_its_evidence():
    plan, report, choices = read(moved(sheet(stated_scale=None), times=7.3))
    assert (rooms(plan), report.doubts) == (RIGHT, [])
    assert choices.scale == pytest.approx(1 / 7.3)
    assert "going by 6 door swings" in report.guesses[0]


def test_a_wrong_header_is_overruled_and_doubted():
    plan, report, choices = read(sheet(stated_scale=0.001))
    assert (rooms(plan), choices.units) == (RIGHT, "m")
    assert "against its header" in report.doubts[0].text


def test_bare_gaps_give_a_rough_scale_that_is_doubted():
    _, report, choices = read(printed(sheet(drawn=walls(), texts=[]), 100))
    assert choices.scale == pytest.approx(100 * POINT, rel=0.05)
    assert [doubt.topic for doubt in report.doubts] == ["scale"]


EVIDENCE = {
    "note": ([], [text("M 1:125", 2, -2)]),
    "scale bar": ([], [text(w, x, -2) for w, x in (("0", 0), ("2", 2), ("4", 4), ("m", 4.8))]),
    "dimensions": (
        [line("D", (0, -n), (n, -n)) for n in (2, 3, 4, 5)],
        [text(f"{n}000", n / 2, 0.2 - n, height=0.2) for n in (2, 3, 4, 5)],
    ),
    "areas written": (
        [],
        [text("16,2 m²", e.centroid.x, e.centroid.y - 0.5) for e in OFFICES.values()],
    ),
}


@pytest.mark.parametrize("evidence", EVIDENCE)
def test_what_is_written_makes_a_rough_scale_exact(evidence):
    strokes, texts = EVIDENCE[evidence]
    drawing = sheet(*strokes, drawn=walls(), texts=numbers() + texts)
    plan, report, _ = read(printed(drawing, 125))
    assert (rooms(plan), report.doubts) == (RIGHT, [])
    assert evidence in report.guesses[0]


def test_a_note_is_not_believed_on_a_sheet_that_was_printed_smaller():
    plan, report, _ = read(printed(sheet(texts=[*numbers(), text("1:50", 2, -2)]), 100))
    assert rooms(plan) == RIGHT
    assert 'against the note "1:50"' in report.doubts[0].text


@pytest.mark.parametrize("given", ["1:200", "70.5556 mm"])
def test_a_given_scale_overrules_the_evidence(given):
    plan, report, _ = read(printed(sheet(), 180), **scale_options(given))
    assert plan.spaces[0].shape.area / read(sheet())[0].spaces[0].shape.area == pytest.approx(
        (200 / 180) ** 2, rel=0.01
    )
    assert report.doubts == []


def test_a_ratio_needs_the_size_of_the_paper():
    with pytest.raises(ChoiceNeeded, match="does not say how large it is on paper"):
        read(sheet(stated_scale=None), ratio=100)


@pytest.mark.parametrize(
    ("typed", "scale", "ratio"),
    [("", None, None), ("1 : 50", None, 50), ('1/8" = 1\'-0"', None, 96), ("0,05", 0.05, None)],
)
def test_a_scale_is_typed_as_a_ratio_or_a_length(typed, scale, ratio):
    assert scale_options(typed) == {"scale": scale, "ratio": ratio}


@pytest.mark.parametrize("typed", ["0", "1:0", "-3", "large", "nan", "5 parsecs"])
def test_other_text_is_no_scale(typed):
    with pytest.raises(ValueError, match=r"is no scale|not a unit"):
        scale_options(typed)


@pytest.mark.parametrize(
    ("label", "area"), [("12,5 m²", 12.5), ("1,076 SF", 99.96), ("Office 12", None)]
)
def test_written_areas(label, area):
    assert written_area(label) == pytest.approx(area, abs=0.01)
