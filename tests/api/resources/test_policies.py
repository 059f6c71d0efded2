import tomllib

import pytest

from jobs.models import Job
from jobs.runner import run_now
from tests.api.callers import faults, refusal


def test_a_policy_needs_only_a_name_and_a_separation(api):
    body = {"building": "annex", "name": "Few", "separation": 6, "floor_limit": "50%"}
    policy = api.post("policies/", body).json()
    assert (policy["days"], policy["access"]) == (["Mon", "Tue", "Wed", "Thu", "Fri"], "fair")
    counts = api.read(f"policies/{policy['id']}/head-counts/")
    assert counts == {"building": None, "floors": {"1": 2, "2": 2}, "zones": {}}
    assert tomllib.loads(api.get(f"policies/{policy['id']}/file/").text)["separation"] == "6 m"


@pytest.mark.parametrize(
    "rule",
    [
        {"days": ["Someday"]},
        {"days": []},
        {"periods": ["08:00-12:00", "11:00-13:00"]},
        {"floor_limit": "a few"},
        {"separation": -1},
        {"separation": "nan"},
        {"cycle": 5},
    ],
    ids=str,
)
def test_a_rule_that_makes_no_sense_is_refused(api, policy, rule):
    assert list(faults(api.patch(f"policies/{policy.pk}/", rule))) == list(rule)


def test_planning_is_a_job_that_ends_in_a_draft(api, policy, staff):
    started = api.post(f"policies/{policy.pk}/plan/", {"time_limit": 20})
    assert (started.status_code, started.json()["state"]) == (202, "queued")
    run_now(Job.objects.get(kind="plan"))
    job = api.read(started["Location"])
    assert (job["finished"], job["building"], job["result"]["status"]) == (True, "annex", "optimal")
    assert api.read(f"rotas/{job['result']['rota']}/")["draft"] is True
    assert refusal(api.post(f"jobs/{job['id']}/cancel/")) == "This job has finished already."


def test_a_cancelled_job_stores_nothing(api, policy, staff):
    job = api.post(f"policies/{policy.pk}/plan/").json()
    assert api.post(f"jobs/{job['id']}/cancel/").json()["state"] == "cancelled"
    run_now(Job.objects.get(pk=job["id"]))
    assert api.rows("rotas/") == []
    assert [j["id"] for j in api.rows("jobs/", building="annex", state="cancelled")] == [job["id"]]


def test_values_are_stored_as_the_file_and_the_form_store_them(api):
    written = {"days": ["tuesday", "MON"], "periods": ["1-5pm", "9-12"], "visits": [" Restroom"]}
    body = {"building": "annex", "name": "Few", "separation": 6, "patterns": {"A": "week 2"}}
    policy = api.post("policies/", body | written).json()
    assert [policy[name] for name in (*written, "cycle", "fewest_journeys")] == [
        *(["Mon", "Tue"], ["09:00-12:00", "13:00-17:00"], ["restroom"], 2, False)
    ]
    assert list(faults(api.patch(f"policies/{policy['id']}/", {"cycle": 1}))) == ["patterns"]
