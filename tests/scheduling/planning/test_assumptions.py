import pytest

from buildings.floorplan import Report
from buildings.models import Building
from buildings.revisions.importing import Derived
from scheduling.planning.conflicts import conflicting_offices
from tests.buildings.geometry.plans import bare, plan_of, space
from tests.fixtures.annex import make_draft, make_person, make_policy


@pytest.fixture
def outlines(db):
    """Two floors with no doors, stairs or entrance. Room 101A lies behind 101."""
    building = Building.objects.create(name="Outlines", slug="outlines")
    plan = plan_of(*bare("1"), *bare("2"), space("101A", 4, 6, 8, 10))
    Derived.from_plan(plan, Report()).save(building)
    return building


def warnings(building, rooms, **rules):
    for room in rooms:
        make_person(building, room, room)
    policy = make_policy(building, separation=5, visits=["entrance"], **rules)
    return make_draft(policy, {room: [0] for room in rooms}).warnings


def test_cautious_doors_part_offices_whose_doors_could_be_close(outlines):
    keys = ["1/100", "1/101", "1/104"]
    policy = make_policy(outlines, separation=5)
    assert conflicting_offices(policy, keys) == []
    policy.cautious_doors = True
    assert conflicting_offices(policy, keys) == [("1/100", "1/101")]


def test_a_draft_counts_the_pairs_that_might_be_too_close(outlines):
    said = warnings(outlines, ["100", "101", "104"])[0]
    assert said.startswith("Doors are guessed, so up to 1 pair of offices in one period might be")
    assert "1/100 – 1/101." in said


def test_a_draft_names_only_the_assumptions_that_it_rests_on(outlines):
    assert warnings(outlines, ["100", "104"], cautious_doors=True) == [
        "This plan rests on an assumed way in on floor 1."
    ]


def test_a_draft_names_assumed_stairs_and_offices_behind_others(outlines):
    assert warnings(outlines, ["101A", "204"], cautious_doors=True) == [
        "This plan rests on assumed stairs to floor 2.",
        "This plan rests on an assumed way in on floor 1.",
        "These offices are entered only through another: 1/101A (through 1/101).",
    ]
