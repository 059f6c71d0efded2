import json
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from benchmarks import towers
from benchmarks.baselines import plain_program
from optimization import Access, Plan, ProblemError, Status, check, read_problem, solve
from tests.optimization.small import days, limit, person, problem, team, turns


def test_those_who_share_a_corridor_come_at_different_times():
    people = [person(id_, way, wanted=1) for id_, way in zip("abcd", "xxyy", strict=True)]

    plan = solve(problem(2, *people))

    assert (plan.status, turns(plan), plan.overlap) == (Status.OPTIMAL, "abcd", 0)


@pytest.mark.parametrize(
    ("access", "expected"),
    [(Access.FAIR, "aaaabb"), (Access.MOST, "aaaaaa"), (Access.EQUAL, "aaabbb")],
)
def test_access_decides_how_a_higher_priority_is_weighed(access, expected):
    rivals = problem(6, person("a", priority=2), person("b"), conflicts="AB", access=access)

    assert turns(solve(rivals)) == expected


def test_equal_shares_are_cut_to_wishes_and_raised_to_needs():
    people = person("a", wanted=1), person("b", minimum=4), person("c"), person("d")

    plan = solve(problem(10, *people, limits=(limit("abcd", 1),), access=Access.EQUAL))

    assert turns(plan) == "abbbbccdd"


def test_a_shared_office_counts_once_for_separation_and_fully_against_limits():
    people = [*(person(id_, office="S") for id_ in "abc"), person("d")]
    shared = problem(1, *people, conflicts="SD", office_capacity={"S": 3})

    assert turns(solve(shared)) == "abc"
    assert len(turns(solve(replace(shared, limits=(limit("abcd", 2),))))) == 2


def test_a_team_meets_although_that_costs_overlap():
    pair = problem(2, person("a", "x", wanted=1), person("b", "x", wanted=1), teams=(team("ab"),))

    assert solve(pair).overlap == 1


def test_a_previous_plan_is_kept_before_sharing_but_after_serving():
    previous = {"a": frozenset({0, 1, 2, 3}), "gone": frozenset({0})}

    plan = solve(problem(4, person("a"), person("b"), conflicts="AB", previous=previous))

    assert turns(plan) == "aaab"


def test_a_longer_route_is_taken_only_where_it_saves_overlap():
    people = person("a", "x", "y"), person("b", "x"), person("c", "z", "w")

    plan = solve(problem(1, *people, segments={"y": 2, "w": 2}))

    assert plan.routes == {"a": 1, "b": 0, "c": 0}
    assert (plan.overlap, plan.overlap_on_shortest_routes) == (0, 1)


def test_a_segment_of_no_length_is_still_limited_and_can_be_walked_round():
    people = person("a", "s", "t", minimum=1), person("b", "s", minimum=1)

    plan = solve(problem(1, *people, segments={"s": 0}, segment_limits={"s": 1}))

    assert (plan.routes, plan.overlap_on_shortest_routes) == ({"a": 1, "b": 0}, None)


@pytest.mark.parametrize("access", Access)
def test_an_empty_building_has_an_empty_plan(access):
    plan = solve(problem(2, access=access))

    assert (plan.status, plan.periods, plan.overlap) == (Status.OPTIMAL, ((), ()), 0)


def test_a_malformed_problem_is_refused():
    with pytest.raises(ProblemError, match="Duplicate id"):
        solve(problem(1, person("a"), person("a")))


@pytest.mark.parametrize("access", Access)
def test_too_little_time_is_neither_infeasible_nor_an_empty_rota(access):
    plan = solve(replace(towers.tower(1, 10), access=access), time_limit=1e-9)

    assert replace(plan, seconds=0) == Plan(Status.TIMEOUT)


def test_progress_comes_on_the_calling_thread_and_ends_at_the_answer():
    heard, threads = [], set()

    def listen(progress):
        heard.append(progress)
        threads.add(threading.current_thread())

    plan = solve(towers.tight(towers.tower(2, 12)), progress=listen)

    assert threads == {threading.current_thread()}
    assert list(dict.fromkeys(progress.stage for progress in heard)) == [
        "Fitting people in",
        "Giving as many people as possible a turn",
        "Sharing out further turns",
        "Reducing overlap",
    ]
    assert (heard[-1].best, heard[-1].bound) == pytest.approx((plan.overlap, plan.overlap_bound))


def test_cancelling_gives_the_plan_so_far(monkeypatch):
    monkeypatch.setattr("optimization.watch.POLL_INTERVAL", 0)
    tower, heard = towers.tight(towers.tower()), []

    plan = solve(tower, progress=heard.append, cancelled=lambda: len(heard) > 1)

    assert (plan.status, plan.unproven, plan.cut_short) == (Status.FEASIBLE, "share", True)
    assert check(tower, plan.periods).score.served == sum(p.priority for p in tower.people)
    assert "Sharing out further turns" not in [progress.stage for progress in heard]


def test_a_proven_plan_is_the_same_in_another_process():
    script = """if True:
        from benchmarks.towers import *
        from optimization import solve
        plan = solve(with_teams(tight(tower(2, 16)), 3), seed=7)
        print(plan.status, plan.periods)"""
    plan = solve(towers.with_teams(towers.tight(towers.tower(2, 16)), 3), seed=7)

    # Another process hashes strings differently, so this would show any reliance on a set's order.
    output = subprocess.check_output([sys.executable, "-c", script], text=True)

    assert output == f"optimal {plan.periods}\n"


def test_importing_the_package_loads_no_solver():
    script = "import sys, optimization; print({'numpy', 'ortools', 'django'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.slow
def test_a_small_solve_loads_only_what_it_needs():
    script = """if True:
        import sys
        from optimization import *
        solve(Problem(periods=1, people=(Person(id="a", office="1"),)))
        print({"networkx", "pandas", "scipy.optimize", "django"} & set(sys.modules))"""

    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_whoever_had_less_wins_the_tie():
    rivals = problem(3, person("a", had=1), person("b"), conflicts="AB")

    assert turns(solve(rivals)) == "abb"


def test_with_the_journeys_goal_off_the_bound_says_what_it_could_save():
    people = [
        person(id_, "x", wanted=2, unavailable=away) for id_, away in [("a", []), ("b", [1, 3])]
    ]
    week = problem(4, *people, days=days(2, 2), fewest_journeys=False)

    off, on = solve(week), solve(replace(week, fewest_journeys=True))

    assert (off.journeys, off.journeys_bound, off.overlap) == (4, 3, 0)
    assert (on.journeys, on.journeys_bound, on.overlap) == (3, 3, 1)


TOWERS = {
    "equal": towers.equal(towers.tower(2, 12, periods=4), 1),
    "tight": towers.tight(towers.tower(2, 14, periods=5)),
    "teams": towers.with_teams(towers.tight(towers.tower(2, 14, periods=5)), 3, size=3),
    "shared": towers.capped(towers.with_shared_offices(towers.tower(2, 10, periods=3)), 40),
    "routes": towers.equal(towers.tower(2, 10, periods=3, separation=0, detour=12), 1),
}


@pytest.mark.parametrize("name", TOWERS)
def test_both_ways_of_solving_agree_with_a_plain_integer_program(name, monkeypatch):
    tower = TOWERS[name]
    best = plain_program(tower, 60)
    share = check(tower, best.periods).score.share

    whole = solve(tower)
    monkeypatch.setattr("optimization.search.overlap.QUICK_SIZE", 0)
    monkeypatch.setattr("optimization.search.overlap.SMALL_SIZE", 0)
    as_if_large = solve(tower)

    assert (best.status, whole.status) == (Status.OPTIMAL, Status.OPTIMAL)
    assert whole.overlap == pytest.approx(best.overlap)
    assert check(tower, as_if_large.periods).score.share == pytest.approx(share)
    assert best.overlap * 0.9 < as_if_large.overlap_bound <= best.overlap + 1e-6
    assert best.overlap - 1e-6 <= as_if_large.overlap < best.overlap * 1.05


@pytest.fixture
def expected(shared):
    return json.loads((shared / "problems/expected.json").read_text())


@pytest.mark.parametrize("name", ["tower-276-tight", "tower-276-teams"])
def test_scarce_towers_give_the_known_answers(name, shared, expected):
    tower = read_problem(shared / f"problems/{name}.json")

    plan = solve(tower)

    score = check(tower, plan.periods).score
    found = {goal: getattr(score, goal) for goal in expected[name]}
    assert (plan.status, found) == (Status.OPTIMAL, pytest.approx(expected[name], abs=1e-4))


def test_equal_shares_reach_the_even_split_bound(shared, expected):
    plan = solve(read_problem(shared / "problems/tower-276-equal.json"))

    assert plan.status is Status.OPTIMAL
    assert plan.overlap == pytest.approx(expected["tower-276-equal"]["overlap_at_least"])


def test_choosing_routes_comes_within_a_percent_of_the_bound(shared, expected):
    bounds = expected["tower-276-routes"]

    plan = solve(read_problem(shared / "problems/tower-276-routes.json"))

    assert plan.overlap_bound == pytest.approx(bounds["overlap_at_least"])
    assert plan.overlap < 1.01 * bounds["overlap_at_least"]
    shortest = bounds["overlap_on_shortest_routes_at_least"]
    assert plan.overlap_on_shortest_routes == pytest.approx(shortest, rel=1e-3)
