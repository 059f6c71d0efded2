import pytest

import translation
from optimization import Rule, check, shortfalls
from tests.optimization.reasons.test_nothing_fits import why
from tests.optimization.small import days, person, problem, sets, team

HALVES = sets(A=[0, 1], B=[2, 3])


def sharing(ids, pool, **fields):
    return [person(id_, pool=pool, **fields) for id_ in ids]


@pytest.mark.parametrize(
    ("impossible", "words"),
    [
        (
            problem(2, *sharing("abcde", "sales", minimum=2), pools=sets(sales="XY")),
            "Pool 'sales' is 3 desks short: 10 periods must be found for 5 people, and the plan "
            "has only 2 periods. That takes 5 desks, against 2.",
        ),
        (
            problem(
                1,
                *sharing("ab", "east", minimum=1),
                *sharing("cd", "west", minimum=1),
                *sharing("e", "roomy", minimum=1),
                pools=sets(east="XY", west="YZ", roomy="STUVWX"),
            ),
            "Pools 'east' and 'west' are 1 desk short: 4 periods must be found for 4 people, and "
            "the plan has only 1 period. That takes 4 desks, against 3.",
        ),
        (
            problem(
                3,
                *sharing("abc", "row"),
                pools=sets(row="XYZ"),
                conflicts="XY YZ",
                teams=(team("abc"),),
            ),
            "Pool 'row' is 1 desk short: a meeting of team 'lab' brings 3 people at once. "
            "That takes 3 desks, and the separation leaves 2 of 3 at once.",
        ),
        (
            problem(
                4, *sharing("abc", "p", minimum=2, pattern="A"), pools=sets(p="X"), patterns=HALVES
            ),
            "Pool 'p' is 2 desks short",
        ),
        (
            problem(
                3,
                *sharing("abc", "p", minimum=1, unavailable=[1, 2]),
                *sharing("d", "p", minimum=1),
                pools=sets(p="XY"),
            ),
            "Pool 'p' is 1 desk short: 3 periods must be found for 3 people, and they can come in "
            "only 1 period.",
        ),
        (
            problem(
                1,
                *sharing("ab", "p", minimum=1),
                person("c", minimum=1),
                pools=sets(p="XY"),
                conflicts="CX",
            ),
            "In all, there is a shortage of 1 desk in pool 'p'.",
        ),
    ],
)
def test_the_pool_and_the_desks_short_are_named(impossible, words):
    reason = why(impossible)

    assert reason.rule is Rule.POOL and words in reason.text


@pytest.mark.parametrize(
    ("impossible", "text"),
    [
        (
            problem(
                4,
                person("a", pattern="A"),
                person("b", pattern="B"),
                patterns=HALVES,
                teams=(team("ab"),),
            ),
            "Being in team 'lab' leaves a and b one pattern, but A and B are each asked for.",
        ),
        (
            problem(4, person("a", pinned=[0, 3]), patterns=HALVES),
            "a is pinned to period 0 and period 3, but must keep to pattern A or B.",
        ),
        (
            problem(4, person("a", minimum=3), patterns=HALVES),
            "a needs at least 3 periods, but can come in only 2 within pattern A or B.",
        ),
        (
            problem(2, person("a"), person("b"), teams=(team("ab", at_least=3),)),
            "Team 'lab' must have 3 people together, but has only 2.",
        ),
        (
            problem(
                2,
                person("a", unavailable=[1]),
                person("b"),
                teams=(team("ab", periods=frozenset({1})),),
            ),
            "Team 'lab' must have 2 people together in 1 period, but so many can come in 0 of the "
            "periods in which it may meet.",
        ),
    ],
)
def test_patterns_and_team_days_that_cannot_be_kept_are_explained(impossible, text):
    assert why(impossible).text == text


def test_a_shortfall_blames_the_pool_the_desk_of_the_day_or_the_pattern():
    people = *sharing("abc", "p"), person("d", pattern="B")
    week = problem(4, *people, pools=sets(p="XY"), days=days(2, 2), patterns=HALVES)
    seats = [{"a": "X", "b": "Y"}, {"c": "X"}, {"d": "D"}, {"d": "D"}]

    reasons = shortfalls(week, [list(each) for each in seats], None, seats)

    assert [reasons[id_].rule for id_ in "abcd"] == [
        Rule.DESK,
        Rule.ACCESS,
        Rule.POOL,
        Rule.PATTERN,
    ]


def test_reasons_and_violations_are_translated(monkeypatch):
    class Marking:
        def gettext(self, message):
            return f"«{message}»"

        def ngettext(self, singular, plural, number):
            return self.gettext(singular if number == 1 else plural)

    monkeypatch.setattr(translation, "_translator", Marking())
    needy = problem(1, person("a", minimum=2))

    assert why(needy).text == "«a needs at least «2 periods», but can come in only 1.»"
    assert check(needy, [[]]).violations[0].text == "«a has «0 periods», but needs 2.»"
