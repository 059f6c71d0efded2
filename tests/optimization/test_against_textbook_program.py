"""Problems too large to enumerate, with every kind of rule mixed in."""

import random
from dataclasses import replace

import pytest

from benchmarks import towers, week_cases
from benchmarks.textbook import textbook_program
from optimization import Access, Status, Team, check, solve


def mixed_week(seed, floors=1, offices=8, people=12):
    rng = random.Random(seed)
    length = rng.choice([2, 2, 3])
    tower = towers.tower(
        floors, offices, periods=3 * length, separation=rng.choice([0, 4]), seed=seed
    )
    week = week_cases.in_days(towers.tight(tower, seed), length)
    week = replace(week, limits=towers.capped(tower, 60).limits[: rng.randint(0, floors)])
    if rng.random() < 0.7:
        owners = tuple(p for p in week.people if rng.random() < 0.2)
        week = week_cases.pooled(week, people, rng.choice([1, 3]), seed=seed)
        week = replace(week, people=week.people + owners)
    if rng.random() < 0.5:
        week = week_cases.with_wishes(week, seed)
    if rng.random() < 0.4:
        week = week_cases.with_patterns(week)
    ids = [person.id for person in week.people]
    teams = tuple(
        Team(
            name=f"team {number}",
            people=frozenset(rng.sample(ids, 4)),
            periods=rng.choice([frozenset(), *week.days]),
            at_least=2,
        )
        for number in range(rng.choice([0, people // 10]))
    )
    return replace(
        week,
        people=tuple(replace(person, had=rng.choice([0, 0, 2])) for person in week.people),
        teams=teams,
        previous={i: rng.choice(week.days) for i in ids if seed % 3 == 0 and rng.random() < 0.5},
        access=rng.choice([Access.FAIR, Access.FAIR, Access.MOST]),
    )


def goals(week, plan):
    verdict = check(week, plan.periods, plan.routes, plan.seats)
    assert verdict.valid
    score = verdict.score
    first, later = (score.served, score.share) if week.access is Access.FAIR else (score.benefit, 0)
    return [round(value, 4) for value in (first, score.kept, later, score.wishes, -score.journeys)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_solver_and_a_textbook_program_prove_the_same_goals(seed):
    week = replace(mixed_week(seed, offices=6, people=10), segments={}, office_routes={})
    week = replace(week, people=tuple(replace(person, routes=()) for person in week.people))

    ours, theirs = solve(week, time_limit=600), textbook_program(week, 600)

    assert (ours.status, theirs.status) == (Status.OPTIMAL, Status.OPTIMAL)
    assert goals(week, ours) == goals(week, theirs)
