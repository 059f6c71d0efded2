"""Feeds are fetched as a calendar app would, and read back with two libraries."""

import datetime as dt

import icalendar
import pytest
import vobject
from django.test import Client
from hypothesis import given
from hypothesis import strategies as st

from scheduling.feeds.ical import Event, write_calendar
from scheduling.models import Closure, Feed, Person, Team
from scheduling.publishing.days_off import close
from scheduling.publishing.release import publish, restore
from scheduling.trading.claims import give_up
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_policy, office
from tests.fixtures.staff_side import account_of, client_of, slot_of, utc


def feed_of(person, **subject):
    return Feed.objects.create(user=account_of(person), building=person.building, **subject)


def read(content):
    lines = content.split(b"\r\n")
    assert lines.pop() == b""
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in lines)
    calendar = vobject.readOne(content.decode(), validate=True)
    events = [
        {name: values[0].value for name, values in event.contents.items()}
        for event in calendar.contents.get("vevent", [])
    ]
    second = icalendar.Calendar.from_ical(content)
    assert second.subcomponents
    assert [(e["UID"], e.start) for e in second.events] == [
        (e["uid"], e["dtstart"]) for e in events
    ]
    return events


def fetch(feed):
    response = Client().get(feed.path)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return read(response.content)


def test_an_event_says_when_where_and_by_which_way(staff, published):
    slot = slot_of(staff["Ada"])
    stamp = slot.changed_at.replace(microsecond=0)
    assert fetch(feed_of(staff["Ada"]))[0] == {
        "uid": slot.uid,
        "sequence": "0",
        "dtstamp": stamp,
        "last-modified": stamp,
        "dtstart": utc(2037, 1, 12, 7),
        "dtend": utc(2037, 1, 12, 11),
        "summary": "In at Annex",
        "location": "Office 101, floor 1, Annex",
        "description": "west entrance; restroom 105",
        "status": "CONFIRMED",
        "transp": "TRANSPARENT",
    }


def test_staggered_times_are_in_the_feed_and_on_the_page(building, staff):
    publish(make_draft(make_policy(building, stairs_at_once=1), {"Di": [0]}), MONDAY, SUNDAY)
    words = "Arrive 08:00, west entrance, stair 1S; restroom 205; leave 11:59"
    assert fetch(feed_of(staff["Di"]))[0]["description"] == words
    page = client_of(staff["Di"]).get("/").text
    assert [part for part in ("08:00", "stair 1S", "11:59") if part not in page] == []


def test_the_same_slots_published_again_give_the_same_feed(staff, published):
    feed = feed_of(staff["Ada"])
    before = fetch(feed)
    publish(restore(published), MONDAY, SUNDAY)
    assert (len(before), fetch(feed)) == (2, before)


@pytest.mark.parametrize("of_floor", [False, True])
def test_moving_a_time_and_back_keeps_the_uid_and_raises_the_sequence(
    building, staff, published, set_clock, of_floor
):
    set_clock(utc(2037, 1, 12))
    feed = feed_of(staff["Ada"], floor=building.floors.first() if of_floor else None)
    later = make_draft(make_policy(building, periods=["09:00-12:00"]), {"Ada": [0]})
    seen = [fetch(feed)[0]]
    for draft in (later, restore(published)):
        publish(draft, MONDAY, SUNDAY)
        seen.append(fetch(feed)[0])
    assert [event["dtstart"].hour for event in seen] == [7, 8, 7]
    assert len({event["uid"] for event in seen}) == 1
    assert [int(event["sequence"]) - of_floor for event in seen] == [0, 1, 2]


def test_a_last_slot_given_up_never_returns_and_leaves_a_valid_feed(staff, published):
    feed = feed_of(staff["Di"])
    give_up(slot_of(staff["Di"]))
    assert fetch(feed) == []
    publish(restore(published), MONDAY, SUNDAY)
    assert fetch(feed) == []


@pytest.mark.parametrize(("room", "told"), [(None, "ada ben cy di eve"), ("101", "ada")])
def test_what_is_closed_goes_from_page_and_feed_and_people_are_told(
    building, staff, published, sent_mail, room, told
):
    feed, client = feed_of(staff["Ada"]), client_of(staff["Ada"])
    give_up_link = f"/slots/{slot_of(staff['Ada']).pk}/give-up/"
    assert give_up_link in client.get("/").text
    shut = room and office(building, room)
    close(Closure(building=building, office=shut, starts_on=MONDAY, ends_on=MONDAY))
    assert [event["dtstart"].day for event in fetch(feed)] == [13]
    assert give_up_link not in client.get("/").text
    assert [mail.to for mail in sent_mail()] == [[f"{name}@example.org"] for name in told.split()]


@pytest.mark.parametrize("padding", range(42, 52))
def test_awkward_names_are_read_back_the_same(building, staff, published, set_clock, padding):
    set_clock(utc(2037, 1, 12))
    name = f"A,b;c\\Nd\n{'x' * padding}👩‍🔬 Ünal"
    Person.objects.filter(name="Di").update(name=name)
    events = fetch(feed_of(staff["Ada"], floor=building.floors.get(name="2")))
    assert events[0]["description"] == f"{name} (201)"


@given(st.text(st.sampled_from('a ,;:\\\nNn"é€😀'), max_size=200))
def test_any_text_is_read_back_the_same(text):
    moment = utc(2027, 1, 1)
    event = Event("uid", 0, moment, moment, moment, "summary", "location", text)
    assert read(write_calendar(text, [event]))[0]["description"] == text


def test_control_characters_cannot_start_a_property():
    moment = utc(2027, 1, 1)
    event = Event("uid", 0, moment, moment, moment, "a\r\nSTATUS:X\rb\x00\x0b", "", "")
    assert read(write_calendar("", [event]))[0]["summary"] == "a\nSTATUS:X\nb"


def test_a_fetch_needs_no_cookie_has_last_week_and_is_not_repeated(staff, published, set_clock):
    set_clock(utc(2037, 1, 21))
    feed = feed_of(staff["Ada"])
    first = Client().get(feed.path)
    assert (len(read(first.content)), first.cookies) == (2, {})
    set_clock(utc(2037, 1, 22))
    again = Client().get(feed.path, headers={"If-None-Match": first["ETag"]})
    assert (again.status_code, again.content) == (304, b"")


def test_a_change_ends_the_304s(staff, published):
    feed = feed_of(staff["Ada"])
    etag = Client().get(feed.path)["ETag"]
    give_up(slot_of(staff["Ada"]))
    assert Client().get(feed.path, headers={"If-None-Match": etag}).status_code == 200


def test_renewing_ends_the_old_address_and_keeps_the_events(building, staff, published):
    feed = feed_of(staff["Ada"])
    old, before = feed.path, fetch(feed)
    client_of(staff["Ada"]).post(f"/buildings/annex/feeds/{feed.pk}/")
    feed.refresh_from_db()
    assert (Client().get(old).status_code, fetch(feed)) == (404, before)


def test_a_team_feed_counts_a_hidden_person_without_naming_them(
    building, staff, published, chair, set_clock
):
    set_clock(utc(2037, 1, 12) - dt.timedelta(weeks=1))
    team = Team.objects.create(building=building, name="Lab")
    Person.objects.filter(name__in=["Ada", "Di"]).update(team=team)
    Person.objects.filter(name="Di").update(hide_name=True)
    events = fetch(Feed.objects.create(user=chair, building=building, team=team))
    assert [(event["summary"], event["description"]) for event in events] == [
        ("Lab: 2 in", "Ada (101)\n1 colleague, not named"),
        ("Lab: 1 in", "Ada (101)"),
    ]


def test_feeds_end_when_their_subscriber_leaves(building, staff, published):
    feeds = [feed_of(staff["Ada"]), feed_of(staff["Ada"], floor=building.floors.first())]
    staff["Ada"].delete()
    assert [Client().get(feed.path).status_code for feed in feeds] == [404, 404]


def test_a_feed_states_no_method_which_would_change_the_meaning_of_its_stamps():
    assert "METHOD" not in icalendar.Calendar.from_ical(write_calendar("Annex", []))
