import re

import pytest
from django.contrib.admin.models import LogEntry
from django.contrib.gis.geos import Point
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from buildings.models import Desk
from scheduling.models import Person
from tests.fixtures.annex import make_building, make_person, office

PEOPLE = "/admin/scheduling/person/"
TEAMS = "/admin/scheduling/team/"


def edit(client, person, **fields):
    stored = {"name": person.name, "email": person.email, "office": person.office_id}
    usual = {"priority": 1, "minimum": 0, "leaves-TOTAL_FORMS": 0, "leaves-INITIAL_FORMS": 0}
    form = (
        {"building": person.building_id, "active": "on", "confirmed": ""} | stored | usual | fields
    )
    return client.post(f"{PEOPLE}{person.pk}/change/", form, follow=True)


def names(response):
    return [row.name for row in response.context["cl"].result_list]


def said(response):
    return [str(message) for message in response.context["messages"]]


def test_search_and_filters_find_staff_and_never_stand_ins(chair_client, building, staff):
    team = building.teams.create(name="Lab")
    Person.objects.filter(name="Di").update(team=team, step_free=True)
    building.people.create(unnamed=True, office=office(building, "103"))
    for query, found in {
        "": ["Ada", "Ben", "Cy", "Di", "Eve", "Flo"],
        "q=102": ["Ben"],
        f"floor={staff['Di'].office.floor_id}": ["Di", "Eve", "Flo"],
        f"team={team.pk}": ["Di"],
        "team=x": [],
        f"team={10**30}": [],
        "situation=step-free": ["Di"],
    }.items():
        assert names(chair_client.get(f"{PEOPLE}?{query}")) == found


@pytest.mark.parametrize("url", [PEOPLE, TEAMS])
def test_a_list_costs_the_same_queries_for_one_row_as_for_many(chair_client, building, url):
    counts = []
    for rooms in (["101"], ["102", "103", "201", "202"]):
        for room in rooms:
            make_person(building, f"P{room}", room, team=building.teams.create(name=room))
        with CaptureQueriesContext(connection) as queries:
            listed = names(chair_client.get(url))
        counts.append((len(listed), len(queries)))
    assert counts == [(1, counts[0][1]), (5, counts[0][1])]


def test_a_priority_edited_in_the_list_is_on_record(chair_client, chair, staff):
    ada = staff["Ada"]
    row = {"form-0-id": ada.pk, "form-0-priority": "2.5"}
    chair_client.post(PEOPLE, {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 1, "_save": 1} | row)
    assert (ada.history.first().priority, ada.history.first().history_user) == (2.5, chair)
    assert "Priority: 1.0 → 2.5" in chair_client.get(f"{PEOPLE}{ada.pk}/history/").text


def leave_row(first, last):
    return {"leaves-TOTAL_FORMS": 1, "leaves-0-starts_on": first, "leaves-0-ends_on": last}


def test_absences_are_stored_tidily(chair_client, staff):
    edit(chair_client, staff["Ada"], unavailable="wed PM, monday")
    assert Person.objects.get(name="Ada").unavailable == "Mon; Wed pm"


def test_leave_cancels_slots_and_removing_it_gives_them_back(chair_client, staff, published):
    ada = staff["Ada"]
    edit(chair_client, ada, **leave_row("2037-01-12", "2037-01-12"))
    assert [slot.date.day for slot in ada.slots.confirmed()] == [13]
    kept = {"leaves-TOTAL_FORMS": 1, "leaves-INITIAL_FORMS": 1, "leaves-0-id": ada.leaves.get().pk}
    edit(chair_client, ada, priority=2, **kept)
    assert (ada.history.first().priority, ada.leaves.count()) == (2, 1)
    edit(chair_client, ada, **kept, **{"leaves-0-DELETE": "on"})
    assert (ada.slots.confirmed().count(), ada.leaves.count()) == (2, 0)


def test_a_person_is_added_with_their_leave(chair_client, building):
    fields = {"building": building.pk, "name": "Gus", "priority": 1, "minimum": 0}
    leave = leave_row("2037-01-12", "2037-01-13") | {"leaves-INITIAL_FORMS": 0}
    chair_client.post(f"{PEOPLE}add/", fields | leave)
    assert str(building.people.get().leaves.get()) == "2037-01-12 – 2037-01-13"


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"email": "BEN@example.org"}, "has that email already"),
        ({"minimum": 3, "wanted": 2}, "cannot be fewer than the minimum"),
        ({"unavailable": "Someday"}, "is not a day"),
        (leave_row("2037-01-12", "2047-01-12"), "at most three years"),
        (leave_row("2037-01-12", "2037-01-11"), "cannot be before the first"),
        ({"name": ""}, "Give this person a name"),
    ],
)
def test_a_bad_edit_is_explained(chair_client, staff, fields, message):
    assert message in edit(chair_client, staff["Ada"], **fields).text


def test_moving_someone_on_the_published_rota_says_what_it_does_to_their_slots(
    chair_client, building, staff, published
):
    response = edit(chair_client, staff["Ada"], office=office(building, "103").pk)
    assert said(response)[:2] == [
        "1 published slot is cancelled.",
        "1 slot gets another place, route or time.",
    ]
    assert published.allocations.get(person=staff["Ada"]).room == "101"
    assert len(said(edit(chair_client, staff["Flo"], step_free="on"))) == 1


def test_a_committee_sees_nothing_of_another_building(chair_client, building, staff):
    other = make_building("elsewhere")
    team = other.teams.create(name="Outsiders")
    stranger = make_person(other, "Stranger", "101", team=team)
    for url in (PEOPLE, TEAMS, f"{PEOPLE}add/", f"{PEOPLE}?building={other.pk}&team={team.pk}"):
        page = chair_client.get(url).text
        assert [word for word in ("Elsewhere", "Outsiders", "Stranger") if word in page] == []
    form = edit(chair_client, staff["Ada"], office=stranger.office_id, team=team.pk)
    assert form.context["adminform"].form.errors.keys() == {"office", "team"}
    edit(chair_client, stranger, name="Renamed")
    assert other.people.get().name == "Stranger"
    for name in ("data", "invitation"):
        url = reverse(f"admin:scheduling_person_{name}", args=[building.pk, stranger.pk])
        assert chair_client.get(url).status_code == 404
    for name, *args in [("upload",), ("invitations",), ("download", "csv"), ("starter", "xlsx")]:
        url = reverse(f"admin:scheduling_person_{name}", args=[other.pk, *args])
        assert chair_client.get(url).status_code == chair_client.post(url).status_code == 404


def test_a_new_email_parts_a_person_from_their_account(chair_client, chair, staff):
    Person.objects.update(user=chair)
    edit(chair_client, staff["Ada"], email="ADA@example.org")
    edit(chair_client, staff["Ben"], email="other@example.org")
    assert [person.name for person in Person.objects.filter(user=None)] == ["Ben"]


def test_a_person_is_exported(chair_client, building, staff):
    url = reverse("admin:scheduling_person_data", args=[building.pk, staff["Ada"].pk])
    assert chair_client.get(url).json()["person"]["email"] == "ada@example.org"


def test_both_ways_to_delete_ask_first_and_then_erase_the_history(chair_client, staff, published):
    ticked = {"action": "delete_selected", "_selected_action": [staff["Ben"].pk, staff["Cy"].pk]}
    one = f"{PEOPLE}{staff['Ada'].pk}/delete/"
    assert "<p>Ada</p>" in chair_client.get(one).text
    assert "<p>Ben, Cy</p>" in chair_client.post(PEOPLE, ticked).text
    assert Person.objects.count() == 6
    chair_client.post(one, {"post": "yes"})
    chair_client.post(PEOPLE, ticked | {"post": "yes"})
    assert {record.name for record in Person.history.all()} == {"Di", "Eve", "Flo"}
    assert (Person.objects.count(), LogEntry.objects.count()) == (3, 0)


def test_saving_the_list_keeps_a_priority_that_a_colleague_has_changed(chair_client, staff):
    address = reverse("admin:scheduling_person_changelist")
    text = chair_client.get(address).text
    shown = dict(re.findall(r'name="((?:initial-)?form-[\w-]+)" value="([^"]*)"', text))
    Person.objects.filter(name="Ben").update(priority=7)
    chair_client.post(address, shown | {"form-0-priority": 3, "_save": ""})
    priorities = dict(Person.objects.values_list("name", "priority"))
    assert (priorities["Ada"], priorities["Ben"]) == (3, 7)


def test_the_list_leads_on_to_the_rules_until_there_are_some(chair_client, building, staff):
    address = reverse("admin:scheduling_person_changelist")
    assert "Next: set the rules" in chair_client.get(address).text
    building.policies.create(name="Usual", separation=6)
    assert "Next: set the rules" not in chair_client.get(address).text


def test_a_desk_brings_its_room_and_a_guess_at_hours_is_said(chair_client, building, staff):
    room = office(building, "103")
    desk = Desk.objects.create(floor=room.floor, space=room, name="A1", point=Point(10, 4))
    ada = staff["Ada"]
    address = reverse("admin:scheduling_person_change", args=[ada.pk])
    page = chair_client.get(address).context
    form = {"building": building.pk, "name": "Ada", "priority": 1, "minimum": 0, "active": "on"}
    for inline in page["inline_admin_formsets"]:
        form |= {field.html_name: field.value() for field in inline.formset.management_form}
    form |= {"office": ada.office_id, "desk": desk.pk, "pools": ["2"], "avoids": "mon 2-4"}
    saved = chair_client.post(address, form, follow=True)
    ada.refresh_from_db()
    assert (ada.office, ada.pools, ada.avoids) == (room, ["2"], "Mon 14:00-16:00")
    assert "“2-4” was read as 14:00-16:00" in saved.text
