from dataclasses import replace
from itertools import combinations

import pytest
from django.urls import reverse

from scheduling.exploring import wording
from scheduling.exploring.study import Study, floors_to_study
from scheduling.exploring.usable_desks import usable_desks
from tests.fixtures.annex import make_building, make_policy
from tests.fixtures.open_plan import make_sharers, open_plan


@pytest.mark.parametrize(("separation", "most"), [(0, 6), (1.9, 6), (2, 3), (3, 2), (5, 1)])
def test_the_most_desks_are_found_and_are_further_apart(open_building, separation, most):
    first, second = usable_desks(open_building, separation)
    assert [(len(room.usable), room.proven) for room in (first, second)] == [(most, True)] * 2
    assert all(a.point.distance(b.point) > separation for a, b in combinations(first.usable, 2))


def test_closed_desks_are_left_free_and_a_limit_keeps_the_farthest_apart(db):
    plan = open_plan(limit=2)
    desks = tuple(replace(desk, closed=desk.name == "A1") for desk in plan.desks)
    (room,) = usable_desks(make_building(plan=replace(plan, desks=desks)), 0, floor="1")
    assert ([desk.name for desk in room.usable], room.proven) == (["A2", "B1"], True)
    assert [desk.name for desk in room.unused] == ["A1", "A3", "B2", "B3"]


def test_the_sheet_says_how_many_and_refuses_what_is_no_length(open_building, admin_client):
    address = reverse("admin:explore_desks", args=[open_building.pk])
    assert "6 of 12 desks can be used at 2 m." in admin_client.get(address).text
    assert (
        "12 of 12 desks can be used at 1.5 m." in admin_client.get(f"{address}?separation=1.5").text
    )
    assert "is not a length" in admin_client.get(f"{address}?separation=far").text


def test_shared_desks_are_explored_as_their_rooms(open_building, admin_client):
    make_sharers(open_building, 9, "Sales")
    assert floors_to_study(open_building) == ["1"]
    problem = Study(make_policy(open_building)).posed.problem
    assert ([p.office for p in problem.people], problem.office_capacity) == (
        ["110"] * 3,
        {"110": 6},
    )
    assert admin_client.get(reverse("admin:explore", args=[open_building.pk])).status_code == 200


def test_a_separation_at_which_fewer_fit_than_were_asked_for_says_so(policy):
    study = Study(policy, floor="1")
    assert wording.findings(study, study.curve(), 3)[-1].text.startswith(
        "But at 6 m only 2 offices fit, not 3."
    )
