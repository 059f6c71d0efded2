"""The guided check, with a real worker."""

import pytest
from playwright.sync_api import expect

from buildings import store
from buildings.floorplan import Report
from buildings.revisions.importing import Derived
from tests.buildings.geometry.plans import bare_tower, plan_of

pytestmark = pytest.mark.django_db(transaction=True)


def test_the_questions_are_answered_by_keyboard_or_on_the_map(
    page, sign_in, chair, building, worker
):
    Derived.from_plan(plan_of(*bare_tower()), Report()).save(building)
    sign_in(page, chair)
    page.goto(f"/admin/building/{building.pk}/check/")
    title = page.get_by_role("heading", level=1)

    def agree(question):
        expect(title).to_have_text(question)
        expect(page.get_by_role("button", name="That is right")).to_be_focused()
        page.keyboard.press("Enter")

    agree("Where is the entrance?")
    agree("Are these the stairs?")

    expect(title).to_have_text("Which rooms are restrooms?")
    expect(page.get_by_label("room's number")).to_be_focused()
    page.keyboard.type("999\n")
    expect(page.get_by_role("alert")).to_have_text("There is no room 999 that fits this question.")
    expect(page.get_by_label("room's number")).to_be_focused()
    page.keyboard.type("201\n")
    expect(page.get_by_role("checkbox", name="101 on floor 1, and the same")).to_be_checked()
    page.wait_for_load_state()
    page.get_by_label("Floor", exact=True).select_option("3")
    page.locator(".map:visible path", has_text="307").click()
    expect(page.get_by_role("checkbox", name="107 on floor 1")).to_be_focused()
    page.keyboard.press("Space")
    page.keyboard.press("Enter")

    expect(title).to_have_text("What may still be wrong")
    expect(page.get_by_role("link", name="Mend it")).to_have_count(1)
    page.get_by_role("button", name="Finish the check").press("Enter")
    expect(title).not_to_have_text("What may still be wrong")
    building.refresh_from_db()
    plan, network = store.load(building)
    assert building.checked_at
    assert sorted(s.room for s in plan.spaces if s.kind == "restroom") == ["101", "201", "301"]
    assert [each for each in (*network.segments, *network.entrances) if each.assumed] == []
