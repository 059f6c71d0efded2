from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from scheduling.feeds.events import feed_calendar
from scheduling.models import Feed, Person, Wait
from scheduling.publishing.release import publish
from scheduling.slots.weeks import dated_period, dated_periods
from scheduling.trading import swaps
from scheduling.trading.claims import claim, give_up
from scheduling.trading.openings import TradingError, free_places
from scheduling.trading.waiting import start_waiting, turn_of
from tests.fixtures.annex import MONDAY, SUNDAY, make_building, make_draft, make_person, make_policy
from tests.fixtures.open_plan import desk, make_sharers, open_plan, seated
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, account_of, names_in, slot_of


def sharers():
    """Three who share floor 1's desks. The first has A1 on Monday morning."""
    building = make_building(plan=open_plan())
    people = make_sharers(building, 3, "1")
    policy = make_policy(building, separation=0, desk_separation=2.5)
    publish(seated(policy, {0: {people[0]: "A1"}}), MONDAY, SUNDAY)
    return building, people


def test_a_claim_offers_the_safe_desks_and_everything_shows_the_one_chosen(db):
    building, (first, second, _third) = sharers()
    offered = free_places(second, dated_period(building, MONDAY, 0))
    assert {place.name for place in offered if place.desk} == {"A3", "B2", "B3"}
    with pytest.raises(TradingError, match="too close"):
        claim(second, MONDAY, 0, desk=desk(building, "A2").pk)
    with pytest.raises(TradingError, match="not one that you may use"):
        claim(second, MONDAY, 0, desk=desk(building, "C1").pk)
    claim(second, MONDAY, 0, desk=desk(building, "B3").pk)
    give_up(slot_of(first))
    assert claim(second, MONDAY, 1).placement.desk_name == "B3"
    assert "Desk B3 in room 110, floor 1" in second.notices.first().text
    second.email = "second@example.org"
    feed = Feed.objects.create(user=account_of(second), building=building)
    assert feed_calendar(feed).count(b"LOCATION:Desk B3 in room 110") == 2


@pytest.mark.slow
def test_a_race_for_a_desk_has_one_winner(transactional_db):
    building, people = sharers()
    together, wanted = Barrier(2), desk(building, "B3").pk

    def attempt(pk):
        try:
            person = Person.objects.get(pk=pk)
            together.wait()
            return claim(person, MONDAY, 0, desk=wanted).placement.desk_name
        except TradingError:
            return "lost"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(attempt, [person.pk for person in people[1:]])) == ["B3", "lost"]


def test_claims_and_swaps_keep_to_patterns(building, staff):
    policy = make_policy(building, patterns={"A": "Mon-Tue", "B": "Wed-Fri"})
    publish(make_draft(policy, {"Ada": [0], "Ben": [1], "Di": [4]}), MONDAY, SUNDAY)
    claim(staff["Ada"], TUESDAY, 0)
    claim(staff["Flo"], WEDNESDAY, 0)
    for name, date in (("Ada", WEDNESDAY), ("Flo", TUESDAY)):
        with pytest.raises(TradingError, match="outside your cohort's days"):
            claim(staff[name], date, 1)
    swappable = swaps.swappable(slot_of(staff["Ada"]), dated_periods(building, MONDAY, SUNDAY))
    assert [opening.period.key for opening in swappable] == [(MONDAY, 1)]


def test_swap_offers_only_the_periods_that_have_a_partner(building, staff, published):
    slot, periods = slot_of(staff["Ada"]), dated_periods(building, MONDAY, SUNDAY)
    offered = [opening.period for opening in swaps.swappable(slot, periods)]
    assert [period.key for period in offered] == [(MONDAY, 1), (TUESDAY, 1)]
    assert offered == [period for period in periods if swaps.partners(slot, period)]


def test_only_the_right_side_answers_a_swap(staff, published):
    swap = swaps.offer(slot_of(staff["Ada"]), slot_of(staff["Ben"], part=1))
    for how, name in (("accept", "Ada"), ("decline", "Cy"), ("withdraw", "Ben")):
        with pytest.raises(PermissionDenied):
            swaps.answer(swap, how, [staff[name]])


def test_freed_room_goes_to_whoever_waits_with_the_fewest_hours(building, staff, published):
    gus, period = make_person(building, "Gus", "101"), dated_period(building, MONDAY, 0)
    for person in (staff["Ben"], gus, gus):
        start_waiting(person, MONDAY, 0)
    with pytest.raises(TradingError, match="Claim it"):
        start_waiting(gus, WEDNESDAY, 0)
    assert [turn_of(person, period) for person in (staff["Ben"], gus, staff["Flo"])] == [2, 1, None]
    give_up(slot_of(staff["Ada"]))
    assert (names_in(building), Wait.objects.get().person) == (["Cy", "Di", "Gus"], staff["Ben"])
    assert gus.notices.get().text.startswith("A period that you were waiting for has come free.")
    give_up(slot_of(gus))
    assert names_in(building) == ["Ben", "Cy", "Di"]
