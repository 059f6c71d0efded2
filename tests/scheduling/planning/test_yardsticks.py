import pytest

import optimization
from scheduling.planning.drafts import pose_for_planning
from scheduling.planning.yardsticks import pair_overlap, yardsticks_for
from tests.fixtures.annex import make_policy


def solved(policy):
    posed = pose_for_planning(policy)
    plan = optimization.solve(posed.problem, time_limit=20)
    return plan, yardsticks_for(posed, plan)


@pytest.mark.parametrize(("separation", "fit"), [(0, 3), (7, 2), (30, 1)])
def test_the_most_that_fit_follow_the_separation_and_not_the_limits(
    building, staff, separation, fit
):
    _plan, yardsticks = solved(make_policy(building, separation=separation, floor_limit="1"))
    assert yardsticks.most_that_fit == {"1": fit, "2": fit}


def test_where_there_is_no_choice_a_plain_rota_is_as_good(building, staff):
    plan, yardsticks = solved(make_policy(building, separation=0, days=["Mon"]))
    # Six people are fifteen pairs, in each of two periods.
    assert yardsticks.plain_pair_overlap == pytest.approx(plan.overlap / 30)


def test_nobody_alone_shares_a_corridor():
    assert pair_overlap(0, [1, 0, 1]) is None
