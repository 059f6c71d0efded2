"""Makes the pictures in docs/images, from a fresh demo and from the files in examples/.

.venv/bin/python -m scripts.screenshots
"""

import datetime as dt
import io
import re
import shutil
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image, ImageDraw, ImageOps
from playwright.sync_api import Browser, Locator, Page, ViewportSize, sync_playwright

from tests.fixtures.browser import CHROMIUM_FLAGS, CHROMIUM_NAMES
from tests.installation import ROOT, Installation

IMAGES, EXAMPLES = ROOT / "docs" / "images", ROOT / "examples"
DESK: ViewportSize = {"width": 1280, "height": 850}
PHONE: ViewportSize = {"width": 390, "height": 850}
GUTTER = 24
DEMO, SAMPLE = "/admin/building/1", "/admin/building/2"
#: Drafts of the demo, so that there is something to compare.
POLICIES = {
    "Far apart": 'separation = "12 m"',
    "Half full": 'separation = "6 m"\nfloor_limit = "50%"',
    "Longer ways": 'separation = "6 m"\nfloor_limit = "25%"\ndetour = "15 m"',
}


def prepare(installation: Installation, folder: Path) -> str:
    """Load both buildings. Returns what the demo prints, which has its passwords."""
    installation.run("migrate")
    accounts = installation.run("load_demo").stdout
    year, week, _day = (dt.datetime.now(dt.UTC) + dt.timedelta(weeks=1)).isocalendar()
    when = ("--week", f"{year}-W{week:02}", "--time-limit", 10)
    for name, rules in POLICIES.items():
        (policy := folder / f"{name}.toml").write_text(f"{rules}\nfewest_journeys = true\n")
        installation.run("plan", "demo", "--policy", policy, *when)
    installation.run("import_building", EXAMPLES / "plan.pdf", "--slug", "sample")
    installation.run("import_staff", EXAMPLES / "staff.xlsx", "--building", "sample")
    installation.run("plan", "sample", "--policy", EXAMPLES / "policy.toml", *when, "--publish")
    return accounts


def signed_in(browser: Browser, url: str, accounts: str, role: str, size: ViewportSize) -> Page:
    page = browser.new_page(base_url=url, viewport=size, locale="en-GB")
    page.goto("/login/")
    page.fill("[name=username]", f"demo-{role}")
    page.fill("[name=password]", re.findall(rf"demo-{role} +(\S+)", accounts)[0])
    with page.expect_navigation():
        page.keyboard.press("Enter")
    return page


def shot(page: Page, address: str = "", part: Locator | None = None) -> Image.Image:
    if address:
        page.goto(address)
    page.wait_for_load_state("networkidle")
    return Image.open(io.BytesIO((part or page).screenshot())).convert("RGB")


def save(name: str, *pictures: Image.Image, background: str = "#d5dcdf") -> None:
    """Side by side, and in few colours so that the file stays small."""
    width = sum(picture.width + GUTTER for picture in pictures) - GUTTER
    sheet, left = Image.new("RGB", (width, max(p.height for p in pictures)), background), 0
    for picture in pictures:
        sheet.paste(picture, (left, (sheet.height - picture.height) // 2))
        left += picture.width + GUTTER
    sheet.quantize(dither=Image.Dither.NONE).save(IMAGES / f"{name}.png", optimize=True)


def drawing(width: int) -> Image.Image:
    """The first page of the example plan, as its owner would see it."""
    page = pypdfium2.PdfDocument(EXAMPLES / "plan.pdf")[0]
    large = page.render(scale=2 * width / page.get_width()).to_pil().convert("RGB")
    return ImageOps.expand(large.reduce(2), 1, "#d5dcdf")


def arrow() -> Image.Image:
    large = Image.new("RGB", (160, 160), "white")
    outline = [(0, 66), (90, 66), (90, 30), (160, 80), (90, 130), (90, 94), (0, 94)]
    ImageDraw.Draw(large).polygon(outline, "#0b6e75")
    return large.reduce(4)


def shoot(browser: Browser, url: str, accounts: str) -> None:
    desk = signed_in(browser, url, accounts, "committee", DESK)
    phone = signed_in(browser, url, accounts, "staff", PHONE)
    save("rota", shot(desk, f"{DEMO}/"), shot(phone))
    save("explore", shot(desk, f"{DEMO}/explore/"))
    save("compare", shot(desk, f"{DEMO}/compare/"))
    desk.locator(".compare thead a").first.click()
    desk.locator("#picture").wait_for()
    save("draft", shot(desk))
    desk.goto(f"{DEMO}/floors/")
    desk.get_by_label("Find a room").select_option(index=14)
    desk.locator("#route:not(:empty)").wait_for()
    save("editor", shot(desk))

    staff = signed_in(browser, url, accounts, "staff", DESK)
    week = phone.locator("#week time").get_attribute("datetime")
    save("my-week", shot(staff), shot(phone, f"/buildings/demo/me/team/?week={week}"))

    admin = signed_in(browser, url, accounts, "admin", DESK)
    save("check", shot(admin, f"{SAMPLE}/check/"))
    building = shot(admin, f"{SAMPLE}/", admin.locator("#picture"))
    save("drawing-to-building", drawing(640), arrow(), building, background="white")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    chromium = next(filter(None, map(shutil.which, CHROMIUM_NAMES)))
    with (
        tempfile.TemporaryDirectory() as folder,
        Installation(Path(folder)) as installation,
        sync_playwright() as playwright,
    ):
        accounts = prepare(installation, Path(folder))
        url = installation.start("serve", "--port", 0, "--processes", 1, "--no-worker").url
        # Smoothing for a screen's sub-pixels gives coloured fringes in a picture.
        flags = [*CHROMIUM_FLAGS, "--disable-lcd-text"]
        shoot(playwright.chromium.launch(executable_path=chromium, args=flags), url, accounts)


if __name__ == "__main__":
    main()
