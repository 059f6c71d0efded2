"""Planning with whole days, wishes, patterns, team days, carrying over and few changes."""

import datetime as dt

import pytest

import optimization
from scheduling.models import Rota, Team
from scheduling.planning import quality
from scheduling.planning.adjusting import Action, Adjustment, adjust
from scheduling.planning.checking import review
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.problem import PlanningError, pose
from scheduling.planning.weeks import Week
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person, make_policy, solve_draft

pytestmark = pytest.mark.django_db

HALVES = {"A": "Mon-Tue", "B": "Wed-Fri"}
WEEKS = {"patterns": {"A": "week 1", "B": "week 2"}, "cycle": 2}


def periods(rota):
    return {a.person.name: set(a.periods) for a in rota.allocations.select_related("person")}


def test_whole_days_are_given_on_the_days_that_people_wish_for(building):
    make_person(building, "Ada", "101", wanted=4, prefers="Tue; Thu")
    make_person(building, "Ben", "102", wanted=2, avoids="Mon-Thu")
    rota = solve_draft(make_policy(building, fewest_journeys=True))
    assert periods(rota) == {"Ada": {2, 3, 6, 7}, "Ben": {8, 9}}
    assert (rota.journeys, rota.journeys_bound, quality.saving_words(rota)) == (3, 3, "")


def test_people_keep_to_their_own_pattern_their_teams_or_any_one(building):
    lab = Team.objects.create(building=building, name="Lab", pattern="a")
    make_person(building, "Ada", "101", pattern="b")
    make_person(building, "Ben", "104", team=lab)
    make_person(building, "Cy", "201", pattern="Z")
    rota = solve_draft(make_policy(building, patterns=HALVES))
    late = set(range(4, 10))
    assert periods(rota) == {"Ada": late, "Ben": {0, 1, 2, 3}, "Cy": late}
    assert rota.warnings == ["The policy has no pattern “Z”, so the plan chooses one for Cy."]


@pytest.mark.parametrize(
    ("own", "had", "expected"),
    [("", [], range(10)), ("", [1], range(4)), ("B", [], range(4, 10)), ("B", [1], range(4))],
)
def test_a_further_period_must_keep_to_the_pattern(building, own, had, expected):
    ada = make_person(building, "Ada", "101", pattern=own)
    assert Week(make_policy(building, patterns=HALVES)).open_periods(ada, had) == set(expected)


@pytest.mark.parametrize(
    ("team", "rules", "expected"),
    [
        ({"meets_on": "Tue"}, {}, (2, {2, 3}, None)),
        ({"meets_on": "Tue", "together": 1, "at_least": 9}, {}, (1, {2, 3}, 2)),
        ({"at_least": 1}, {}, (1, set(), 1)),
        ({"meets_on": "Tue am"}, {"cycle": 2}, (2, {2, 12}, None)),
        ({"meets_on": "Tue am"}, WEEKS, (1, {2, 12}, None)),
        ({}, {"together": 3, **WEEKS}, (3, set(), None)),
    ],
)
def test_a_team_meets_on_its_days_in_each_week_that_it_is_in(building, team, rules, expected):
    lab = Team.objects.create(building=building, name="Lab", **team)
    for name, room in (("Ada", "101"), ("Ben", "102")):
        make_person(building, name, room, team=lab)
    (posed,) = pose(make_policy(building, **rules)).problem.teams
    assert (posed.together, posed.periods, posed.at_least) == expected


def test_whoever_had_less_wins_the_tie_and_a_newcomer_counts_as_usual(published, staff):
    newcomer = make_person(published.building, "Gus", "103")
    policy = make_policy(published.building, carry_over=True, days=["Mon"], periods=["9-17"])
    had = {person.name: person.had for person in pose_for_planning(policy).problem.people}
    assert had == {"Ada": 0.2, "Ben": 0.2, "Cy": 0.2, "Di": 0.1, "Eve": 0.1, "Flo": 0, "Gus": 0.1}

    newcomer.delete()
    published.allocations.filter(person=staff["Di"]).update(periods=[0, 1, 2, 3, 4])
    policy.days = ["Mon", "Tue", "Wed"]
    given = periods(solve_draft(policy))
    assert (len(given["Di"]), len(given["Eve"])) == (1, 2)


def test_solving_around_a_pin_changes_only_those_in_its_way(policy, staff):
    draft = solve_draft(policy)
    before = periods(draft)
    taken = min(before["Ben"])
    adjust(draft, staff["Ada"], Adjustment(Action.PIN, taken), insist=True)
    posed = pose_for_planning(policy, around=draft)
    after = periods(save_draft(posed, optimization.solve(posed.problem, time_limit=20)))
    assert after == before | {"Ada": before["Ada"] | {taken}, "Ben": before["Ben"] - {taken}}


@pytest.mark.parametrize(
    ("keep", "fresh", "kept"),
    [(True, None, 5), (False, None, 0), (False, False, 5), (True, True, 0)],
)
def test_the_caller_or_else_the_policy_asks_for_few_changes(published, keep, fresh, kept):
    policy = make_policy(published.building, keep_published=keep)
    assert len(pose_for_planning(policy, fresh=fresh).problem.previous) == kept


def test_leavers_and_inactive_people_are_not_planned_and_are_no_fault(draft, staff):
    people = draft.building.people
    people.filter(name="Ada").update(active=False)
    people.filter(name="Ben").update(ends_on=MONDAY - dt.timedelta(days=1))
    people.filter(name="Cy").update(starts_on=MONDAY + dt.timedelta(days=2))
    people.filter(name="Flo").update(starts_on=SUNDAY + dt.timedelta(days=1))
    posed = pose_for_planning(draft.policy, on=MONDAY, until=SUNDAY)
    assert [person.name for person in posed.people.values()] == ["Cy", "Di", "Eve"]
    assert (posed.left_out, review(draft).faults) == ({}, [])
    people.update(active=False)
    with pytest.raises(PlanningError, match="starts later or is not active"):
        pose_for_planning(draft.policy)


def test_a_draft_without_the_setting_says_what_whole_days_could_save(policy, staff):
    draft = make_draft(policy, {"Ada": [0, 2, 4], "Cy": [0, 1], "Di": [1, 3]})
    assert quality.saving_words(draft).startswith("Giving whole days could save up to 2 journeys")


@pytest.mark.parametrize(
    ("fields", "words", "more_time"),
    [
        ({"status": "optimal"}, "Proven best", False),
        ({"gap": 0.0002, "cut_short": True}, "Within 0.02% of the best possible", False),
        ({"gap": 0.0312, "cut_short": True}, "Within 3.2% of the best possible", True),
        ({"overlap": 1000, "overlap_bound": 999.89}, "Within 0.02% of the best possible", False),
        (
            {"unproven": "share", "overlap": 9, "overlap_bound": 9},
            "Keeps every rule; not proven best",
            False,
        ),
    ],
)
def test_a_rota_says_how_near_the_best_it_is(fields, words, more_time):
    rota = Rota(**{"status": "feasible"} | fields)
    assert (quality.proof_words(rota), quality.more_time_may_help(rota)) == (words, more_time)
