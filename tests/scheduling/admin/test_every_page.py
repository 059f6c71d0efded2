"""What holds for each of the committee's pages. A new page is found by its URL."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils.html import strip_tags
from playwright.sync_api import expect

from jobs.models import Job
from scheduling.admin import checks
from scheduling.models import Closure, Team
from scheduling.publishing.release import publish
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person

WCAG = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
    "preload": False,
}
PHONE = {"width": 360, "height": 740}


@pytest.fixture
def rows(building, staff, published):
    """By the names that URLs give their ids."""
    make_draft(published.policy, {"Ada": [0, 1, 2, 3]})
    building.people.create(name="Gus")
    return {
        "building": building,
        "person": staff["Ada"],
        "policy": published.policy,
        "rota": make_draft(published.policy, {"Ada": [0], "Di": [0, 1]}),
        "team": Team.objects.create(building=building, name="Lab"),
        "closure": Closure.objects.create(building=building, starts_on=SUNDAY, ends_on=SUNDAY),
        "job": Job.objects.create(
            kind="plan", title="Plan", scope=building.job_scope, state="failed"
        ),
    }


def pages(client, rows):
    """The address and the text of everything that answers with HTML."""
    addresses = ["/admin/", "/admin/password_change/", "/admin/buildings/building/add/"]
    for url in admin.site.get_urls() + admin.site.get_model_admin(type(rows["person"])).get_urls():
        names = url.pattern.regex.groupindex
        if "building" in names and set(names) <= set(rows):
            addresses.append(reverse(f"admin:{url.name}", kwargs={n: rows[n].pk for n in names}))
    addresses.append(
        reverse("admin:rota", args=[rows["building"].pk, rows["rota"].pk]) + "?floor=1"
    )
    for name in ("building", "person", "team", "policy", "rota", "closure"):
        base = f"/admin/{rows[name]._meta.app_label}/{name}/"
        addresses += [base, f"{base}{rows[name].pk}/change/"]
    addresses += [
        f"/admin/scheduling/policy/{rows['policy'].pk}/{p}/" for p in ("history", "delete")
    ]
    answers = {address: client.get(address) for address in addresses}
    found = {
        a: r.text
        for a, r in answers.items()
        if r.status_code == 200 and "text/html" in r["Content-Type"]
    }
    assert len(found) > 25
    return found


@pytest.mark.slow
def test_pages_keep_to_the_buildings_unit_and_to_a_fixed_number_of_queries(chair_client, rows):
    rows["building"].units = "ft"
    rows["building"].save(update_fields=["units"])

    def queries():
        counts = {}
        for address, html in pages(chair_client, rows).items():
            assert re.findall(r"\d\s?(?:m|metres?)\b", strip_tags(html)) == [], address
            with CaptureQueriesContext(connection) as captured:
                chair_client.get(address)
            counts[address] = len(captured)
        return counts

    few = queries()
    building, policy = rows["building"], rows["policy"]
    for number in range(6):
        team = Team.objects.create(building=building, name=f"Team {number}")
        make_person(building, f"P{number}", "203", team=team)
        building.people.create(name=f"Unseated {number}")
        Closure.objects.create(building=building, starts_on=SUNDAY, ends_on=SUNDAY)
    everyone = {"Ada": range(10), "Cy": range(10)} | {f"P{n}": [n] for n in range(6)}
    publish(make_draft(policy, everyone), MONDAY, SUNDAY)
    rows["rota"].delete()
    rows["rota"] = make_draft(policy, everyone)
    make_draft(policy, everyone)
    many = queries()
    grown = [(a, m, n) for (a, m), n in zip(many.items(), few.values(), strict=True) if m > n]
    assert grown == []


def test_no_page_has_a_serious_fault_of_accessibility_or_is_wider_than_a_phone(
    new_page, sign_in, chair, chair_client, rows
):
    page, axe, faults = new_page(viewport=PHONE), Axe(), []
    sign_in(page, chair)
    for number, address in enumerate(pages(chair_client, rows)):
        # Themes differ only in colours that all pages share, so the pages take turns.
        page.emulate_media(color_scheme="dark" if number % 2 else "light")
        page.goto(address)
        found = axe.run(page, options=WCAG).response["violations"]
        serious = (each for each in found if each["impact"] in ("serious", "critical"))
        faults += [(address, each["id"], each["nodes"][0]["html"]) for each in serious]
        if page.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
            faults.append((address, "wider than the screen"))
    assert not faults, "\n".join(map(str, faults))

    page.goto(reverse("admin:rota", args=[rows["building"].pk, rows["rota"].pk]))
    page.evaluate("window.stayed = true")
    page.get_by_role("link", name="Later").click()
    expect(page.locator("#picture h2")).to_have_text("Mon 13:00-17:00")
    expect(page.get_by_role("link", name="Later")).to_be_focused()
    page.get_by_role("link", name="Floor 2").click()
    expect(page.locator(".occupants")).to_have_text("201 Di")
    assert page.evaluate("window.stayed")
    page.get_by_role("button", name="Menu").click()
    page.get_by_role("link", name="Staff").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Staff")


def test_in_a_large_building_the_checks_follow_the_page(page, sign_in, chair, draft, monkeypatch):
    monkeypatch.setattr(checks, "MOST_CHECKED_AT_ONCE", 5)
    draft.policy.floor_limit = "1"
    draft.policy.save()
    sign_in(page, chair)
    first = page.goto(reverse("admin:rota", args=[draft.building_id, draft.pk]))
    assert "breaks a rule" not in first.text()
    expect(page.get_by_role("alert")).to_contain_text("This draft breaks a rule")
    expect(page.get_by_role("link", name="Publish…")).to_have_count(0)
    page.goto(reverse("admin:compare", args=[draft.building_id]))
    expect(page.get_by_text("Breaks a rule", exact=True)).to_be_visible()
