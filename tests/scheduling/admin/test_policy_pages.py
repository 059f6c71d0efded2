import pytest
from django.urls import reverse

from buildings.admin.job_page import job_url
from jobs.models import Job
from jobs.runner import run_now
from scheduling.models import Policy
from scheduling.tasks.planning import start_planning

ADD = "/admin/scheduling/policy/add/"


def submit(client, **changes):
    form = client.get(ADD).context["adminform"].form
    values = {field.name: field.value() for field in form}
    data = {name: value for name, value in values.items() if value not in (None, False)}
    return client.post(ADD, data | {"together": 0} | changes)


def test_a_separation_is_all_that_must_be_typed(chair_client, building):
    building.units = "ft"
    building.save()
    assert submit(chair_client, separation="20").status_code == 302
    policy = Policy.objects.get()
    assert policy.separation == pytest.approx(6.096)
    assert (policy.visits, policy.timetable) == (["restroom", "entrance"], Policy().timetable)


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("separation", "far", "is not a length"),
        ("periods", "8-13, 12-17", "overlap"),
        ("floor_limit", "150%", "is not a limit"),
    ],
)
def test_a_bad_value_is_named_at_its_field(chair_client, field, text, message):
    page = submit(chair_client, **{"separation": "6 m", field: text})
    assert message in page.context["adminform"].form.errors[field][0]
    assert not Policy.objects.exists()


def test_a_percentage_is_shown_as_head_counts(chair_client, building):
    address = reverse("admin:head_counts", args=[building.pk])
    words = chair_client.get(address, {"floor_limit": "60%", "building_limit": "3"}).json()
    assert words["floor_limit"] == "That is 2 of 4 desks (floor 1), 2 of 4 desks (floor 2)."
    assert words["building_limit"] == ""


def test_save_and_plan_leads_through_a_job_to_the_draft(chair_client, chair, staff):
    job_page = submit(chair_client, separation="7 m", _plan="").url
    assert "Cancel" in chair_client.get(job_page).text
    run_now(Job.objects.get(kind="plan"))
    page = chair_client.get(job_page, follow=True)
    assert "Proven best" in page.text
    assert page.context["rota"].history.get().history_user == chair


def test_when_nothing_fits_the_reasons_link_to_their_mends(chair_client, building, staff):
    building.people.filter(name__in=["Ada", "Ben"]).update(minimum=6)
    job_page = submit(chair_client, separation="7 m", _plan="").url
    run_now(Job.objects.get(kind="plan"))
    text = chair_client.get(job_page).text
    assert "within 7 m of each other" in text
    assert reverse("admin:scheduling_person_change", args=[staff["Ada"].pk]) in text
    assert reverse("admin:scheduling_policy_change", args=[Policy.objects.get().pk]) in text
    assert not building.rotas.exists()


def test_a_cancelled_job_leaves_no_draft(chair_client, building):
    job_page = submit(chair_client, separation="7 m", _plan="").url
    assert "was cancelled" in chair_client.post(job_page, follow=True).text
    assert not building.rotas.exists()


def test_who_changed_a_policy_is_on_record(chair_client):
    submit(chair_client, separation="6 m")
    policy = Policy.objects.get()
    assert policy.history.get().history_user.username == "chair"
    policy.floor_limit = "30%"
    policy.save()
    page = chair_client.get(reverse("admin:scheduling_policy_history", args=[policy.pk]))
    assert "– → 30%" in page.text


def test_saving_again_does_not_round_a_length(chair_client):
    submit(chair_client, separation="20 ft")
    address = reverse("admin:scheduling_policy_change", args=[Policy.objects.get().pk])
    shown = {
        field.name: field.value() for field in chair_client.get(address).context["adminform"].form
    }
    data = {name: value for name, value in shown.items() if value not in (None, False)}
    chair_client.post(address, data | {"together": 0, "name": "Renamed"})
    assert shown["separation"] == "6.1 m"
    assert Policy.objects.values_list("name", "separation").get() == ("Renamed", 20 * 0.3048)


def test_too_little_time_says_so_and_leaves_the_published_rota(chair_client, published):
    published.building.people.update(minimum=1)
    job = start_planning(published.policy, user=None, time_limit=1e-9)
    run_now(job)
    job.refresh_from_db()
    text = chair_client.get(job_url(published.building, job)).text
    assert job.result["status"] == "timeout"
    assert ("Time ran out" in text, "No rota can keep" in text) == (True, False)
    assert list(published.building.rotas.all()) == [published]
    assert published.building.slots.confirmed().count() == 8


def test_a_new_policy_gives_whole_days_and_lengthens_its_cycle_for_its_patterns(chair_client):
    submit(chair_client, separation="6 m", patterns="A: week 1\r\nB: week 2")
    policy = Policy.objects.get()
    assert (policy.fewest_journeys, policy.cautious_doors, policy.desk_separation) == (
        True,
        False,
        0,
    )
    assert (policy.patterns, policy.cycle) == ({"A": "week 1", "B": "week 2"}, 2)


def test_a_new_policy_is_cautious_where_doors_are_guessed(chair_client, building):
    building.floors.first().doors.update(derived=True)
    submit(chair_client, separation="6 m")
    assert Policy.objects.get().cautious_doors


@pytest.mark.parametrize(("button", "fresh"), [({}, False), ({"_plan": "fresh"}, True)])
def test_a_published_rota_is_kept_to_unless_a_fresh_start_is_asked_for(
    chair_client, published, button, fresh
):
    address = reverse("admin:policies", args=[published.building_id])
    assert "Start afresh" in chair_client.get(address).text
    chair_client.post(address, {"policy": published.policy_id, "time_limit": 10, **button})
    assert Job.objects.get(kind="plan").arguments["fresh"] is fresh
