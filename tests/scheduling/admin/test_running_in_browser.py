"""Closing a stair, and choosing a desk on the map, as people do it."""

from playwright.sync_api import expect

from scheduling.publishing.release import publish
from tests.fixtures.annex import MONDAY, SUNDAY, make_building, make_person, make_policy
from tests.fixtures.open_plan import make_sharers, open_plan, seated
from tests.fixtures.staff_side import account_of, slot_of


def test_a_stair_is_closed_after_a_preview_and_a_desk_is_claimed_on_the_map(
    page, sign_in, live_server
):
    building = make_building(plan=open_plan(), holiday_region="GB")
    di = make_person(building, "Di", "201")
    first, second = make_sharers(building, 2, "1")
    second.email = "second@example.org"
    building.committee.add(account_of(second))
    policy = make_policy(building, separation=0, desk_separation=2.5)
    publish(seated(policy, {0: {first: "A1", di: "201"}}), MONDAY, SUNDAY)
    sign_in(page, second.user)

    page.goto(f"{live_server.url}/admin/scheduling/closure/add/")
    page.get_by_label("First day").fill(str(MONDAY))
    page.get_by_label("Last day").fill(str(MONDAY))
    page.get_by_label("stair 1S").check()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Closing stair 1S: 12 January 2037.")).to_be_visible()
    assert "stair" in slot_of(di).placement.route_words
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("1 slot gets another place, route or time.")).to_be_visible()
    assert "lift" in slot_of(di).placement.route_words

    page.goto(f"{live_server.url}/buildings/annex/me/free/")
    page.get_by_role("link", name="Choose a desk").first.click()
    page.locator(".desk.marked", has_text="B3").click()
    expect(page.get_by_role("radio", name="B3")).to_be_checked()
    page.get_by_role("button", name="Claim").click()
    expect(page.get_by_role("status")).to_contain_text("The slot is yours.")
    assert slot_of(second).placement.desk_name == "B3"
