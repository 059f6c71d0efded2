import datetime as dt
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from scheduling.models import Closure, Leave, Person, Slot
from scheduling.publishing.release import publish, restore
from scheduling.slots.admission import AdmissionCheck
from scheduling.slots.joining import NoRoom
from scheduling.slots.weeks import dated_periods
from scheduling.trading.claims import claim, give_up
from scheduling.trading.openings import TradingError, openings
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person, make_policy, office
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, names_in, slot_of, utc

TOO_CLOSE = "An office too close to yours is in use then."


def test_openings_say_which_periods_are_free_and_why_not(building, staff, published):
    found = openings(staff["Ben"], dated_periods(building, MONDAY, WEDNESDAY))
    assert [(each.period.key, bool(each.stay), each.why_not) for each in found] == [
        ((MONDAY, 0), False, TOO_CLOSE),
        ((TUESDAY, 0), False, TOO_CLOSE),
        ((WEDNESDAY, 0), True, ""),
        ((WEDNESDAY, 1), True, ""),
    ]


def test_giving_up_makes_room_for_a_neighbour(building, staff, published):
    with pytest.raises(TradingError, match=TOO_CLOSE):
        claim(staff["Ben"], MONDAY, 0)
    give_up(slot_of(staff["Ada"]))
    slot = claim(staff["Ben"], MONDAY, 0)
    assert (slot.claimed, slot.start, slot.allocation.room) == (True, utc(2037, 1, 12, 7), "102")
    assert names_in(building) == ["Ben", "Cy", "Di"]
    with pytest.raises(TradingError, match=TOO_CLOSE):
        claim(staff["Ada"], MONDAY, 0)


def test_a_slot_claimed_back_is_the_same_event(staff, published):
    slot = slot_of(staff["Ada"])
    give_up(slot)
    assert (slot.state, slot.sequence) == (Slot.State.GIVEN_UP, 1)
    with pytest.raises(TradingError, match="no longer yours"):
        give_up(slot)
    again = claim(staff["Ada"], MONDAY, 0)
    assert (again.pk, again.state, again.sequence) == (slot.pk, Slot.State.CONFIRMED, 2)


def test_the_past_cannot_be_traded(staff, published, set_clock):
    set_clock(utc(2037, 1, 12, 11))
    with pytest.raises(TradingError, match="over"):
        give_up(slot_of(staff["Ada"]))
    with pytest.raises(TradingError, match="over"):
        claim(staff["Flo"], MONDAY, 0)


@pytest.mark.parametrize(
    ("name", "date", "part", "message"),
    [
        ("Ada", MONDAY, 0, "in then already"),
        ("Flo", MONDAY, 2, "no such period"),
        ("Flo", SUNDAY, 0, "no such period"),
        ("Flo", TUESDAY, 0, "on leave"),
        ("Flo", WEDNESDAY, 0, "building is closed"),
    ],
)
def test_impossible_claims_say_why(building, staff, published, name, date, part, message):
    Leave.objects.create(person=staff["Flo"], starts_on=TUESDAY, ends_on=TUESDAY)
    Closure.objects.create(building=building, starts_on=WEDNESDAY, ends_on=WEDNESDAY)
    with pytest.raises(TradingError, match=message):
        claim(staff[name], date, part)


def test_three_people_in_one_office_count_as_three(building):
    shared = office(building, "101")
    shared.capacity = 3
    shared.save()
    people = [make_person(building, name, "101") for name in ("Ada", "Ben", "Cy", "Di")]
    eve = make_person(building, "Eve", "104")
    policy = make_policy(building, floor_limit="3")
    publish(make_draft(policy, {"Ada": [0], "Ben": [0]}), MONDAY, SUNDAY)
    claim(people[2], MONDAY, 0)
    with pytest.raises(TradingError, match="Your office is full"):
        claim(people[3], MONDAY, 0)
    with pytest.raises(TradingError, match="Your floor"):
        claim(eve, MONDAY, 0)


def test_claims_answer_to_the_rules_as_published(building, staff, policy, published):
    policy.separation = 0
    policy.save()
    with pytest.raises(TradingError, match=TOO_CLOSE):
        claim(staff["Ben"], MONDAY, 0)


def test_a_newcomer_can_claim(building, published):
    slot = claim(make_person(building, "Gus", "103"), WEDNESDAY, 0)
    assert (slot.allocation.rota, slot.allocation.route_words) == (
        published,
        "west entrance; restroom 105",
    )


def test_a_claim_has_the_office_and_the_route_that_are_theirs_now(building, staff, published):
    assert "stair" in published.allocations.get(person=staff["Flo"]).route_words
    Person.objects.filter(name="Flo").update(office=office(building, "203"), step_free=True)
    placement = claim(staff["Flo"], WEDNESDAY, 0).placement
    assert (placement.room, placement.route_words) == (
        "203",
        "west entrance, lift 106; restroom 205",
    )


def test_a_claim_gets_its_own_time_on_the_stairs_and_keeps_it(building, staff):
    draft = make_draft(make_policy(building, stairs_at_once=1), {"Di": [0]})
    publish(draft, MONDAY, SUNDAY)
    before = slot_of(staff["Di"])
    slot = claim(staff["Flo"], MONDAY, 0)
    assert abs(slot.arrive - before.arrive) == dt.timedelta(minutes=1)
    assert slot_of(staff["Di"]).arrive == before.arrive
    assert publish(restore(draft), MONDAY, SUNDAY) == []


def test_of_two_conflicting_claims_at_once_exactly_one_succeeds(
    transactional_db, building, published
):
    together = Barrier(2)

    def attempt(name, date, part):
        try:
            person = Person.objects.get(name=name)
            together.wait()
            return claim(person, date, part).person.name
        except TradingError as error:
            return str(error)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        for period in dated_periods(building, WEDNESDAY, SUNDAY):
            attempts = [pool.submit(attempt, name, *period.key) for name in ("Ada", "Ben")]
            winners = [a.result() for a in attempts if a.result() != TOO_CLOSE]
            assert len(winners) == 1
            assert names_in(building, *period.key) == winners


def test_the_checker_admits_one_more_by_itself(staff, published):
    ada, ben, flo = (published.allocations.get(person=staff[n]) for n in ("Ada", "Ben", "Flo"))
    check, period = AdmissionCheck(published.as_planned), published.timetable.periods[0]
    assert check.admit(flo, period, [(ada, None)]) is None
    with pytest.raises(NoRoom, match=TOO_CLOSE):
        check.admit(ben, period, [(ada, None)])
