from dataclasses import replace

import pytest
from shapely import box

from buildings.editing import apply_edits, parse_edits
from buildings.floorplan import Report
from buildings.geometry import derive
from buildings.guidance import questions
from tests.buildings.geometry.plans import bare, bare_tower, derived, door, space, straight


def asked(building):
    return {question.topic: question for question in questions(*building[:2]) if question.is_open}


def answered(question, chosen=None):
    chosen = (
        [option for option in question.offered() if option.likely] if chosen is None else chosen
    )
    return derive(apply_edits(question.plan, parse_edits(question.edits(chosen))).plan, Report())


def rooms(building, kind):
    return sorted(s.key for s in building[0].spaces if s.kind == kind and not s.guessed)


def serviced_tower():
    """`bare_tower` with unnumbered twins at the west end: two lifts, and two restrooms."""
    items = bare_tower()
    for floor in "123":
        for name, y in ("8001", 1), ("8002", -6):
            cubicles = box(-4, y + 1, -3, y + 1.2) | box(-4, y + 3, -3, y + 4)
            items.append(space(name, box(-4, y, 0, y + 5) - cubicles, kind="", floor=floor))
        items += [
            space(f"900{n}", -8 + 2 * n, 1, -6 + 2 * n, 3, kind="", floor=floor) for n in (0, 1)
        ]
    return items


def test_the_likely_answers_settle_a_building_of_bare_outlines():
    building = derived(*serviced_tower())
    for topic in ("entrance", "stairs", "lifts", "restrooms"):
        assert next(iter(asked(building))) == topic
        building = answered(asked(building)[topic])
    assert asked(building) == {}
    assert [len(rooms(building, kind)) for kind in ("stairs", "lift", "restroom")] == [3, 6, 6]
    assert not any(each.assumed for each in (*building[1].segments, *building[1].entrances))


def test_stairs_marked_on_one_floor_are_offered_for_the_stack():
    plan, *_ = derived(*bare("1"), *bare("2"), *bare("3"))
    edit = {"op": "set_space", "floor": "2", "room": "204", "values": {"kind": "stairs"}}
    question = asked(derive(apply_edits(plan, parse_edits([edit])).plan, Report()))["stairs"]
    assert rooms(answered(question), "stairs") == ["1/104", "2/204", "3/304"]


def test_a_guess_that_is_not_ticked_is_taken_back():
    plan, _ = answered(asked(derived(*bare_tower()))["stairs"], [])
    assert "stairs" not in {space.kind for space in plan.spaces}


def test_a_stated_kind_is_not_changed_along_with_the_room_above():
    items = [replace(s, kind="office") if s.room == "101" else s for s in bare_tower()]
    question = asked(derived(*items))["restrooms"]
    chosen = [question.by_number("201", "1")]
    assert rooms(answered(question, chosen), "restroom") == ["2/201", "3/301"]


def test_an_unnumbered_room_is_unlikely_to_be_an_office():
    question = asked(derived(*bare(), space("", 20, -2, 24, 2, kind="")))["offices"]
    assert rooms(answered(question), "other") == ["1/22E0N"]


def test_a_drawn_door_to_the_outside_is_the_likely_entrance():
    plan, _ = answered(asked(derived(*straight(), door(20, 0.3)))["entrance"])
    assert [d.point.coords[0] for d in plan.doors if d.entrance] == [(20, 0.3)]


@pytest.mark.parametrize(
    ("point", "place"), [((-1, 0.5), (0, 0)), ((10, 7), (10, 6)), ((90, 0), None)]
)
def test_a_click_for_the_entrance_goes_to_an_outer_wall(point, place):
    option = asked(derived(*straight()))["entrance"].at("1", point)
    assert (option and option.places[0][1]) == place


@pytest.mark.parametrize("value", ["", "1", "nan 0 1", "0 0 9", "9/101"])
def test_a_made_up_value_is_no_option(value):
    assert [q.option(value) for q in questions(*derived(*bare())[:2])] == [None] * 5
