"""My week as blocks, my team, and the search."""

import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Leave, Person
from tests.fixtures.staff_side import WEDNESDAY, client_of

TEAM, SEARCH = "/buildings/annex/me/team/", "/buildings/annex/colleagues/"


@pytest.fixture
def lab(building, published):
    team = building.teams.create(name="Lab")
    building.people.filter(name__in=["Ada", "Cy", "Eve"]).update(team=team)
    return team


def names(page):
    return [row["colleague"].name for row in page.context["rows"]]


def test_a_whole_day_is_one_block_and_leave_is_named(staff, published):
    Leave.objects.create(person=staff["Cy"], starts_on=WEDNESDAY, ends_on=WEDNESDAY)
    days = client_of(staff["Cy"]).get("/").context["days"]
    (monday,) = days[0][0].blocks
    assert (len(monday.slots), monday.end - monday.start) == (2, dt.timedelta(hours=9))
    assert [away for _day, away in days] == [None, None, "On leave", None, None]
    halves = client_of(staff["Ben"]).get("/").context["days"][0][0].blocks
    assert [len(block.slots) for block in halves] == [0, 1]


def test_my_team_starts_with_me_and_shows_when_we_are_in_together(staff, lab):
    staff["Eve"].refresh_from_db()
    page = client_of(staff["Eve"]).get(TEAM)
    assert names(page) == ["Eve", "Ada", "Cy"]
    mondays = [
        [(run["place"][0], run["together"]) for run in row["days"][0] if run["place"]]
        for row in page.context["rows"]
    ]
    assert mondays == [[("202", False)], [("101", False)], [("104", True)]]


def test_hidden_names_are_counted_in_a_team_and_cannot_be_found(building, staff, lab, chair_client):
    ada = client_of(Person.objects.get(name="Ada"))
    Person.objects.filter(name="Cy").update(hide_name=True)
    team = ada.get(TEAM)
    assert (names(team), team.context["hidden"], "104" in team.text) == (["Ada", "Eve"], 1, False)
    assert [names(c.get(SEARCH, {"q": "cy"})) for c in (ada, chair_client)] == [[], ["Cy"]]
    building.show_names = False
    building.save()
    assert (names(ada.get(TEAM)), names(ada.get(SEARCH, {"q": "lab"}))) == (["Ada"], ["Ada"])


@pytest.mark.parametrize(
    ("text", "found"),
    [("zoe ang", ["Zoë Ångström"]), ("LAB e", ["Eve"]), ("example.org", []), ("%", []), ("\0", [])],
)
def test_search_ignores_case_and_accents_and_reads_no_addresses(building, staff, lab, text, found):
    building.people.create(name="Zoë Ångström")
    building.people.create(name="Zoe Angle", active=False)
    assert names(client_of(staff["Flo"]).get(SEARCH, {"q": text})) == found


def test_a_large_team_takes_no_more_queries(building, lab):
    client = client_of(Person.objects.get(name="Ada"))

    def queries(address):
        with CaptureQueriesContext(connection) as captured:
            client.get(address, {"q": "lab"})
        return len(captured)

    few = [queries(TEAM), queries(SEARCH)]
    building.people.update(team=lab)
    assert [queries(TEAM), queries(SEARCH)] == few
