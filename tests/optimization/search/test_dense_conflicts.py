from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks import week_cases
from optimization import Rule, check
from optimization.compiling import cohorts_and_routes, compile_problem, seats_in
from optimization.search.greedy import first_plan
from optimization.search.repacking import is_dense, meet_minimums, repack
from optimization.watch import Watch
from tests.optimization import every_plan
from tests.optimization.small import person, problem


def test_the_tabu_search_finds_all_eleven_offices_of_keller4():
    keller, watch = week_cases.keller(), Watch(600)
    instance = compile_problem(keller)
    start = first_plan(instance, watch)

    plan = repack(
        instance,
        start,
        instance.goals,
        np.random.default_rng(0),
        watch,
        enough=11 - start.turns.sum(),
    )

    verdict = check(keller, *cohorts_and_routes(keller, plan))
    assert is_dense(instance) and start.turns.sum() < 11
    assert (verdict.valid, verdict.score.benefit) == (True, 11)


def test_it_finds_a_hidden_way_to_give_everyone_their_turn():
    rng, watch = np.random.default_rng(0), Watch(600)
    pairs = [(a, b) for a, b in combinations(range(60), 2) if (a - b) % 4 and rng.random() < 0.4]
    people = [person(f"p{i}", office=str(i), minimum=1, wanted=1) for i in rng.permutation(60)]
    crowded = replace(problem(4, *people), conflicts=tuple((str(a), str(b)) for a, b in pairs))
    instance = compile_problem(crowded)
    assert first_plan(instance, watch) is None

    partial = first_plan(instance.with_turns(0 * instance.least, instance.most), watch)

    assert check(
        crowded, *cohorts_and_routes(crowded, meet_minimums(instance, partial, watch))
    ).valid


@pytest.mark.slow
def test_it_keeps_every_rule_but_perhaps_a_minimum(monkeypatch):
    monkeypatch.setattr("optimization.search.tabu.MOST_IDLE_MOVES", 45)
    changed = 0
    for seed in range(80):
        week, watch = every_plan.random_problem(seed), Watch(600)
        instance = compile_problem(week)
        if not (start := first_plan(instance.with_turns(instance.least, instance.least), watch)):
            continue

        plan = repack(instance, start, instance.goals[:1], np.random.default_rng(seed), watch)

        faults = check(
            week, *cohorts_and_routes(week, plan), seats_in(week, instance, plan)
        ).violations
        assert {fault.rule for fault in faults} <= {Rule.MINIMUM}
        changed += (plan.present != start.present).any()
    assert changed > 10
