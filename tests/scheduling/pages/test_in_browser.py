"""Every staff task by keyboard on a phone without JavaScript, and axe on every page."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from scheduling.accounts.invitations import links_to_copy
from scheduling.accounts.matching import account_for
from scheduling.mail.links import Purpose, password_path
from scheduling.models import Closure, Leave, Person
from scheduling.publishing.days_off import close
from scheduling.trading.swaps import offer
from tests.fixtures.annex import MONDAY, SUNDAY
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, account_of, names_in, slot_of

PHONE = {"width": 320, "height": 640}
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
MOST_TAB_STOPS = 60


def tab_to(page, role, name, nth=0):
    """Only by role and name, as a screen reader finds things, and only with the Tab key."""
    target = page.get_by_role(role, name=name).nth(nth).and_(page.locator(":focus"))
    for _stop in range(MOST_TAB_STOPS):
        if target.count():
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"The keyboard does not reach the {role} {name!r} on {page.url}")


def press(page, role, name, nth=0):
    tab_to(page, role, name, nth)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def enter(page, name, text, role="textbox"):
    tab_to(page, role, name)
    page.keyboard.insert_text(text)


def test_every_task_works_by_keyboard_without_scripts_or_the_map(
    new_page, building, staff, published, chair, settings, live_server
):
    settings.SITE_URL = live_server.url
    options = {"viewport": PHONE, "java_script_enabled": False, "timezone_id": "Asia/Tokyo"}
    ada, ben = pages = new_page(**options), new_page(**options)
    invitations = links_to_copy(building, [staff["Ada"], staff["Ben"]], by=chair)
    for page, invitation in zip(pages, invitations, strict=True):
        page.goto(invitation.link)
        enter(page, "New password", "a long enough phrase")
        enter(page, "confirmation", "a long enough phrase")
        press(page, "button", "Save and sign in")
    expect(ada.locator(".next")).to_contain_text("Monday 12 January, 08:00–12:00")
    expect(ada.locator(".next")).to_contain_text("West entrance; restroom 105")

    press(ada, "link", "Swap")
    press(ada, "link", "Monday 12 January, 13:00–17:00")
    press(ada, "button", "Offer")
    ben.reload()
    press(ben, "button", "Accept")
    assert names_in(building) == ["Ben", "Cy", "Di"]

    press(ada, "link", "Give up", nth=1)
    press(ada, "button", "Give it up")
    press(ben, "link", "Find a free period")
    press(ben, "button", "Claim")
    assert names_in(building, TUESDAY) == ["Ben"]

    press(ada, "link", "Preferences")
    tab_to(ada, "checkbox", "Would like: Tuesday 08:00-12:00")
    ada.keyboard.press("Space")
    tab_to(ada, "checkbox", "Cannot attend: Friday 13:00-17:00")
    ada.keyboard.press("Space")
    enter(ada, "Periods that I want", "3", role="spinbutton")
    press(ada, "button", "Save")
    saved = Person.objects.values_list("prefers", "unavailable", "wanted").get(name="Ada")
    assert saved == ("Tue 08:00-12:00", "Fri 13:00-17:00", 3)

    press(ada, "link", "record leave")
    ada.get_by_label("First day").fill(str(MONDAY))
    ada.get_by_label("Last day").fill(str(SUNDAY))
    press(ada, "button", "Record leave")
    expect(ada.get_by_text("It frees 1 slot.")).to_be_visible()
    press(ada, "button", "Record leave")
    expect(ada.get_by_role("status")).to_contain_text("1 slot is cancelled.")
    press(ada, "button", "Remove")
    expect(ada.get_by_role("heading", name="Remove this leave?")).to_be_visible()
    press(ada, "button", "Remove")
    expect(ada.get_by_role("status")).to_contain_text("You have 1 slot back.")

    press(ben, "link", "Add to my calendar")
    press(ben, "button", "Get an address")
    address = ben.get_by_role("textbox", name="Floor 1").input_value()
    assert ben.request.get(address).text().startswith("BEGIN:VCALENDAR")
    press(ben, "button", "Sign out")
    enter(ben, "Email", "BEN@example.org")
    enter(ben, "Password", "a long enough phrase")
    press(ben, "button", "Sign in")
    expect(ben).to_have_title("My week · Annex · Wideberth")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_page_passes_axe_and_fits_a_phone(
    new_page, sign_in, building, staff, published, sent_mail, scheme
):
    ada = staff["Ada"]
    slot = slot_of(ada)
    offer(slot, slot_of(staff["Ben"], part=1))
    offer(slot_of(staff["Ben"], part=1), slot)
    Leave.objects.create(person=ada, starts_on=SUNDAY, ends_on=SUNDAY)
    close(Closure(building=building, starts_on=WEDNESDAY, ends_on=WEDNESDAY))
    newcomer = account_for("new@example.org", building)
    building.people.update(team=building.teams.create(name="Lab"))
    ada.refresh_from_db()
    inside = ["colleagues/?q=a", "", "?floor=1", "?week=2027-W02", "2037-01-12/0/", "feeds/"]
    own = ["", "team/", "free/", "preferences/", "leave/", "messages/"]
    trades = ["give-up/", "swap/", "swap/2037-01-12/1/"]
    addresses = [
        *(f"/buildings/annex/{path}" for path in inside),
        *(f"/buildings/annex/me/{path}" for path in own),
        *(f"/buildings/annex/me/slots/{slot.pk}/{path}" for path in trades),
        *("/buildings/", "/login/", "/password/", "/password/forgotten/", "/password/MQ/old/"),
        password_path(newcomer, Purpose.INVITATION),
    ]
    page, axe, faults = new_page(viewport=PHONE, color_scheme=scheme), Axe(), []
    sign_in(page, account_of(ada))
    # Only colours differ in the dark.
    rules = {"type": "tag", "values": WCAG_22_AA} if scheme == "light" else ["color-contrast"]

    def inspect():
        result = axe.run(page, options={"runOnly": rules, "resultTypes": ["violations"]})
        for violation in result.response["violations"]:
            faults.append((page.url, violation["id"], violation["nodes"][0]["html"]))
        if page.evaluate("document.documentElement.scrollWidth") > PHONE["width"]:
            faults.append((page.url, "wider than the screen"))

    for address in addresses:
        assert page.goto(address).ok
        inspect()
    page.get_by_label("New password", exact=True).fill("short")
    page.get_by_label("confirmation").fill("short")
    press(page, "button", "Save and sign in")
    expect(page.get_by_text("This password is too short")).to_be_visible()
    inspect()
    assert faults == []
