"""Days, wishes, carrying over, team days, patterns and pools, alone and together."""

import random
from dataclasses import replace

import pytest

from optimization import Status, check, solve
from tests.optimization import every_plan
from tests.optimization.every_plan import FEATURES, divisions, random_problem, rank


def assert_best(problem):
    best, ways = every_plan.best_rank(problem), divisions(problem)

    plan = solve(problem)

    if best is None:
        assert plan.status is Status.INFEASIBLE
        assert plan.reasons and all(
            each.text and each.mend and each.people for each in plan.reasons
        )
        return
    assert (plan.status, plan.gap, plan.unproven) == (Status.OPTIMAL, 0, "")
    assert every_plan.week_is_valid(problem, plan.seats, ways)
    assert rank(problem, plan.seats, plan.routes, ways) == best
    assert not problem.patterns or plan.patterns in ways
    if problem.days and problem.fewest_journeys:
        assert plan.journeys_bound == plan.journeys
    elif problem.days:
        assert (
            plan.journeys_bound <= -every_plan.best_rank(replace(problem, fewest_journeys=True))[-3]
        )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("feature", FEATURES)
def test_each_rule_or_goal_alone_gives_the_best_of_all_plans(feature, seed):
    assert_best(random_problem(seed, [feature]))


@pytest.mark.parametrize("seed", [*range(100, 160), 3093])
def test_any_mix_gives_the_best_of_all_plans(seed):
    assert_best(random_problem(seed))


@pytest.mark.parametrize("seed", range(200, 225))
def test_pools_too_large_for_one_model_still_get_true_bounds(seed, monkeypatch):
    monkeypatch.setattr("optimization.search.goals.SMALL_SEATING", -1)
    problem = random_problem(seed, ["pools", *random.Random(seed).sample(list(FEATURES), 3)])
    if (best := every_plan.best_rank(problem)) is None:
        assert solve(problem).status is Status.INFEASIBLE
        return
    if seed % 2:
        monkeypatch.setattr("optimization.search.sweeps.PIECE_SLOTS", 2 * problem.periods)
        monkeypatch.setattr("optimization.search.overlap.FREE_SLOTS", 2 * problem.periods)
        monkeypatch.setattr("optimization.search.goals.LARGE_SEATING", -1)

    plan = solve(problem)

    assert plan.overlap_bound <= -best[-1] + 1e-6
    found = rank(problem, plan.seats, plan.routes, divisions(problem))
    assert found == best if plan.status is Status.OPTIMAL else found <= best


@pytest.mark.slow
def test_the_checker_agrees_with_the_definitions_on_arbitrary_plans():
    valid = 0
    for seed in range(1200):
        rng, problem = random.Random(seed), random_problem(seed)
        seats = [
            {
                p.id: rng.choice([*every_plan.desks_of(problem, p) * 9, p.office or "d0"])
                for p in problem.people
                if rng.random() < 0.3
            }
            for _ in range(problem.periods)
        ]

        verdict = check(problem, [list(each) for each in seats], None, seats)

        scores = every_plan.scores(problem, seats, {})
        assert {goal: getattr(verdict.score, goal) for goal in scores} == pytest.approx(scores)
        assert verdict.valid == (
            every_plan.week_is_valid(problem, seats, divisions(problem))
            and all(
                every_plan.period_is_valid(problem, t, each, {}) for t, each in enumerate(seats)
            )
        )
        valid += verdict.valid
    assert valid > 50
