from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.models import Letter, Person
from spreadsheets import read_table


@pytest.fixture
def url(building, staff, django_user_model):
    """Ada can sign in already, and Ben has no email."""
    ada = django_user_model.objects.create_user("ada", "ada@example.org", "her-password")
    Person.objects.filter(name="Ada").update(user=ada)
    Person.objects.filter(name="Ben").update(email="")
    return reverse("admin:scheduling_person_invitations", args=[building.pk])


def test_the_links_of_all_who_are_not_yet_in_are_downloaded_and_work(chair_client, url):
    context = chair_client.get(url).context
    assert [context[key] for key in ("signed_in", "waiting", "without_email")] == [1, 4, 1]
    content = chair_client.post(url, {"format": "csv"}).content
    rows = read_table(content, {"name": [], "link": []}).rows
    assert [row["name"] for row in rows] == ["Cy", "Di", "Eve", "Flo"]
    assert 'type="password"' in Client().get(urlsplit(rows[0]["link"]).path, follow=True).text


def test_all_who_are_not_yet_in_are_mailed(chair_client, url, settings):
    settings.MAIL_ENABLED = True
    assert "4 invitations are on" in chair_client.post(url, {"send": ""}, follow=True).text
    mailed = sorted(Letter.objects.values_list("to", flat=True))
    assert mailed == [f"{name}@example.org" for name in ("cy", "di", "eve", "flo")]


@pytest.mark.parametrize(
    ("enabled", "message", "mailed"),
    [(True, "1 person has no email", ["cy@example.org"]), (False, "No mail server is set up", [])],
)
def test_ticked_people_are_mailed(chair_client, url, staff, settings, enabled, message, mailed):
    settings.MAIL_ENABLED = enabled
    ticked = {"action": "invite", "_selected_action": [staff["Ben"].pk, staff["Cy"].pk]}
    assert message in chair_client.post("/admin/scheduling/person/", ticked, follow=True).text
    assert list(Letter.objects.values_list("to", flat=True)) == mailed


def test_one_link_is_copied_from_a_persons_page(new_page, sign_in, chair, staff, settings):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    sign_in(page, chair)
    page.goto(f"/admin/scheduling/person/{staff['Cy'].pk}/change/")
    page.get_by_role("link", name="Invite").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Show the link").click()
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied == page.get_by_label("Invitation link").input_value()
    assert copied.startswith(settings.SITE_URL)


def test_only_an_administrator_gets_a_link_to_a_used_account(chair_client, chair, url, staff):
    ada = staff["Ada"]
    page = reverse("admin:scheduling_person_invitation", args=[ada.building_id, ada.pk])
    assert chair_client.post(page).context["invitation"].link == ""
    chair.is_superuser = True
    chair.save()
    assert "/password/" in chair_client.post(page).context["invitation"].link
