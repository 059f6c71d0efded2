import io
import json

import pytest
from django.core.management import CommandError, call_command

from scheduling.models import Slot
from tests.fixtures.staff_side import utc


@pytest.fixture
def run(tmp_path):
    def call(command, *arguments, rules='separation = "7 m"\ndays = ["Mon"]'):
        (tmp_path / "policy.toml").write_text(rules)
        out = io.StringIO()
        policy = ["--policy", tmp_path / "policy.toml"]
        call_command(command, *arguments, *policy, stdout=out, stderr=io.StringIO())
        return json.loads(out.getvalue())

    return call


def test_plan_publishes_dated_periods_with_the_ids_of_the_exported_problem(run, building, staff):
    result = run("plan", "annex", "--week", "2027-W02", "--weeks", "2", "--publish", "--json")
    assert (result["status"], result["published"]) == ("optimal", True)
    assert [period["start"] for period in result["periods"]] == [
        f"2027-01-{day}T{hour}:00:00+01:00" for day in (11, 18) for hour in ("08", "13")
    ]
    people = [person for period in result["periods"] for person in period["people"]]
    assert len(people) == Slot.objects.confirmed().count() == 16
    problem = run("export_problem", "annex")
    assert {(p["id"], p["office"]) for p in people} == {
        (p["id"], p["office"]) for p in problem["people"]
    }


def test_planning_again_keeps_the_cycle_and_the_past_unless_it_is_to_be_rewritten(
    run, building, staff, set_clock
):
    rules = 'separation = "7 m"\ndays = ["Mon"]\nperiods = ["09:00-17:00"]\ncycle = 2\n'

    def plan(week, *flags, rules):
        return run("plan", "annex", "--week", week, "--publish", "--json", *flags, rules=rules)

    before = plan("2027-W02", "--weeks=3", rules=rules)["periods"]
    assert plan("2027-W03", rules=rules + "keep_published = true")["periods"] == before[1:]
    set_clock(utc(2027, 2, 1))
    assert plan("2027-W02", rules=rules + 'building_limit = "1"')["periods"] == before[:2]
    after = plan("2027-W02", "--rewrite-past", rules=rules + 'building_limit = "1"')["periods"]
    assert [len(period["people"]) for period in after] == [1, 1]


def test_without_publish_it_is_a_draft_and_the_policy_is_kept_once(run, building):
    for _ in range(2):
        result = run("plan", "annex", "--week", "2027-W02", "--json")
    assert (result["published"], [len(p["people"]) for p in result["periods"]]) == (False, [4, 4])
    assert (building.rotas.drafts().count(), building.policies.count()) == (2, 1)
    assert not Slot.objects.exists()


def test_no_plan_exits_with_3_and_leaves_the_published_rota(run, published, staff):
    published.building.people.filter(name__in=["Ada", "Ben"]).update(minimum=2)
    with pytest.raises(CommandError, match="101 and 102") as error:
        run("plan", "annex", "--week", "2037-W03", "--publish")
    assert error.value.returncode == 3
    assert list(published.building.rotas.all()) == [published]
    assert Slot.objects.confirmed().count() == 8


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["annex", "--week", "2025-W53"], "2025 has weeks 1 to 52"),
        (["annex", "--week", "2027-W02", "--weeks", "0"], "--weeks must be from 1 to 53"),
        (["attic", "--week", "2027-W02"], "no building “attic”. The buildings are: annex"),
    ],
)
def test_bad_input_exits_with_1(run, building, arguments, message):
    with pytest.raises(CommandError, match=message) as error:
        run("plan", *arguments)
    assert error.value.returncode == 1


def test_export_problem_for_one_floor(run, building):
    problem = run("export_problem", "annex", "--floor", "2")
    assert [person["office"] for person in problem["people"]] == ["201", "202", "203", "204"]


def test_too_little_time_says_so_and_leaves_the_published_rota(run, published):
    published.building.people.update(minimum=1)
    with pytest.raises(CommandError, match=r"^Time ran out before a plan was found") as error:
        run("plan", "annex", "--week", "2037-W03", "--publish", "--time-limit", "1e-9")
    assert error.value.returncode == 3
    assert list(published.building.rotas.all()) == [published]
    assert Slot.objects.confirmed().count() == 8
