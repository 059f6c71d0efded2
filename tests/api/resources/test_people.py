from django.contrib.auth.models import User

from api.models import Token
from scheduling.accounts.matching import address_proven
from scheduling.models import Person
from tests.api.callers import caller, faults, refusal
from tests.fixtures.annex import office


def test_a_person_is_held_to_the_models_rules(api, staff, building):
    def add(**fields):
        return faults(api.post("people/", {"building": "annex", "name": "Gus", **fields}))

    assert add(email="ADA@example.org") == {
        None: "Someone in this building has that email already."
    }
    assert add(minimum=3, wanted=2) == {
        None: "The wanted periods cannot be fewer than the minimum."
    }
    assert list(add(office=office(building, "1C").pk)) == ["office"]
    assert list(add(unavailable="Someday")) == ["unavailable"]


def test_history_says_who_changed_a_priority(api, staff):
    address = f"people/{staff['Ada'].pk}/"
    api.patch(address, {"priority": 2})
    changed, made = api.read(f"{address}history/")["entries"]
    assert (changed["by"], made["changes"]) == ("chair", [])
    assert changed["changes"] == [{"field": "priority", "before": 1, "after": 2}]


def test_a_new_email_and_office_come_with_what_to_do_next(
    api, as_staff, staff, published, building
):
    ada, change = (
        as_staff("Ada"),
        {"email": "new@example.org", "office": office(building, "203").pk},
    )
    invite, replan = api.patch(f"people/{staff['Ada'].pk}/", change).json()["warnings"]
    assert invite == "With a new email, Ada needs a new invitation."
    assert replan == "2 slots get another place, route or time."
    assert ada.read("me/")["people"] == []


def test_people_are_found_by_email_room_or_part_of_a_name(api, staff):
    for query in ({"email": "DI@example.org"}, {"room": "201"}, {"search": "di", "floor": "2"}):
        assert [person["name"] for person in api.rows("people/", **query)] == ["Di"]


def test_staff_set_their_preferences_but_not_their_priority(as_staff, staff):
    ada, address = as_staff("Ada"), f"people/{staff['Ada'].pk}/preferences/"
    saved = ada.patch(address, {"unavailable": "monday", "wanted": 3, "prefers": "tuesdays"}).json()
    assert saved == {
        "unavailable": "Mon",
        "wanted": 3,
        "step_free": False,
        "hide_name": False,
        "prefers": "Tue",
        "avoids": "",
    }
    assert list(faults(ada.patch(address, {"priority": 9}))) == ["priority"]
    me = ada.read("me/")
    assert (me["manages"], [person["wanted"] for person in me["people"]]) == ([], [3])


def test_being_on_one_committee_gives_no_say_where_one_only_works(as_staff, api, staff):
    ada = as_staff("Ada")
    wing = api.post("buildings/", {"name": "Wing"}).json()["slug"]
    api.post(f"buildings/{wing}/committee/", {"email": staff["Ada"].email})
    assert ada.read("me/")["manages"] == ["wing"]
    assert ada.patch(f"people/{staff['Ada'].pk}/", {"priority": 9}).status_code == 404
    assert ada.patch("buildings/annex/", {"show_names": False}).status_code == 404


def test_deleting_a_person_erases_their_history_and_account(api, as_staff, staff):
    ada, address = as_staff("Ada"), f"people/{staff['Ada'].pk}/"
    assert ada.read(f"{address}data/")["person"]["room"] == "101"
    assert api.delete(address).status_code == 204
    assert not Person.history.filter(name="Ada").exists()
    assert ada.get("me/").status_code == 401


def test_a_token_made_through_a_copied_invitation_ends_when_the_owner_turns_up(api, staff, client):
    inviting, people = "buildings/annex/invitations/", {"people": [staff["Ada"].pk]}
    assert "No mail server" in refusal(api.post(inviting, people | {"by": "mail"}))
    [invitation] = api.post(inviting, people | {"by": "link"}).json()["links"]
    assert client.get(invitation["link"], follow=True).context["validlink"]
    account = User.objects.get(email="ada@example.org")
    borrowed = caller(account)
    address_proven(account)
    assert (borrowed.get("me/").status_code, Token.objects.count()) == (401, 1)


def test_a_committee_keeps_its_last_member(api, chair):
    assert "needs one member" in refusal(api.delete(f"buildings/annex/committee/{chair.pk}/"))
