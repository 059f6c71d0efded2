import pytest
from django.urls import reverse

from buildings.models import Building
from scheduling.models import Closure, Person, Slot
from scheduling.periods.holiday_regions import holiday_regions
from scheduling.publishing.release import publish
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person, make_policy


def next_step(client, building):
    progress = client.get(reverse("admin:building_home", args=[building.pk])).context["progress"]
    return progress.next and progress.next.link.name


def test_the_home_page_leads_through_the_steps(chair_client, building):
    steps = [next_step(chair_client, building)]
    chair_client.post(reverse("admin:floor_plan_editor", args=[building.pk]))
    steps.append(next_step(chair_client, building))
    make_person(building, "Ada", "101")
    steps.append(next_step(chair_client, building))
    draft = make_draft(make_policy(building), {"Ada": [0]})
    steps.append(next_step(chair_client, building))
    publish(draft, MONDAY, SUNDAY)
    steps.append(next_step(chair_client, building))
    assert steps == ["check", "staff", "rules", "compare", None]


def test_whoever_adds_a_building_is_on_its_committee(chair_client, chair):
    fields = {"name": "Annex", "timezone": "America/Chicago", "units": "ft"}
    response = chair_client.post("/admin/buildings/building/add/", fields)
    added = Building.objects.get(slug="annex-2")
    assert response.url == reverse("admin:floor_plan_upload", args=[added.pk])
    assert (added.committee.get(), next_step(chair_client, added)) == (chair, "plan")


def test_deleting_a_building_leaves_no_history_of_its_staff(chair_client, published):
    address = reverse("admin:buildings_building_delete", args=[published.building_id])
    assert "Staff: 6" in chair_client.get(address).text
    chair_client.post(address, {"post": "yes"})
    assert not (Building.objects.exists() or Person.history.exists())


def test_a_new_member_gets_a_link_and_the_last_cannot_leave(
    chair_client, chair, building, settings
):
    settings.MAIL_ENABLED = False
    leave = reverse("admin:committee_remove", args=[building.pk, chair.pk])
    assert "needs one member" in chair_client.post(leave, follow=True).text
    page = chair_client.post(
        reverse("admin:committee", args=[building.pk]), {"email": "n@example.org"}
    )
    assert page.context["link"].startswith("http")
    chair_client.post(leave)
    assert building.committee.get().email == "n@example.org"
    assert building.history.first().history_user == chair


def test_a_closure_cancels_published_slots_and_says_so(chair_client, published):
    fields = {"building": published.building_id, "starts_on": MONDAY, "ends_on": MONDAY}
    fields["confirmed"] = ""
    page = chair_client.post("/admin/scheduling/closure/add/", fields, follow=True)
    assert "6 published slots are cancelled" in page.text
    assert (Closure.objects.count(), Slot.objects.confirmed().count()) == (1, 2)


@pytest.mark.parametrize(("code", "name"), [("DE-SN", "Germany: Sachsen"), ("NZ", "New Zealand")])
def test_regions_have_readable_names(code, name):
    assert holiday_regions()[code] == name
