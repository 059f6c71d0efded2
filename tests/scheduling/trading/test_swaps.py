import pytest

from scheduling.models import Leave, Person, Swap
from scheduling.slots.weeks import dated_period
from scheduling.trading import swaps
from scheduling.trading.claims import claim, give_up
from scheduling.trading.openings import TradingError
from tests.fixtures.annex import MONDAY, make_person
from tests.fixtures.staff_side import TUESDAY, names_in, slot_of

BEFORE = [["Ada", "Cy", "Di"], ["Ben", "Cy", "Eve"]]


def monday(building):
    return [names_in(building, MONDAY, part) for part in (0, 1)]


@pytest.fixture
def swap(staff, published):
    """Ada's Monday morning for Ben's afternoon. They are neighbours."""
    return swaps.offer(slot_of(staff["Ada"]), slot_of(staff["Ben"], part=1))


def test_partners_are_those_whose_leaving_makes_room(building, staff, published):
    afternoon = dated_period(building, MONDAY, 1)
    assert swaps.partners(slot_of(staff["Ada"]), afternoon) == [slot_of(staff["Ben"], part=1)]


def test_an_offer_moves_nobody_and_tells_the_colleague(building, staff, swap):
    assert monday(building) == BEFORE
    assert staff["Ben"].notices.first().text == (
        "Ada offers you Monday 12 January, 08:00–12:00 "
        "in exchange for your Monday 12 January, 13:00–17:00."
    )
    assert swaps.offer(swap.offered, swap.wanted) == swap


def test_accepting_moves_both_into_their_own_offices(building, staff, swap):
    swaps.accept(swap)
    assert monday(building) == [["Ben", "Cy", "Di"], ["Ada", "Cy", "Eve"]]
    assert (swap.state, slot_of(staff["Ben"]).allocation.room) == (Swap.State.ACCEPTED, "102")
    assert staff["Ada"].notices.first().text.startswith("Ben and you have swapped.")


@pytest.mark.parametrize(
    ("answer", "told", "subject"),
    [
        (swaps.decline, "Ada", "Your swap was declined"),
        (swaps.withdraw, "Ben", "A swap was withdrawn"),
    ],
)
def test_an_answered_offer_cannot_be_accepted(building, staff, swap, answer, told, subject):
    answer(swap)
    assert staff[told].notices.first().subject == subject
    with pytest.raises(TradingError, match="has been answered"):
        swaps.accept(swap)
    assert monday(building) == BEFORE


def test_an_offer_lapses_when_a_slot_changes(staff, swap):
    give_up(swap.offered)
    claim(staff["Ada"], MONDAY, 0)
    assert not Swap.objects.open().exists()
    with pytest.raises(TradingError, match="has changed"):
        swaps.accept(swap)


def test_a_swap_that_has_become_impossible_moves_neither(building, staff, swap):
    give_up(slot_of(staff["Cy"]))
    claim(make_person(building, "Gus", "103"), MONDAY, 0)
    with pytest.raises(TradingError, match="too close"):
        swaps.accept(swap)
    assert monday(building) == [["Ada", "Di", "Gus"], BEFORE[1]]
    assert Swap.objects.open().get() == swap


@pytest.mark.parametrize(
    ("name", "part", "message"),
    [("Eve", 1, "too close"), ("Di", 0, "in then already"), ("Ada", 0, "has changed")],
)
def test_an_offer_that_would_break_a_rule_is_refused(staff, published, name, part, message):
    with pytest.raises(TradingError, match=message):
        swaps.offer(slot_of(staff["Ada"]), slot_of(staff[name], part=part))
    assert not Swap.objects.exists()


def test_offering_does_not_reveal_a_colleagues_leave(staff, published):
    Leave.objects.create(person=staff["Ben"], starts_on=TUESDAY, ends_on=TUESDAY)
    swap = swaps.offer(slot_of(staff["Ada"], TUESDAY), slot_of(staff["Ben"], part=1))
    with pytest.raises(TradingError, match="You are on leave"):
        swaps.accept(swap)


def test_a_hidden_name_stays_hidden_in_a_swap(staff, published):
    Person.objects.filter(name="Ada").update(hide_name=True)
    swaps.accept(swaps.offer(slot_of(staff["Ada"]), slot_of(staff["Ben"], part=1)))
    texts = staff["Ben"].notices.values_list("text", flat=True)[:2]
    assert [text[:15] for text in texts] == ["A colleague and", "A colleague off"]


def test_offers_are_limited(swap, monkeypatch):
    monkeypatch.setattr(swaps, "MOST_OFFERS_A_DAY", 1)
    swaps.withdraw(swap)
    with pytest.raises(TradingError, match="at most 1 swaps a day"):
        swaps.offer(swap.offered, swap.wanted)
