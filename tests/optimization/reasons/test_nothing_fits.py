from dataclasses import replace

import pytest

from benchmarks.towers import tight, tower
from optimization import Access, Reason, Rule, Status, solve
from tests.optimization.small import limit, person, problem, team


def why(impossible):
    plan = solve(impossible)
    assert (plan.status, plan.periods) == (Status.INFEASIBLE, ())
    return plan.reasons[0]


def test_a_clique_that_needs_more_periods_than_there_are():
    people = [person(id_, minimum=4) for id_ in "abc"]
    clique = problem(10, *people, conflicts="AB BC AC", conflict_words="within 6 m of each other")

    assert why(clique) == Reason(
        "Offices A, B and C are within 6 m of each other and need 12 periods between them; "
        "the plan has only 10 periods.",
        "Ask for 2 periods less for a, b or c, or reduce the separation.",
        ("a", "b", "c"),
        ("A", "B", "C"),
        Rule.SEPARATION,
    )


@pytest.mark.parametrize(
    ("impossible", "rule", "words"),
    [
        (
            problem(3, person("a", name="Ann", minimum=3, unavailable=[0])),
            Rule.MINIMUM,
            "Ann needs at least 3 periods, but can come in only 2. Lower their minimum to 2.",
        ),
        (
            problem(3, person("a", minimum=2, wanted=1)),
            Rule.WANTED,
            "a needs at least 2 periods, but wants at most 1. "
            "Lower their minimum to 1, or raise what they want.",
        ),
        (
            problem(
                1, *(person(i, pinned=[0]) for i in "ab"), conflicts="AB", period_names=("Mon",)
            ),
            Rule.PIN,
            "a and b are pinned to Mon. Offices A and B are both occupied, but are too close to "
            "each other. Move or remove a pin, or reduce the separation.",
        ),
        (
            problem(2, *(person(id_, minimum=1) for id_ in "abc"), limits=(limit("abc", 1),)),
            Rule.LIMIT,
            "a, b and c need 3 periods in all, but floor 1 takes 1 person at a time; the plan has "
            "only 2 periods. Allow 2 people in floor 1, or ask for 1 period less.",
        ),
        (
            problem(
                2, person("a", unavailable=[0]), person("b", unavailable=[1]), teams=(team("ab"),)
            ),
            Rule.TEAM,
            "Team 'lab' must be together in 1 period, but all its members can come in none. "
            "Lower its meetings to 0, or free some of their absences.",
        ),
        (
            problem(2, person("a"), person("b", office="A"), teams=(team("ab"),)),
            Rule.TEAM,
            "Team 'lab' must be together in 1 period, which would take a and b coming in at once. "
            "Office A has room for 1 person, but holds a and b. "
            "Let fewer members make a meeting, split the team, or raise the office's capacity.",
        ),
        (
            problem(
                2,
                *map(person, "abcd"),
                conflicts="BC CD BD",
                teams=(team("ab"),),
                access=Access.EQUAL,
            ),
            Rule.ACCESS,
            "With equal shares, no number of periods both fits everyone in and leaves room for "
            "the meetings of team 'lab'. "
            "Share the building fairly instead of equally, or let the teams meet less often.",
        ),
    ],
)
def test_the_cause_and_a_mend_are_given_in_words(impossible, rule, words):
    reason = why(impossible)

    assert (reason.rule, str(reason)) == (rule, words)


def test_a_ring_of_five_is_picked_out_of_a_whole_building():
    building = tight(tower(2, 10, periods=2, separation=0))
    ring = problem(2, *(person(id_, minimum=1) for id_ in "abcde"), conflicts="AB BC CD DE EA")
    others = tuple(replace(each, minimum=1) for each in building.people)
    both = replace(
        building,
        people=others + ring.people,
        conflicts=building.conflicts + ring.conflicts,
        limits=(),
    )

    reason = why(both)

    assert reason.offices == ("A", "B", "C", "D", "E")
    assert str(reason) == (
        "These cannot all hold in 2 periods: a, b, c, d and e each need at least 1 period; "
        "offices (A, B), (A, E), (B, C), (C, D) and (D, E) are too close to each other. "
        "Giving up any one of them ends this conflict. "
        "For example, drop the minimum of a or let offices A and B be occupied together."
    )


def test_a_chain_of_different_rules_is_followed_to_its_end():
    people = (
        person("a", pinned=[0]),
        person("b"),
        person("c", unavailable=[1]),
        person("d", minimum=1),
    )

    reason = why(problem(2, *people, limits=(limit("ab", 1),), teams=(team("bc"),)))

    assert reason.text == (
        "These cannot all hold in 2 periods: a is pinned to period 0; team 'lab' must be together "
        "in 1 period; c is unavailable in period 1; floor 1 takes 1 person at a time."
    )


def test_routes_that_are_all_too_narrow():
    people = [person(id_, "s", "t", minimum=1) for id_ in "abc"]
    stairs = {"s": "stair A", "t": "stair B"}

    reason = why(problem(1, *people, segment_limits={"s": 1, "t": 1}, segment_names=stairs))

    assert reason.text.endswith("stair A and stair B each take 1 person at a time.")
