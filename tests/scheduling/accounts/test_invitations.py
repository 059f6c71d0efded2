import re
import time

import pytest
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from scheduling.accounts.invitations import invite, invite_account, link_to_copy, links_to_copy
from scheduling.accounts.matching import AccountError, account_for
from scheduling.models import Letter, Person
from scheduling.privacy.visibility import visible_buildings
from tests.fixtures.annex import make_building, make_person
from tests.fixtures.staff_side import account_of

PASSWORD = "a long enough phrase"


def use(link, password=PASSWORD):
    """The client that the link signs in, or None if it does not work."""
    client = Client()
    form = client.get(link.removeprefix("http://127.0.0.1:8000"), follow=True)
    if not form.context["validlink"]:
        return None
    client.post(form.redirect_chain[-1][0], {"new_password1": password, "new_password2": password})
    return client


def link_in(mail):
    return re.search(r"http\S+", mail.body)[0]


def signs_in(name, password=PASSWORD):
    return Client().post("/login/", {"username": name, "password": password}).status_code == 302


def seen_by(client):
    return sorted(building.slug for building in visible_buildings(get_user(client)))


def copy(person, by):
    return links_to_copy(person.building, [person], by=by)[0]


@pytest.fixture
def other(db):
    """Another building, whose committee is `rival`."""
    building = make_building("other")
    building.committee.add(User.objects.create_user("rival", "rival@example.org", PASSWORD))
    return building


def test_a_mailed_invitation_sets_a_password_once(building, staff, sent_mail):
    assert invite(building, [staff["Ada"], make_person(building, "Gus", "103", email="")]) == 1
    assert "http" not in Letter.objects.get().text
    (mail,) = sent_mail()
    assert (mail.to, seen_by(use(link_in(mail)))) == (["ada@example.org"], ["annex"])
    assert use(link_in(mail)) is None
    assert [signs_in(" ADA@Example.org"), signs_in("ada@example.org", "wrong")] == [True, False]


def test_without_a_mail_server_the_committee_copies_the_link(building, staff, chair):
    with pytest.raises(AccountError, match="Copy the invitation links"):
        invite(building, [staff["Ada"]])
    first, _again = copy(staff["Ada"], chair), copy(staff["Ada"], chair)
    assert seen_by(use(first.link)) == ["annex"]
    assert copy(staff["Ada"], chair).note.startswith("They can sign in already.")


def test_copying_many_links_takes_the_queries_of_one(building, staff, chair):
    counts = []
    for people in ([staff.pop("Ada")], staff.values()):
        with CaptureQueriesContext(connection) as queries:
            assert all(each.link for each in links_to_copy(building, people, by=chair))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_invitation_lapses_after_a_fortnight(staff, chair, monkeypatch):
    link, now = copy(staff["Ada"], chair).link, time.time()
    monkeypatch.setattr(time, "time", lambda: now + 15 * 24 * 3600)
    assert use(link) is None


@pytest.mark.parametrize("token", ["invite", "invite.1.x", "x", "é"])
def test_a_made_up_link_does_not_work(chair, token):
    assert use(f"/password/MQ/{token}/") is None


def test_a_copied_link_cannot_pass_for_a_mailed_one(staff, chair):
    assert use(copy(staff["Ada"], chair).link.replace("handover", "invite")) is None


def test_a_new_committee_member_is_invited_without_being_staff(building, chair, sent_mail):
    user = account_for("New@Example.org", building)
    building.committee.add(user)
    invite_account(building, user)
    assert link_to_copy(user, by=chair)
    assert use(link_in(sent_mail()[0])).get("/admin/").status_code == 200


def test_someone_with_a_password_is_only_told_to_sign_in(building, chair, sent_mail):
    invite(building, [make_person(building, "Chair", "103")])
    assert link_in(sent_mail()[0]) == "http://127.0.0.1:8000/login/"


@pytest.mark.parametrize("victim", ["superuser", "admin user", "committee", "staff", "used"])
def test_a_committee_cannot_take_over_an_account_by_listing_its_email(
    building, chair, other, victim
):
    user = account_for("victim@example.org", other)
    user.is_superuser, user.is_staff = victim == "superuser", victim == "admin user"
    if victim == "used":
        user.set_password(PASSWORD)
    user.save()
    if victim == "committee":
        other.committee.add(user)
    if victim == "staff":
        account_of(make_person(other, "Victim", "101"))
    assert copy(make_person(building, "V", "101", email="VICTIM@example.org"), chair).link == ""
    with pytest.raises(AccountError):
        link_to_copy(user, by=chair)


def test_an_account_set_up_in_advance_opens_no_other_building_until_its_owner_has_it(
    building, staff, chair, other, sent_mail
):
    squatter = use(copy(staff["Ada"], chair).link, "the chair knows this")
    there = make_person(other, "Ada", "101")
    assert copy(there, other.committee.get()).link == ""
    with pytest.raises(AccountError, match="Another committee"):
        account_for("ada@example.org", other)
    invite(other, [there])
    assert signs_in("ada@example.org", "the chair knows this")
    assert seen_by(squatter) == ["annex"]

    assert seen_by(use(link_in(sent_mail()[0]))) == ["annex", "other"]
    assert seen_by(squatter) == []


def test_a_link_dies_when_its_account_gains_powers(staff, chair):
    link = copy(staff["Ada"], chair).link
    User.objects.filter(email="ada@example.org").update(is_superuser=True)
    assert use(link) is None


def test_an_administrator_can_reset_anyone(chair, admin_user):
    assert seen_by(use(link_to_copy(chair, by=admin_user))) == ["annex"]


def test_correcting_an_address_shuts_out_the_wrong_one(staff, chair):
    stranger = use(copy(staff["Ada"], chair).link)
    Person.objects.filter(name="Ada").update(email="ada.right@example.org")
    assert seen_by(stranger) == []
    assert seen_by(use(copy(Person.objects.get(name="Ada"), chair).link)) == ["annex"]


def test_a_reset_reveals_nothing_and_cannot_flood_a_mailbox(client, staff, sent_mail):
    pages = [
        client.post("/password/forgotten/", {"email": email}, follow=True)
        for email in ("ADA@example.org", "ada@example.org", "nobody@example.org")
    ]
    assert all("If that address is known here" in page.text for page in pages)
    (mail,) = sent_mail()
    assert seen_by(use(link_in(mail))) == ["annex"]
