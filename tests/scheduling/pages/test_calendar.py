import datetime as dt
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from scheduling.models import Closure, Feed, Person, Team
from scheduling.publishing.days_off import close
from scheduling.publishing.release import publish
from scheduling.slots.weeks import WEEK
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_policy, solve_draft
from tests.fixtures.staff_side import client_of, utc

CALENDAR, MORNING = "/buildings/annex/", "/buildings/annex/2037-01-12/0/"


def words(response):
    return " ".join(strip_tags(response.text.partition("<main")[2]).split())


def test_a_committee_lands_on_the_published_week_of_unnamed_people(building, chair_client):
    publish(solve_draft(make_policy(building, floor_limit="25%")), MONDAY, SUNDAY)
    page = chair_client.get("/", follow=True)
    assert page.context["week"].name == "2037-W03"
    assert f"1 {'1/1 ' * 10}2 {'1/1 ' * 10}All {'2 ' * 10}" in words(page)
    plan = chair_client.get(MORNING, {"floor": "2"})
    assert "Floor 2: 1 of at most 1" in words(plan)
    assert (plan.text.count('class="marked"'), 'class="stroke"' in plan.text) == (1, True)


def test_someone_with_no_building_is_told_what_to_do(admin_client):
    assert "Start by adding one" in admin_client.get("/").text


def test_an_empty_week_leads_to_a_published_one(chair_client, published):
    assert 'href="?week=2037-W03"' in chair_client.get(CALENDAR, {"week": "2027-W02"}).text


@pytest.mark.parametrize(
    ("address", "reason"),
    [
        ("?week=2025-W53", "2025 has weeks 1 to 52"),
        ("?week=%00", "is not a week"),
        ("?floor=9", "no such floor"),
        ("?team=x", "no such team"),
        ("2037-01-17/0/", "no such period"),
        (f"2037-01-12/{'9' * 30}/", "no such period"),
    ],
)
def test_a_bad_address_says_what_is_wrong(chair_client, published, address, reason):
    page = chair_client.get(CALENDAR + address)
    assert (page.status_code, reason in page.text) == (404, True)


def test_a_floor_and_a_team_list_who_is_in(building, staff, published):
    client = client_of(staff["Flo"])
    team = Team.objects.create(building=building, name="Lab")
    Person.objects.filter(name__in=["Ada", "Eve"]).update(team=team)
    floor = words(client.get(CALENDAR, {"floor": "1"}))
    assert "08:00–12:00 2 people Ada 101 Cy 104 13:00–17:00 2 people Ben 102 Cy 104" in floor
    assert "08:00–12:00 1 person Ada 101 13:00–17:00 1 person Eve 202" in words(
        client.get(CALENDAR, {"team": team.pk})
    )


def test_a_closed_day_says_why(building, chair_client, published):
    close(Closure(building=building, starts_on=MONDAY, ends_on=MONDAY, reason="Power <cut>"))
    assert "Mon 12 Power &lt;cut&gt;" in words(chair_client.get(CALENDAR))


@pytest.mark.parametrize("address", [f"{CALENDAR}?floor=1", f"{MORNING}?floor=1"])
def test_who_sees_which_names(building, staff, published, chair_client, address):
    def names(client):
        return sorted(set(re.findall(r"\b(?:Ada|Cy)\b", client.get(address).text)))

    ada, flo = client_of(staff["Ada"]), client_of(staff["Flo"])
    Person.objects.filter(name="Ada").update(hide_name=True)
    assert [names(c) for c in (flo, ada, chair_client)] == [["Cy"], ["Ada", "Cy"], ["Ada", "Cy"]]
    building.show_names = False
    building.save()
    assert [names(c) for c in (flo, ada, chair_client)] == [[], ["Ada"], ["Ada", "Cy"]]


def test_colleagues_do_not_see_routes_which_would_betray_a_step_free_need(staff, published):
    pages = [client_of(staff[name]).get(MORNING, {"floor": "2"}).text for name in ("Flo", "Di")]
    assert ['class="stroke"' in page for page in pages] == [False, True]


def test_my_week_opens_on_the_next_slot_and_names_the_zone(staff, published, set_clock):
    client = client_of(staff["Ada"])
    page = client.get("/")
    assert "next in Monday 12 January, 08:00–12:00 Office 101, floor 1 West entrance" in words(page)
    assert 'datetime="2037-01-12T07:00:00+00:00"' in page.text
    assert "Europe/Berlin" in words(page)
    assert re.findall(r'rel="\w+" href="\?week=(.*?)#', page.text) == ["2037-W02", "2037-W04"]
    set_clock(utc(2037, 1, 13, 8))
    assert "in now Tuesday 13 January" in words(client_of(staff["Ada"]).get("/"))


def test_today_is_the_buildings_and_not_the_servers(building, staff, draft, set_clock):
    building.timezone = "America/Chicago"
    building.save()
    publish(draft, MONDAY, SUNDAY + WEEK)
    set_clock(utc(2037, 1, 19, 2))
    client = client_of(staff["Flo"])
    for page in (client.get("/"), client.get(CALENDAR)):
        assert (page.context["today"], page.context["week"].name) == (SUNDAY, "2037-W03")


def test_a_period_that_ends_at_midnight_fills_one_day(building, staff):
    draft = make_draft(make_policy(building, days=["Mon"], periods=["16:00-24:00"]), {"Ada": [0]})
    publish(draft, MONDAY, SUNDAY)
    client = client_of(staff["Ada"])
    assert "Monday 12 January, 16:00–24:00" in words(client.get("/"))
    assert [day["date"] for day in client.get(CALENDAR).context["days"]] == [MONDAY]


def test_a_sunday_to_thursday_week_is_shown_as_one(building, staff):
    policy = make_policy(building, days=["Sun", "Mon", "Tue", "Wed", "Thu"])
    publish(make_draft(policy, {"Ada": [0]}), MONDAY - dt.timedelta(days=1), SUNDAY + WEEK)
    page = client_of(staff["Ada"]).get(CALENDAR, {"week": "2037-W03"})
    assert [day["date"].day for day in page.context["days"]] == [11, 12, 13, 14, 15]
    assert page.context["week"].next.name == "2037-W04"


def test_pages_and_feeds_take_the_same_queries_for_one_slot_as_for_many(building, staff, policy):
    client = client_of(staff["Ada"])
    feed = Feed.objects.create(user=staff["Ada"].user, building=building)

    def queries(address):
        client.get(address)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        return len(captured)

    addresses = ["/", CALENDAR, f"{CALENDAR}?floor=1", MORNING, f"{CALENDAR}me/free/", feed.path]
    publish(make_draft(policy, {"Ada": [0]}), MONDAY, SUNDAY)
    few = list(map(queries, addresses))
    everyone = dict.fromkeys(["Ada", "Cy", "Di", "Flo"], range(9))
    publish(make_draft(policy, everyone), MONDAY, SUNDAY + 9 * WEEK)
    assert list(map(queries, addresses)) == few
