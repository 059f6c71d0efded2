import csv
import datetime as dt
import io
from xml.etree import ElementTree

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models import Rota, Slot
from scheduling.models.weights import Weights
from scheduling.planning.comparing import MORE_IS_BETTER
from scheduling.publishing.release import publish
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person

DATES = {"first": MONDAY, "last": SUNDAY}


def url(name, rota, *more):
    return reverse(f"admin:{name}", args=[rota.building_id, rota.pk, *more])


def test_the_week_shows_head_counts_and_the_chosen_floor(chair_client, draft):
    page = chair_client.get(url("rota", draft), {"period": 1, "floor": "1"})
    picture = page.context["picture"]
    assert [moment.fullness.people for moment in picture.moments] == [3, 3, 1, 1, *[0] * 6]
    assert [(each.name, each.room) for each in picture.here] == [("Ben", "102"), ("Cy", "104")]


def test_a_floor_plan_downloads_as_svg(chair_client, draft):
    response = chair_client.get(url("rota", draft), {"svg": 1})
    svg = ElementTree.fromstring(response.content)
    assert response["Content-Type"] == "image/svg+xml"
    assert len(svg.findall(".//*[@class='marked']")) == 2


def test_people_says_who_wanted_more_and_why(chair_client, policy, staff):
    policy.days = ["Mon"]
    policy.save()
    policy.building.people.exclude(name="Flo").update(wanted=0)
    policy.building.people.filter(name__in=["Ada", "Ben"]).update(wanted=2)
    draft = make_draft(policy, {"Ada": [0, 1]})
    (row,) = chair_client.get(url("rota_people", draft), {"short": "on"}).context["rows"]
    # Flo has none either, but named no number.
    assert (row["allocation"].person, row["briefly"]) == (staff["Ben"], "Neighbours are in")
    assert "101" in row["why"].text


def test_a_refused_adjustment_offers_to_insist(chair_client, draft, staff):
    address, change = url("rota_adjust", draft, staff["Ben"].pk), {"action": "add", "period": 0}
    assert "Do it anyway" in chair_client.post(address, change).text
    page = chair_client.post(address, change | {"insist": ""}, follow=True)
    assert "cannot be published" in page.text


def test_downloads_keep_a_name_like_a_formula_as_text(chair_client, published, staff):
    published.building.people.filter(name="Ada").update(name="=1+1")
    sheet = openpyxl.load_workbook(
        io.BytesIO(chair_client.get(url("rota_file", published, "xlsx")).content)
    ).active
    assert [cell.value for cell in sheet[2]][:4] == [1, "Mon", "08:00-12:00", "=1+1"]
    assert sheet["D2"].data_type == "s"
    text = chair_client.get(url("slots_file", published, "csv")).content.decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))
    assert (len(rows), rows[1][:6]) == (9, ["2037-01-12", "08:00", "12:00", "", "", "'=1+1"])


def test_sheets_leave_off_hidden_names(chair_client, draft):
    draft.building.people.filter(name="Eve").update(hide_name=True)
    text = chair_client.get(url("rota_sheets", draft)).text
    assert ("<span>Di</span>" in text, "<span>Eve</span>" in text) == (True, False)


def test_the_preview_says_whose_slots_change_and_changes_nothing(chair_client, published, staff):
    periods = {"Ada": [0, 4], "Ben": [1, 3], "Cy": [0, 1], "Di": [0], "Eve": [1]}
    page = chair_client.get(url("rota_publish", make_draft(published.policy, periods)), DATES)
    assert page.context["people"] == [(staff["Ada"], (1, 0, 1), False)]
    assert Slot.objects.count() == 8


def test_publishing_is_refused_when_another_came_after_the_preview(chair_client, draft):
    publish(make_draft(draft.policy, {"Flo": [0]}), MONDAY, SUNDAY)
    page = chair_client.post(url("rota_publish", draft), DATES | {"after_version": 0})
    assert "Someone else has just published" in page.text
    chair_client.post(url("rota_publish", draft), DATES | {"after_version": 1})
    assert Rota.objects.get(pk=draft.pk).version == 2


def test_a_draft_that_now_breaks_a_rule_is_refused(chair_client, draft):
    draft.policy.floor_limit = "1"
    draft.policy.save()
    page = chair_client.post(url("rota_publish", draft), DATES)
    assert "The limit for floor 1 is 1 person, not 2." in page.text
    assert not Slot.objects.exists()


def test_days_that_are_over_cannot_be_published(chair_client, draft):
    past = draft.building.today() - dt.timedelta(days=1)
    page = chair_client.post(url("rota_publish", draft), {"first": past, "last": past})
    assert "That day is over" in page.text
    assert not Slot.objects.exists()


def test_an_earlier_version_can_be_restored(chair_client, published):
    before = set(Slot.objects.confirmed().values_list("pk", flat=True))
    publish(make_draft(published.policy, {"Flo": [0]}), MONDAY, SUNDAY)
    chair_client.post(url("rota", published))
    chair_client.post(url("rota_publish", Rota.objects.drafts().get()), DATES)
    assert set(Slot.objects.confirmed().values_list("pk", flat=True)) == before


def test_only_a_draft_can_be_deleted(chair_client, published):
    draft = make_draft(published.policy, {})
    for rota in (published, draft):
        chair_client.post(reverse("admin:scheduling_rota_delete", args=[rota.pk]), {"post": "yes"})
    assert list(Rota.objects.all()) == [published]


def test_weights_are_kept(chair_client, draft):
    address = reverse("admin:compare", args=[draft.building_id])
    chair_client.post(address, dict.fromkeys(MORE_IS_BETTER, 1) | {"peak": 9})
    assert Weights.of(draft.building).peak == 9


@pytest.mark.parametrize(
    "name", ["rota", "rota_people", "rota_sheets", "rota_publish", "compare", "versions", "index"]
)
def test_more_people_and_drafts_cost_no_more_queries(chair_client, draft, name):
    def queries(rota):
        arguments = [rota.building_id, rota.pk][: 2 if "rota" in name else name != "index"]
        address = reverse(f"admin:{name}", args=arguments)
        chair_client.get(address)
        with CaptureQueriesContext(connection) as captured:
            assert chair_client.get(address).status_code == 200
        return len(captured)

    few = queries(draft)
    for number in range(8):
        make_person(draft.building, f"P{number}", "203")
    assert queries(make_draft(draft.policy, {f"P{n}": [n] for n in range(8)})) == few


def test_a_tiny_gap_is_rounded_up(chair_client, draft):
    Rota.objects.update(status="feasible", overlap=100_000, overlap_bound=99_999)
    assert "Within 0.01%" in chair_client.get(url("rota", draft)).text
