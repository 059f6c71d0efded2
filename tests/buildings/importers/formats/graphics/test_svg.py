from math import pi

import pytest

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from tests.buildings.importers.plans import bounds, sheets


@pytest.fixture
def svg(tmp_path):
    def read(body, size='viewBox="0 0 200 100"', prolog="", encoding="utf-8"):
        text = f'{prolog}<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'
        (tmp_path / "plan.svg").write_text(text, encoding)
        return sheets(tmp_path / "plan.svg")[0]

    return read


def lines(sheet):
    return [bounds(stroke.line) for stroke in sheet.strokes]


def test_shapes_are_placed_through_transforms_uses_and_clips(svg):
    sheet = svg(
        """<defs><symbol id="door"><path d="m0 0h10"/></symbol>
        <clipPath id="left"><rect width="30" height="100"/></clipPath></defs>
        <g stroke="black" fill="none">
          <line x2="20" transform="translate(10 10) rotate(90)"/>
          <use xlink:href="#door" x="5" y="5" transform="scale(2)"/>
          <polyline points="0,50 100,50" clip-path="url(#left)"/>
          <circle cx="150" cy="50" r="20"/>
          <path d="M0 0L9 9" display="none"/>
        </g>"""
    )
    assert lines(sheet) == [(10, 70, 10, 90), (10, 90, 30, 90), (0, 50, 30, 50), (130, 30, 170, 70)]
    assert sheet.symbols[sheet.strokes[1].symbol].name == "door"
    assert sheet.strokes[3].line.length == pytest.approx(40 * pi, rel=0.002)


def test_style_sheets_and_named_groups_make_the_pens(svg):
    sheet = svg(
        """<style>@import "other.css"; g > .a { stroke: rgb(255,0,0); fill: none }</style>
        <g id="Walls_1_"><rect class="a" width="9" height="9" style="stroke-width: 2"/></g>
        <g id="g12" fill="navy"><rect width="9" height="9"/></g>"""
    )
    assert [each.pen for each in (*sheet.strokes, *sheet.fills)] == [
        "Walls #ff0000 2",
        "fill #000080",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gbk"])
def test_text_is_read_line_by_line(svg, encoding):
    sheet = svg(
        """<text x="50" y="20" font-size="10" text-anchor="middle">Büro<tspan x="50" dy="1.2em"
        >101</tspan></text>""",
        prolog='<?xml version="1.0" encoding="GBK"?>' if encoding == "gbk" else "",
        encoding=encoding,
    )
    assert [(text.text, text.centre) for text in sheet.texts] == [
        ("Büro", pytest.approx((50, 83.5))),
        ("101", pytest.approx((50, 71.5))),
    ]


def test_a_size_on_paper_is_kept_for_scale_notes(svg):
    sheet = svg(
        '<path d="M0 1H297" stroke="red"/>', 'width="297mm" height="9mm" viewBox="0 0 297 9"'
    )
    assert sheet.strokes[0].line.length * sheet.paper_scale == pytest.approx(0.297)


def test_no_other_file_is_opened(svg, tmp_path):
    other = tmp_path / "other.svg"
    other.write_text('<svg xmlns="http://www.w3.org/2000/svg"><path id="a" d="M0 0h9v9"/></svg>')
    sheet = svg(f'<use href="{other.as_uri()}#a"/><image href="{other.as_uri()}"/>')
    assert sheet.fills == []
    with pytest.raises(FloorPlanError, match="refers to another file"):
        svg("&other;", prolog=f'<!DOCTYPE svg [<!ENTITY other SYSTEM "{other.as_uri()}">]>')


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('<g id="a"><use href="#a"/></g>', "levels of nesting"),
        ('<clipPath id="a" clip-path="url(#a)"/><g clip-path="url(#a)"/>', "levels of nesting"),
        ("<g/>" * 300, "limit of 200 elements"),
        ("<g>", "is damaged: mismatched tag: line 1"),
    ],
    ids=["use", "clip", "elements", "damaged"],
)
def test_refusals(svg, monkeypatch, body, message):
    monkeypatch.setattr(limits, "MOST_SVG_ELEMENTS", 200)
    with pytest.raises(FloorPlanError, match=message):
        svg(body)
