import doctest
import json
import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from benchmarks import towers
from optimization import (
    Frontier,
    Person,
    Point,
    Problem,
    ProblemError,
    alternatives,
    frontier,
    frontier_to_json,
    read_problem,
)
from optimization.frontiers.cohorts import one_period
from tests.optimization import brute_force


def least_overlaps(problem):
    """Every valid cohort that has someone in it, with its benefit and its least overlap."""
    found = {}
    for choice in product(*([None, *range(len(p.routes) or 1)] for p in problem.people)):
        routes = {p.id: r for p, r in zip(problem.people, choice, strict=True) if r is not None}
        cohort = frozenset(routes)
        valid = brute_force.cohort_is_valid(problem, 0, cohort, routes)
        if cohort and valid and brute_force.fits(problem, [cohort]):
            benefit = sum(p.priority for p in problem.people if p.id in cohort)
            score = round(benefit, 9), brute_force.overlap(problem, [cohort], routes)
            found[cohort] = min(score, found.get(cohort, score))
    return found


def pareto(scores):
    scores = set(scores)
    return sorted(
        (b, o) for b, o in scores if not any(c >= b and p <= o for c, p in scores - {(b, o)})
    )


def scores_of(points):
    return [(point.benefit, point.overlap) for point in points]


def crowded(seed):
    """Nine people whose conflicts have odd cycles, so that relaxations are fractional."""
    rng = random.Random(seed)
    segments = {f"s{i}": rng.choice([1, 2, 3.5, 10]) for i in range(6)}
    priorities = rng.choice([[1], [1, 2, 3], [0.01, 0.3, 1.1, 1000], [1 / 3, 1]])
    people = tuple(
        Person(
            id=id_,
            office=id_,
            priority=rng.choice(priorities),
            routes=(brute_force.some(rng, segments, 0.6),),
        )
        for id_ in "abcdefghi"
    )
    conflicts = tuple(sorted(brute_force.some(rng, combinations("abcdefghi", 2), 0.25)))
    return Problem(periods=1, people=people, segments=segments, conflicts=conflicts)


def drawn(*scores):
    return Frontier(tuple(Point((), (), float(b), o, o) for b, o in scores), complete=True)


@pytest.mark.parametrize("seed", range(80))
def test_the_frontier_is_that_of_all_cohorts_under_every_rule(seed):
    problem = brute_force.random_problem(seed)

    found = frontier(problem)

    assert scores_of(found.points) == pareto(least_overlaps(one_period(problem)).values())
    assert found.complete and all(point.proven for point in found.points)


@pytest.mark.parametrize(("nodes", "reach"), [(40, 16), (1, 1)])
@pytest.mark.parametrize("seed", [*range(13), 92, 210, 284])
def test_the_frontier_is_exact_whichever_solver_finishes_it(seed, nodes, reach, monkeypatch):
    monkeypatch.setattr("optimization.frontiers.cohorts.NODES", nodes)
    monkeypatch.setattr("optimization.frontiers.cohorts.REACH", reach)
    problem = crowded(seed)

    found = frontier(problem)

    assert scores_of(found.points) == pareto(least_overlaps(problem).values())
    assert found.complete


@pytest.mark.parametrize("seed", range(10))
def test_a_cancelled_frontier_claims_only_what_is_true(seed, monkeypatch):
    monkeypatch.setattr("optimization.watch.POLL_INTERVAL", 0)
    problem = crowded(seed)
    exact = pareto(least_overlaps(problem).values())

    for polls in (0, 7, 19, 40):
        countdown = iter(range(polls))
        found = frontier(problem, cancelled=lambda left=countdown: next(left, None) is None)

        assert not found.complete or scores_of(found.points) == exact
        assert polls or not found.complete
        for point in found.points:
            assert point.overlap_bound <= min(o for b, o in exact if b >= point.benefit) + 1e-6


@pytest.mark.parametrize("seed", range(15))
def test_each_alternative_is_the_best_that_differs_from_those_before(seed):
    problem, differing = crowded(seed), 1 + seed % 2
    cohorts = least_overlaps(problem)
    points = frontier(problem).points
    point = points[len(points) // 2]

    others = alternatives(problem, point, count=3, within=1, differing=differing)

    earlier = [set(point.people)]
    for other in [*others, None][:3]:
        allowed = [
            overlap
            for cohort, (benefit, overlap) in cohorts.items()
            if benefit >= point.benefit
            and overlap <= 2 * point.overlap
            and all(len(each - cohort) >= min(differing, len(each)) for each in earlier)
        ]
        assert (other and other.overlap) == min(allowed, default=None)
        earlier.append(set(other.people if other else ()))


@pytest.mark.parametrize("name", ["ellison-4-9ft", "ellison-4-20.12ft", "ellison-4-40.36ft"])
def test_the_frontiers_of_ellison_hall_are_as_expected(shared, name):
    expected = json.loads((shared / "problems/expected.json").read_text())[name]["frontier"]

    found = frontier(read_problem(shared / f"problems/{name}.json"))

    assert [point.overlap for point in found.points] == pytest.approx(expected, abs=1e-3)
    assert [point.benefit for point in found.points] == list(range(1, len(expected) + 1))
    assert found.complete


def test_a_tower_reports_progress_and_is_proven(monkeypatch):
    monkeypatch.setattr("optimization.watch.POLL_INTERVAL", 0)
    reports = []

    found = frontier(towers.tower(floors=2), progress=reports.append)

    assert found.complete
    assert max(report.best for report in reports) == len(found.points[-1].people) > 16


def test_with_no_time_there_is_still_a_sketch_up_to_a_full_building():
    found = frontier(towers.capped(towers.tower(floors=2, detour=15), 25), time_limit=0)

    assert len(found.points[-1].people) == 22
    assert not found.complete and not found.points[-1].proven


def test_a_week_s_absences_and_pins_do_not_count_but_wanting_no_turn_does():
    people = (
        Person(id="a", office="1", unavailable=frozenset({0})),
        Person(id="b", office="2", pinned=frozenset({0}), priority=0.5),
        Person(id="c", office="3", wanted=0),
    )

    found = frontier(Problem(periods=2, people=people, conflicts=(("1", "2"),)))

    assert frontier_to_json(found)["points"] == [
        {
            "people": ["a"],
            "offices": ["1"],
            "routes": {},
            "benefit": 1,
            "overlap": 0.0,
            "overlap_bound": 0.0,
            "proven": True,
            "weights": [0.0, 1.0],
            "knee": False,
        }
    ]


def test_nobody_gives_no_points():
    assert replace(frontier(Problem(periods=1, people=())), seconds=0) == Frontier((), True)


def test_a_malformed_problem_is_refused():
    person = Person(id="a", office="1", routes=(frozenset({"nowhere"}),))
    with pytest.raises(ProblemError, match="nowhere"):
        frontier(Problem(periods=1, people=(person,)))


def test_a_point_above_the_hull_has_no_weights_and_one_on_an_edge_has_one():
    found = drawn((1, 0), (2, 1.5), (3, 2), (4, 5), (5, 8))

    assert found.weights() == [(0, 0.5), None, (0.5, 0.75), (0.75, 0.75), (0.75, 1)]
    assert found.weights(unit=3)[2] == (0.25, 0.5)


def test_the_knee_is_farthest_below_the_line_between_the_ends():
    assert drawn((1, 0), (2, 1), (3, 2), (4, 12)).knee.benefit == 3
    assert drawn((1, 0), (2, 1), (3, 2)).knee is None


def test_the_table_is_in_the_unit_asked_for():
    table = drawn((1, 0), (2, 3), (3, 12)).table(unit=3)

    assert table[["benefit", "overlap", "w_to", "knee"]].values.tolist() == [
        [1, 0, 0.5, False],
        [2, 1, 0.75, True],
        [3, 4, 1, False],
    ]


def test_the_manual_s_examples_are_right(pytestconfig):
    manual = str(pytestconfig.rootpath / "docs/frontier.md")

    result = doctest.testfile(manual, module_relative=False, encoding="utf-8")

    assert result.attempted and not result.failed


def test_the_nearest_point_is_chosen_and_of_two_the_fuller():
    found = Frontier(tuple(Point((), (), benefit, 0, 0) for benefit in (1.0, 3.0, 7.0)), True)

    assert [found.nearest(each).benefit for each in (0, 2, 4, 99, None)] == [1, 3, 3, 7, 7]
    assert Frontier((), True).nearest(1) is None
