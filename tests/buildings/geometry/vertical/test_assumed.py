from dataclasses import replace

import pytest
from shapely import box

from buildings.floorplan import Report
from buildings.geometry import behind_offices, derive, unreachable
from tests.buildings.geometry.plans import (
    bare,
    bare_tower,
    corridor,
    derived,
    door,
    row,
    space,
    straight,
    tower,
)


def links(network):
    return sorted((s.floor, s.to_floor, s.assumed) for s in network.segments if s.to_floor)


def stairs(plan):
    return [(s.floor, s.room) for s in plan.spaces if s.kind == "stairs"]


def doubts(report, topic):
    return [(doubt.floor, doubt.offices) for doubt in report.doubts if doubt.topic == topic]


def test_floors_with_no_stairs_are_linked_by_their_corridors():
    plan, network, report = derived(*bare("1"), *bare("2"), *bare("3"))
    assert (links(network), stairs(plan)) == ([("1", "2", True), ("2", "3", True)], [])
    assert unreachable(plan, network) == {}
    assert doubts(report, "stairs") == [("1", 20), ("2", 10)]
    assert doubts(report, "entrance") == [("1", 30)]
    assert [d.offices for d in report.doubts] == sorted(d.offices for d in report.doubts)[::-1]


def test_marked_stairs_leave_nothing_to_assume():
    _, network, report = derived(*tower(), door(10, 6, entrance=True))
    assert not any(each.assumed for each in (*network.segments, *network.entrances))
    assert {doubt.topic for doubt in report.doubts} <= {"doors", "behind"}


def test_alike_unnumbered_rooms_above_one_another_are_stairs():
    plan, network, _ = derived(*bare_tower())
    assert stairs(plan) == [("1", "22E0N"), ("2", "22E0N"), ("3", "22E0N")]
    assert links(network) == [("1", "2", True), ("2", "3", True)]
    assert derive(plan, Report()) == (plan, network)


@pytest.mark.parametrize(
    "change",
    [
        lambda room: replace(room, room=f"{room.floor}10"),
        lambda room: replace(room, shape=room.shape - box(21, 0, 21.2, 2) - box(23, 0, 24, 2)),
        lambda room: replace(room, shape=box(20, -1, 22, 1)),
    ],
    ids=["numbered", "with cubicles", "too small"],
)
def test_other_stacked_rooms_are_not(change):
    plan, *_ = derived(*(room if room.room else change(room) for room in bare_tower()))
    assert stairs(plan) == []


def test_stairs_stated_on_one_floor_run_through_rooms_of_unknown_kind():
    rooms = [replace(s, kind="stairs") if s.room == "204" else s for f in "123" for s in bare(f)]
    assert stairs(derived(*rooms)[0]) == [("1", "104"), ("2", "204"), ("3", "304")]


def test_stairs_run_on_to_a_floor_that_does_not_draw_them():
    _, network, _ = derived(*tower(), *straight("3"))
    (link,) = [segment for segment in network.segments if segment.assumed]
    assert (link.space, link.to_floor) == ("2/stairs", "3")


def test_each_wing_gets_a_way_in():
    plan, network, report = derived(*bare(), *row("annex", 50, 0, 3))
    assert (len(network.entrances), unreachable(plan, network), report.warnings) == (2, {}, [])


def test_marking_one_entrance_loses_no_floor_or_wing():
    wing = [replace(room, room=f"W{room.room}") for room in bare(x=60)]
    plan, network, report = derived(*bare("1"), *bare("2"), *wing, door(0, 0, entrance=True))
    assert [entrance.assumed for entrance in network.entrances] == [False, True]
    assert unreachable(plan, network) == {}
    assert doubts(report, "entrance") == [("1", 10)]
    assert "so a way in was assumed" in report.warnings[0]


def test_people_are_not_assumed_to_come_in_by_the_cellar():
    _, network, _ = derived(*straight("-1"), *straight("0"))
    assert [entrance.floor for entrance in network.entrances] == ["0"]


def test_the_way_in_is_on_the_main_corridor():
    stub = [corridor("D", -12, -1, -4, 1), *row("A", -12, 1, 2), space("X", -4, -1, 0, 1)]
    plan, network, report = derived(*straight(), *stub)
    assert behind_offices(plan, network) == {"1/A1": "1/X", "1/A2": "1/X"}
    assert report.warnings == ["Floor 1: the only way to A1 and A2 is through another office."]
    assert doubts(report, "behind") == [("1", 2)]
