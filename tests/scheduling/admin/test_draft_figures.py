"""What a draft's page and Compare say of a result."""

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from scheduling.admin.rota.figures import Spread
from scheduling.models import Rota
from tests.fixtures.annex import make_building, make_draft, make_person, make_policy


def words(client, rota):
    page = client.get(reverse("admin:rota", args=[rota.building_id, rota.pk]))
    return " ".join(strip_tags(page.text.replace("><", "> <")).split())


def test_those_left_out_are_counted_and_listed_with_the_mend(chair_client, building, staff, policy):
    building.people.create(name="Gus")
    building.people.create(name="Gone", active=False)
    draft = make_draft(policy, {name: [index] for index, name in enumerate(staff)})
    make_person(building, "Hal", "203")
    page = words(chair_client, draft)
    assert "People who get a turn 6 of 8 2 left out" in page
    assert "Give them an office Hal is not in this rota. Plan again" in page
    assert page.count("Gus is left out") == 1


@pytest.mark.parametrize(
    ("plain", "verdict", "small"),
    [
        (8, "25% less than a plain rota", False),
        (6.05, "Much like a plain rota", True),
        (5, "20% more than a plain rota", True),
        (None, "On average", False),
    ],
)
def test_overlap_is_for_one_pair_and_against_a_plain_rota(
    chair_client, draft, plain, verdict, small
):
    # Two periods of three people are six pairs.
    Rota.objects.update(overlap=36, plain_pair_overlap=plain)
    page = words(chair_client, draft)
    assert f"Corridor shared 6.0 m with a colleague {verdict}" in page
    assert ("The gain is small" in page) == small


def test_the_spread_leaves_out_other_priorities_and_those_who_have_all_they_want(building, staff):
    building.people.filter(name="Ben").update(wanted=1)
    building.people.filter(name="Cy").update(priority=3)
    counts = {"Ada": 2, "Ben": 1, "Cy": 10, "Di": 5, "Eve": 3, "Flo": 3}
    policy = make_policy(building, separation=0)
    spread = Spread(make_draft(policy, {name: range(count) for name, count in counts.items()}))
    assert spread.words == "At equal priority, people have from 2 to 5 periods."
    assert "<title>2 with 3</title>" in spread.chart


def test_compare_marks_drafts_that_break_a_rule_or_are_out_of_date(chair_client, building, staff):
    usual, strict = make_policy(building), make_policy(building, name="Strict")
    make_draft(strict, {"Ada": range(10), "Cy": range(10), "Di": [0], "Eve": [1]})
    make_draft(usual, {"Ada": [0]})
    make_person(building, "Hal", "203")
    make_draft(usual, {"Ada": [0], "Hal": [1]})
    strict.floor_limit = "1"
    strict.save()
    page = chair_client.get(reverse("admin:compare", args=[building.pk]))
    found = {c.rota.name: (bool(c.faults), bool(c.outdated)) for c in page.context["candidates"]}
    assert found == {"Strict 1": (True, True), "Usual 1": (False, True), "Usual 2": (False, False)}
    assert not page.context["best"].faults
    assert [chart.count('class="dot"') for _title, chart in page.context["charts"]] == [3, 3]


def test_a_form_returns_to_the_list_of_its_own_building(admin_client, building):
    make_building("other")
    team = building.teams.create(name="Lab")
    fields = {"building": building.pk, "name": "Workshop"}
    saved = admin_client.post(f"/admin/scheduling/team/{team.pk}/change/", fields)
    assert saved.url == f"/admin/scheduling/team/?building={building.pk}"
