import pytest

from scheduling.attendance.occupancy import Fullness, how_full, slot_at
from scheduling.publishing.release import publish
from scheduling.slots.weeks import WEEK, dated_periods, nearest_published_day
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_policy
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, slot_of, utc


def test_each_date_is_counted_against_the_rota_in_force_then(building, published):
    policy = make_policy(building, periods=["09:00-17:00"], floor_limit="25%", building_limit="2")
    publish(make_draft(policy, {"Ada": [1]}), TUESDAY, TUESDAY)
    full = how_full(dated_periods(building, MONDAY, WEDNESDAY))
    assert [(each.building, each.floors["1"]) for each in full] == [
        (Fullness(3, None), Fullness(2, None)),
        (Fullness(3, None), Fullness(2, None)),
        (Fullness(1, 2), Fullness(1, 1)),
        (Fullness(0, None), Fullness(0, None)),
        (Fullness(0, None), Fullness(0, None)),
    ]


def test_a_person_may_be_in_from_the_start_of_a_slot_until_its_end(staff, published):
    times = [(6, 59), (7, 0), (10, 59), (11, 0)]
    found = [slot_at(staff["Ada"], utc(2037, 1, 12, *time)) for time in times]
    assert found == [None, slot_of(staff["Ada"]), slot_of(staff["Ada"]), None]


@pytest.mark.parametrize(
    ("date", "nearest"), [(MONDAY - WEEK, MONDAY), (TUESDAY, TUESDAY), (SUNDAY + WEEK, SUNDAY)]
)
def test_the_nearest_published_day(building, published, date, nearest):
    assert nearest_published_day(building, date) == nearest
