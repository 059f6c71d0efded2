import pytest
from django.core.exceptions import ValidationError

from scheduling.models import Leave, Person, Policy
from scheduling.staff.leave import cancel_leave, take_leave
from scheduling.staff.preferences import save_preferences, unavailable_periods, unavailable_text
from scheduling.trading.claims import claim, give_up
from tests.fixtures.annex import MONDAY, SUNDAY
from tests.fixtures.staff_side import TUESDAY, names_in, slot_of


def test_saving_preferences_keeps_what_the_committee_changed_meanwhile(staff):
    Person.objects.filter(name="Ada").update(priority=3)
    save_preferences(staff["Ada"], wanted=2, unavailable="wednesday afternoon")
    saved = Person.objects.values_list("priority", "wanted", "unavailable").get(name="Ada")
    assert saved == (3, 2, "Wed pm")


@pytest.mark.parametrize("values", [{"priority": 9}, {"unavailable": "soon"}, {"wanted": 1}])
def test_bad_preferences_are_refused(staff, values):
    Person.objects.filter(name="Ada").update(minimum=2)
    with pytest.raises(ValidationError):
        save_preferences(staff["Ada"], **values)


def test_ticked_periods_rewrite_only_the_days_that_changed():
    timetable, before = Policy().timetable, "Mon pm; Tue; Sat"
    periods = timetable.periods
    assert unavailable_periods(before, timetable) == {periods[1], periods[2], periods[3]}
    ticked = {periods[1], periods[2], periods[4], periods[5]}
    assert unavailable_text(ticked, timetable, before) == "Mon pm; Tue 08:00-12:00; Wed; Sat"


def test_leave_frees_slots_and_removing_it_gives_back_those_still_free(building, staff, published):
    leave = Leave(person=staff["Ada"], starts_on=MONDAY, ends_on=SUNDAY)
    assert len(take_leave(leave)) == 2
    claim(staff["Ben"], MONDAY, 0)
    assert [change.place.date for change in cancel_leave(leave)] == [TUESDAY]
    assert (names_in(building), names_in(building, TUESDAY)) == (["Ben", "Cy", "Di"], ["Ada"])


def test_removing_leave_does_not_bring_back_a_slot_that_was_given_up(staff, published):
    give_up(slot_of(staff["Di"]))
    leave = Leave(person=staff["Di"], starts_on=MONDAY, ends_on=SUNDAY)
    take_leave(leave)
    assert cancel_leave(leave) == []


@pytest.mark.parametrize("last", [MONDAY.replace(day=1), MONDAY.replace(year=2073)])
def test_leave_with_mistyped_dates_is_refused(staff, last):
    with pytest.raises(ValidationError):
        take_leave(Leave(person=staff["Ada"], starts_on=MONDAY, ends_on=last))
    assert not Leave.objects.exists()
