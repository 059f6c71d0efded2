import pytest

from scheduling.models.weights import Weights
from scheduling.planning.comparing import MORE_IS_BETTER, Turn, fairness, measure, rank
from tests.fixtures.annex import make_draft, make_policy


def only(**weights):
    return Weights(**dict.fromkeys(MORE_IS_BETTER, 0) | weights)


@pytest.mark.parametrize(
    ("people", "expected"),
    [
        ([(2, 10, 4), (1, 10, 2)], 100),
        ([(1, 10, 4), (1, 10, 0)], 50),
        ([(5, 1, 1), (1, 10, 5)], 100),
        ([(1, 10, 0)], 100),
    ],
)
def test_fairness_is_against_a_split_by_priority_up_to_what_is_wanted(people, expected):
    turns = [
        Turn(number, priority, wanted, range(got))
        for number, (priority, wanted, got) in enumerate(people)
    ]
    assert fairness(turns) == expected


def test_measures_are_for_one_week_and_cost_one_query(published, django_assert_num_queries):
    fortnight = make_draft(make_policy(published.building, cycle=2), {"Ada": [0, 2, 10]})
    with django_assert_num_queries(1):
        same, other = measure([published, fortnight], published)
    assert (same.served, same.people, same.slots, same.peak, same.changes) == (5, 6, 8, 3, 0)
    assert (other.served, other.slots, other.peak, other.changes) == (1, 1.5, 1, 6.5)


def test_the_weights_decide_the_order(draft):
    quiet = make_draft(draft.policy, {"Ada": [0]})
    measures = measure([draft, quiet])

    def order(weights):
        return [(each.rota, score) for each, score in rank(measures, weights)]

    assert order(only(served=3, overlap=1)) == [(draft, 75), (quiet, 25)]
    assert order(only(served=1, overlap=3)) == [(quiet, 75), (draft, 25)]
    assert order(only()) == [(draft, 100), (quiet, 100)]


def test_journeys_wishes_and_colleagues_are_counted_for_a_week(draft, staff):
    draft.building.people.filter(name="Ada").update(prefers="Mon; Wed")
    draft.building.people.filter(name="Ben").update(avoids="Tue")
    (measures,) = measure([draft])
    # Ada has one of the two periods that she could prefer, and Ben is spared one of two.
    assert (measures.hours, measures.journeys, measures.wishes) == (32, 7 / 5, 50)
    # Cy meets all four others, who each meet two.
    assert measures.colleagues == 12 / 5


def test_the_same_use_ranks_alike_in_half_days_and_in_whole_ones(published):
    def planned(hours, periods):
        policy = make_policy(published.building, periods=hours)
        return make_draft(policy, {"Ada": periods, "Cy": periods})

    drafts = [planned(["08:00-12:00", "12:00-16:00"], [0, 1]), planned(["08:00-16:00"], [0])]
    halves, whole = measure(drafts, published)
    assert (halves.slots, whole.slots) == (4, 2)
    assert [score for _measures, score in rank([halves, whole], Weights())] == [100, 100]
