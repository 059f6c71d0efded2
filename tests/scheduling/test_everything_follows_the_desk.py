"""Someone who shares desks is told the right one for each day, wherever they look."""

import io
import json
import re

import pytest
from django.core.management import call_command
from django.urls import reverse

from scheduling.models import Feed
from scheduling.publishing.release import publish
from tests.api.callers import caller
from tests.fixtures.annex import MONDAY, SUNDAY, make_building, make_policy
from tests.fixtures.open_plan import make_sharers, open_plan, seated
from tests.fixtures.staff_side import TUESDAY, client_of, utc


@pytest.fixture
def building(db):
    return make_building(plan=open_plan())


@pytest.fixture
def ada(building):
    return make_sharers(building, 1, "any", email="ada@example.org")[0]


@pytest.fixture
def her_client(ada, set_clock):
    set_clock(utc(2037, 1, 12, 5))
    return client_of(ada)


@pytest.fixture
def rota(building, ada, her_client, sent_mail):
    """She is at A1 downstairs on Monday, and at C2 upstairs on Tuesday morning."""
    draft = seated(make_policy(building), {0: {ada: "A1"}, 1: {ada: "A1"}, 2: {ada: "C2"}})
    publish(draft, MONDAY, SUNDAY)
    return draft


def test_in_her_pages_feed_and_mail(rota, ada, her_client, sent_mail):
    feed = Feed.objects.create(user=ada.user, building=rota.building)
    (mail,) = sent_mail()
    for text in (
        her_client.get("/", follow=True).text,
        her_client.get(reverse("feed", args=[feed.secret])).text,
        mail.body,
    ):
        assert ("Desk A1" in text, "Desk C2" in text) == (True, True)
    period = her_client.get(reverse("period", args=["annex", TUESDAY, 0]), {"floor": "2"}).text
    assert "<title>C2: " in period


def test_in_the_committees_pages_and_tables(rota, chair_client):
    def get(page, *more, **query):
        return chair_client.get(
            reverse(f"admin:{page}", args=[rota.building_id, rota.pk, *more]), query
        ).text

    for table in ("rota_file", "slots_file"):
        rows = [line.split(",") for line in get(table, "csv").splitlines()]
        assert [row[-1] for row in rows] == ["desk", "A1", "A1", "C2"]
    assert "<title>C2: " in get("rota", period=2, floor="2")
    assert re.findall(r'<th scope="row">(\w+)', get("rota_sheets")) == ["A1", "C2"]
    assert "A1, C2" in get("rota_people")


def test_in_the_api(rota, chair):
    api = caller(chair)
    slots = api.rows("slots/", building="annex")
    assert [(s["floor"], s["room"], s["desk_name"]) for s in slots] == [
        *[("1", "110", "A1")] * 2,
        ("2", "210", "C2"),
    ]
    drawing = api.get(f"rotas/{rota.pk}/drawing/", {"floor": "2", "period": 2}).text
    assert "<title>C2: " in drawing


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--publish"]])
def test_in_the_plan_command(building, tmp_path, options):
    make_sharers(building, 4, "Sales", wanted=2)
    policy, out = tmp_path / "rules.toml", io.StringIO()
    policy.write_text(
        'separation = 0\ndesk_separation = "2 m"\nfewest_journeys = true\ndays = "Mon-Tue"'
    )
    call_command(
        "plan",
        "annex",
        "--policy",
        policy,
        "--week",
        "2037-W03",
        "--json",
        *options,
        stdout=out,
        stderr=io.StringIO(),
    )
    result = json.loads(out.getvalue())
    assert result["journeys"] == 4
    assert [
        sorted((p["office"], p["desk"]) for p in period["people"]) for period in result["periods"]
    ] == [[("110", "A1"), ("110", "A3")]] * 4
