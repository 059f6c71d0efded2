from dataclasses import replace

import pytest
from shapely import Point, affinity, box

from tests.buildings.importers.linework.sketch import (
    OFFICES,
    moved,
    numbers,
    read,
    ring,
    sheet,
    text,
)


def together(*drawings):
    strokes = [stroke for each in drawings for stroke in each.strokes]
    return sheet(drawn=strokes, texts=[words for each in drawings for words in each.texts])


def places(plan):
    return {(s.floor, s.room): s.shape.centroid.coords[0] for s in plan.spaces if s.room}


def assert_stacked(plan, floors):
    assert [floor.name for floor in plan.floors] == floors
    found = places(plan)
    for floor in floors[1:]:
        lowest = found[floors[0], f"{floors[0]}01"]
        assert found[floor, f"{floor}01"] == pytest.approx(lowest, abs=0.15)


def test_plans_in_one_frame_are_ordered_by_their_titles():
    upper = sheet(texts=[*numbers("2"), text("Second floor", 3, -2, height=0.5)])
    lower = sheet(texts=[*numbers("1"), text("First floor", 3, -2, height=0.5)])
    frame = sheet(drawn=[ring("A", box(-8, -8, 45, 22))], texts=[])
    plan, report, _ = read(together(upper, moved(lower, by=(23.4, 1.7)), frame))
    assert_stacked(plan, ["1", "2"])
    assert (len(plan.spaces), report.doubts) == (14, [])


def test_plans_without_titles_are_ordered_by_their_room_numbers():
    plan, _, _ = read(
        together(sheet(texts=numbers("4")), moved(sheet(texts=numbers("3")), by=(20, 0)))
    )
    assert_stacked(plan, ["3", "4"])


def test_like_plans_with_nothing_to_tell_them_by_are_doubted():
    bare = sheet(texts=[])
    plan, report, _ = read(together(bare, moved(bare, by=(20, 0))))
    assert [floor.name for floor in plan.floors] == ["0", "1"]
    assert [doubt.topic for doubt in report.doubts] == ["floors"]


def test_wings_with_numbers_of_one_floor_stay_side_by_side():
    other = [replace(each, text=f"2{5 + at}0") for at, each in enumerate(numbers()[:5])]
    plan, _, _ = read(together(sheet(), moved(sheet(texts=other), by=(20, 0))))
    assert len(plan.floors) == 1
    assert places(plan)[plan.floors[0].name, "250"][0] > 20


def test_pages_are_stacked_by_their_walls_and_a_cover_is_left_out():
    page = {"source": "plans.pdf", "full_size": False}
    cover = sheet(drawn=[ring("A", box(0, 0, 20, 12))], texts=[text("Plans", 5, 5)], page=1, **page)
    lower = sheet(texts=numbers("1"), page=2, **page)
    upper = moved(sheet(texts=numbers("2"), page=3, **page), by=(3.3, -2.1))
    plan, report, choices = read(cover, lower, upper)
    assert_stacked(plan, ["1", "2"])
    assert report.warnings == ["Left out because they show no rooms: plans.pdf, page 1."]
    on_paper = affinity.translate(OFFICES["201"].centroid, 3.3, -2.1)
    placed = affinity.affine_transform(on_paper, choices.placements[1].matrix)
    assert placed.distance(Point(places(plan)["2", "201"])) < 0.01
