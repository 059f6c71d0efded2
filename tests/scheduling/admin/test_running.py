"""The committee's pages for a rota that is running."""

import csv
import io
from dataclasses import replace

import pytest
from django.core.management import call_command
from django.urls import reverse

from scheduling.attendance.nearby import look_near
from scheduling.attendance.usage import usage
from scheduling.models import Closure, Leave, Look, Notice
from scheduling.publishing import release
from scheduling.staff.leave import take_leave
from scheduling.trading.claims import claim, give_up
from tests.fixtures.annex import (
    MONDAY,
    SUNDAY,
    annex_plan,
    make_building,
    make_draft,
    make_person,
    make_policy,
    office,
)
from tests.fixtures.staff_side import TUESDAY, client_of, names_in, slot_of

ADD_CLOSURE = "/admin/scheduling/closure/add/"


def confirm(client, page):
    fields = {}
    for name, value in page.context["fields"]:
        fields.setdefault(name, []).append(value)
    return client.post(page.wsgi_request.get_full_path(), fields | {"confirmed": ""}, follow=True)


def test_closing_and_opening_are_shown_first_and_tell_nobody_until_confirmed(
    chair_client, building, published
):
    Notice.objects.all().delete()
    fields = {"building": building.pk, "starts_on": MONDAY, "ends_on": MONDAY}
    page = chair_client.post(ADD_CLOSURE, fields)
    assert "Closing the whole building: 12 January 2037." in page.text
    assert "successfully" not in page.text
    assert (Closure.objects.count(), Notice.objects.count(), len(names_in(building))) == (0, 0, 3)
    assert "6 published slots are cancelled" in confirm(chair_client, page).text

    address = reverse("admin:scheduling_closure_delete", args=[Closure.objects.get().pk])
    page = chair_client.post(address, {"post": "yes"})
    assert ("6 slots are given." in page.text, names_in(building)) == (True, [])
    confirm(chair_client, page)
    assert names_in(building) == ["Ada", "Cy", "Di"]


def test_a_closure_keeps_its_stair_and_can_lose_its_last_room(chair_client, building):
    stair, room = office(building, "1S").pk, office(building, "101").pk
    fields = {"building": building.pk, "starts_on": MONDAY, "ends_on": MONDAY, "shafts": stair}
    chair_client.post(ADD_CLOSURE, fields | {"spaces": room})
    address = reverse("admin:scheduling_closure_change", args=[Closure.objects.get().pk])
    initial = chair_client.get(address).context["adminform"].form.initial
    assert (initial["shafts"], initial["spaces"]) == ([stair], [room])
    chair_client.post(address, fields)
    assert Closure.objects.get().spaces == [stair]


def test_a_move_is_entered_on_the_persons_page(chair_client, building, staff, published):
    ada, inlines = staff["Ada"], {"leaves": 0, "moves": 1}
    fields = {"building": building.pk, "name": "Ada", "office": ada.office_id, "active": "on"}
    fields |= {"priority": 1, "minimum": 0, "moves-0-starts_on": TUESDAY}
    for name, rows in inlines.items():
        fields |= {f"{name}-TOTAL_FORMS": rows, f"{name}-INITIAL_FORMS": 0}
    address = reverse("admin:scheduling_person_change", args=[ada.pk])
    assert "no pool called" in chair_client.post(address, fields | {"moves-0-pools": "Attic"}).text
    page = chair_client.post(address, fields | {"moves-0-office": office(building, "203").pk})
    assert (page.context["slots"], ada.moves.count()) == ((0, 1, 0), 0)
    confirm(chair_client, page)
    assert [slot_of(ada, day).placement.room for day in (MONDAY, TUESDAY)] == ["101", "203"]


def test_a_date_that_could_be_read_two_ways_is_refused(chair_client, building):
    fields = {"building": building.pk, "starts_on": "1/4/2027", "ends_on": "1/8/2027"}
    page = chair_client.post(ADD_CLOSURE, fields)
    assert (page.text.count('type="date"'), page.text.count("year first")) == (2, 2)
    assert chair_client.get("/api/v1/slots/?since=1/4/2027").status_code == 400


def test_a_large_publication_is_left_to_a_worker(
    installation, finish, chair_client, building, draft, monkeypatch
):
    monkeypatch.setattr(release, "MOST_SLOTS_AT_ONCE", 7)
    address = reverse("admin:rota_publish", args=[building.pk, draft.pk])
    page = chair_client.post(address, {"first": MONDAY, "last": SUNDAY}, follow=True)
    assert (page.context["job"].kind, names_in(building)) == ("publish", [])
    installation.start("worker")
    job = finish(page.context["job"])
    assert (job.error, job.result["version"], job.result["slots"]["added"]) == ("", 1, 8)
    assert names_in(building) == ["Ada", "Cy", "Di"]


def test_who_was_near_tells_room_wall_zone_and_route_apart(db, django_user_model):
    plan = annex_plan()
    spaces = tuple(
        replace(s, capacity=2 if s.room == "101" else None, zone=s.floor) for s in plan.spaces
    )
    building = make_building(plan=replace(plan, spaces=spaces))
    rooms = {"Ada": "101", "Al": "101", "Ben": "102", "Cy": "104", "Di": "201", "Eve": "103"}
    people = {name: make_person(building, name, room) for name, room in rooms.items()}
    periods = dict.fromkeys(rooms, [0]) | {"Ada": [0, 1], "Al": [0, 1], "Eve": [2]}  # noqa: RUF024
    release.publish(make_draft(make_policy(building, separation=0), periods), MONDAY, SUNDAY)
    user = django_user_model.objects.create_user("chair")
    contacts = look_near(people["Ada"], MONDAY, SUNDAY, user=user).contacts
    assert [(str(c.person), c.room_hours, c.wall_hours, c.zone_hours) for c in contacts] == [
        ("Al", 8, 0, 8),
        ("Ben", 0, 4, 4),
        ("Cy", 0, 0, 4),
        ("Di", 0, 0, 0),
    ]
    assert contacts[0].route_share == pytest.approx(1)
    assert 0 < contacts[3].route_share < contacts[1].route_share < 1


def test_only_the_committee_asks_who_was_near_and_each_look_is_logged(
    chair_client, chair, building, staff, published
):
    address = reverse("admin:nearby", args=[building.pk])
    query = {"person": staff["Ada"].pk, "first": MONDAY, "last": SUNDAY}
    assert client_of(staff["Ada"]).get(address, query, follow=True).status_code == 403
    assert "not from tracking" in chair_client.get(address, query).text
    file = chair_client.get(address, query | {"csv": ""}).content.decode("utf-8-sig")
    assert sorted(row["name"] for row in csv.DictReader(io.StringIO(file))) == ["Cy", "Di"]
    assert list(Look.objects.values_list("user", "person")) == [(chair.pk, staff["Ada"].pk)] * 2


def test_use_counts_hours_by_week_floor_and_team(chair_client, building, staff, published):
    give_up(slot_of(staff["Ada"]))
    claim(staff["Ben"], MONDAY, 0)
    claim(staff["Flo"], TUESDAY, 0)
    take_leave(Leave(person=staff["Di"], starts_on=MONDAY, ends_on=MONDAY))
    assert usage(building, MONDAY, SUNDAY) == [(MONDAY, "", 32, 8, 8, 4, 32)]
    assert usage(building, MONDAY, SUNDAY, "floor") == [
        (MONDAY, "1", 24, 4, 4, 0, 24),
        (MONDAY, "2", 8, 4, 4, 4, 8),
    ]
    query = {"first": MONDAY, "last": SUNDAY, "by": "team"}
    page = chair_client.get(reverse("admin:usage", args=[building.pk]), query)
    assert page.context["rows"] == [("No team", [32, 8, 8, 4, 32])]
    out = io.StringIO()
    call_command("usage", "annex", "--first=2037-01-12", "--last=2037-01-18", stdout=out)
    assert out.getvalue().splitlines()[1].startswith("2037-01-12,32")


def test_messages_have_pages_and_only_those_shown_are_read(building, staff):
    ada = staff["Ada"]
    Notice.objects.bulk_create(Notice(person=ada, subject=f"Number {n}") for n in range(45))
    client, address = client_of(ada), reverse("notices", args=[building.slug])
    assert client.get(address).text.count("<article") == 20
    assert ada.notices.filter(read=False).count() == 25
    assert "Number 0" in client.get(address, {"page": 3}).text
