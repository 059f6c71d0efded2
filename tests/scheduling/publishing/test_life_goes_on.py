"""Whatever happens to a published rota, in whatever order, its slots stay true.

`LIFE_EXAMPLES=200` searches for longer.
"""

import datetime as dt
import os
from contextlib import suppress

import pytest
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import optimization
from buildings import store
from buildings.floorplan import Way
from buildings.models import Space
from scheduling.models import Closure, Leave, Move, Slot, Wait
from scheduling.planning.cohorts import CohortChecker
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.problem import PlanningError
from scheduling.publishing.days_off import close, reopen
from scheduling.publishing.following import Amendment
from scheduling.publishing.release import PublishingError, publish, restore
from scheduling.slots.changes import SlotDetails
from scheduling.slots.weeks import DAY, WEEK, dated_periods
from scheduling.staff.editing import save_person
from scheduling.staff.leave import cancel_leave, take_leave
from scheduling.staff.moves import cancel_move, plan_move, settle_moves
from scheduling.trading import swaps
from scheduling.trading.claims import claim, give_up
from scheduling.trading.openings import TradingError, openings
from scheduling.trading.waiting import start_waiting
from tests.fixtures.annex import MONDAY, STAFF, make_building, make_person, make_policy, office
from tests.fixtures.open_plan import desk, make_sharers, open_plan
from tests.fixtures.staff_side import utc

LAST = MONDAY + WEEK + DAY
DATES = [MONDAY, MONDAY + DAY, MONDAY + WEEK, LAST]
RULES = [
    {},
    {"periods": ["07:00-08:00", "08:00-12:00", "13:00-17:00"], "floor_limit": "3"},
    {"periods": ["08:30-12:00"], "cycle": 2, "stairwell_limit": "1"},
    {"periods": ["09:00-17:00"], "patterns": {"A": "Mon", "B": "Tue"}},
    {"stairs_at_once": 1},
]
ROOMS = ["101", "102", "103", "110", "203", "105", "1S", "106"]

any_one = st.integers(0, 999)
spans = st.builds(
    lambda dates, hours: {"starts_on": min(dates), "ends_on": max(dates), **hours},
    st.tuples(st.sampled_from(DATES), st.sampled_from(DATES)),
    st.sampled_from([{}, {"starts_at": dt.time(13)}, {"ends_at": dt.time(9)}]),
)


def pick(things, number):
    things = list(things)
    return things[number % len(things)] if things else None


class Life(RuleBasedStateMachine):
    def __init__(self, building, drafts, set_clock):
        super().__init__()
        self.building, self.drafts, self.set_clock = building, drafts, set_clock
        self.savepoint = transaction.savepoint()
        self.past, self.events, self.passed, self.planned_again = {}, {}, set(), False
        set_clock(utc(2037, 1, 12, 5))

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def person(self, number):
        return pick(self.building.people.order_by("pk"), number)

    def to_come(self):
        return [p for p in dated_periods(self.building, MONDAY, LAST) if p.end > timezone.now()]

    def slots(self):
        related = "person", "allocation__person", "seat__allocation__person"
        return self.building.slots.select_related(*related).order_by("date", "part", "person")

    def held(self):
        return {slot.uid: SlotDetails.of(slot) for slot in self.slots().confirmed()}

    def add(self, do, undo, fact, keep):
        before, waiting = self.held(), Wait.objects.count()
        do(fact)
        self.slots_stay_true()
        if not keep:
            undo(fact)
            # A slot that went to someone who was waiting is theirs now.
            assert self.held() == before or Wait.objects.count() < waiting

    @initialize(number=any_one)
    def start(self, number):
        self.publish_a_draft(number, MONDAY)

    @rule(number=any_one, first=st.sampled_from(DATES))
    def publish_a_draft(self, number, first):
        with suppress(PublishingError):
            publish(restore(pick(self.drafts, number)), first, LAST)

    @precondition(lambda self: not self.planned_again)
    @rule()
    def plan_again(self):
        self.planned_again = True
        policy = self.building.rotas.published().first().as_planned
        with suppress(PlanningError):
            posed = pose_for_planning(policy, fresh=False)
            publish(
                save_draft(posed, optimization.solve(posed.problem, time_limit=20)), MONDAY, LAST
            )

    @rule(span=spans, what=st.sampled_from([*ROOMS, "A1", "floor", "all"]), keep=st.booleans())
    def close_something(self, span, what, keep):
        closure = Closure(building=self.building, **span)
        if what in ROOMS:
            closure.spaces = [office(self.building, what).pk]
        elif what == "A1":
            closure.desks = [desk(self.building, what).pk]
        elif what == "floor":
            closure.floor = self.building.floors.last()
        self.add(close, reopen, closure, keep)

    @rule(who=any_one, span=spans, keep=st.booleans())
    def go_on_leave(self, who, span, keep):
        self.add(take_leave, cancel_leave, Leave(person=self.person(who), **span), keep)

    @rule(
        who=any_one, room=st.sampled_from(ROOMS[:5]), day=st.sampled_from(DATES), keep=st.booleans()
    )
    def move(self, who, room, day, keep):
        person = self.person(who)
        if day >= self.building.today() and not person.moves.filter(starts_on=day):
            move = Move(person=person, starts_on=day, office=office(self.building, room))
            self.add(plan_move, cancel_move, move, keep)

    @rule(
        who=any_one,
        change=st.sampled_from([("step_free", True), ("ends_on", MONDAY), ("active", False)]),
        keep=st.booleans(),
    )
    def change_a_person(self, who, change, keep):
        person, (field, value) = self.person(who), change
        old = getattr(person, field)

        def save(new):
            setattr(person, field, new)
            save_person(person)

        self.add(save, lambda _new: save(old), value, keep)

    @rule(number=any_one)
    def take_a_fact_back(self, number):
        facts = [(reopen, closure) for closure in self.building.closures.all()]
        facts += [(cancel_leave, leave) for leave in Leave.objects.all()]
        if facts:
            undo, fact = pick(facts, number)
            undo(fact)

    @rule(who=any_one, number=any_one)
    def claim_or_wait(self, who, number):
        person, before = self.person(who), self.held()
        opening = pick(openings(person, self.to_come()), number)
        if opening and opening.stay:
            slot = claim(person, *opening.period.key)
            assert self.held() == before | {slot.uid: opening.stay}
        elif opening and opening.crowded:
            start_waiting(person, *opening.period.key)

    @rule(number=any_one)
    def give_a_slot_up(self, number):
        if slot := pick(self.slots().confirmed().filter(end__gt=timezone.now()), number):
            give_up(slot)
            assert slot.state == Slot.State.GIVEN_UP

    @rule(number=any_one, other=any_one)
    def swap(self, number, other):
        slot = pick(self.slots().confirmed().filter(end__gt=timezone.now()), number)
        if opening := slot and pick(swaps.swappable(slot, self.to_come()), other):
            partner = swaps.partners(slot, opening.period)[0]
            try:
                swaps.accept(swaps.offer(slot, partner))
            except TradingError as error:
                assert str(error) == "You are on leave then."
            else:
                assert opening.period.slots().filter(person=slot.person).exists()

    @rule(hours=st.sampled_from([3, 7, 24]))
    def time_passes(self, hours):
        self.set_clock(min(timezone.now() + dt.timedelta(hours=hours), utc(2037, 1, 20, 5)))
        settle_moves(self.building)

    @invariant()
    def slots_stay_true(self):
        slots = list(self.slots())
        self.the_past_is_unchanged(slots)
        self.calendars_can_follow(slots)
        self.every_period_to_come_keeps_the_rules([s for s in slots if s.state == "confirmed"])
        assert Amendment().preview(self.building).changes == []

    def the_past_is_unchanged(self, slots):
        over = {
            slot.uid: (SlotDetails.of(slot), slot.part, slot.state, slot.sequence)
            for slot in slots
            if slot.end <= timezone.now()
        }
        assert over.items() >= self.past.items()
        self.past = over

    def calendars_can_follow(self, slots):
        events = {s.uid: (s.sequence, s.state == "confirmed" and SlotDetails.of(s)) for s in slots}
        assert len(events) == len(slots)
        for uid, (sequence, details) in self.events.items():
            assert events[uid][0] >= sequence + (events[uid][1] != details)
        self.events = events

    def every_period_to_come_keeps_the_rules(self, slots):
        periods, segments = self.to_come(), store.load(self.building)[1].segments
        closures, leaves = list(self.building.closures.all()), list(Leave.objects.all())
        moves, counted = list(Move.objects.all()), 0
        for period in periods:
            cohort = [slot for slot in slots if (slot.date, slot.part) == period.key]
            counted += len(cohort)
            placements = frozenset(slot.placement for slot in cohort)
            if (period.rota, placements) not in self.passed:
                assert CohortChecker(period.rota.as_planned).faults(placements) == []
                self.passed.add((period.rota, placements))
            shut = [closure for closure in closures if closure.covers(period.date, period.hours)]
            away = {each.person_id for each in leaves if each.covers(period.date, period.hours)}
            for slot in cohort:
                at = slot.placement
                person = slot.person.on(
                    slot.date, [m for m in moves if m.person_id == slot.person_id]
                )
                walked = [segment for segment in segments if segment.id in at.route_segments]
                assert (slot.start, slot.end) == (period.start, period.end)
                assert person.pk not in away and person.employed_on(slot.date)
                assert person.pools or at.office_id == person.office_id
                assert not (person.step_free and any(each.way == Way.STAIRS for each in walked))
                for closure in shut:
                    assert not closure.whole_building
                    assert at.office_id not in closure.spaces and at.desk_id not in closure.desks
                    assert at.office.floor_id != closure.floor_id
                    rooms = {room.key for room in Space.objects.filter(pk__in=closure.spaces)}
                    assert rooms.isdisjoint(segment.space for segment in walked)
        assert counted == sum(slot.end > timezone.now() for slot in slots)


@pytest.mark.slow
def test_slots_stay_true_whatever_happens(db, set_clock):
    building = make_building(plan=open_plan())
    for name, room in STAFF.items():
        make_person(building, name, room, wanted=3)
    make_sharers(building, 3, "Sales", wanted=3)
    drafts = []
    for rules in RULES:
        policy = make_policy(building, days=["Mon", "Tue"], desk_separation=2.5, **rules)
        posed = pose_for_planning(policy)
        drafts.append(save_draft(posed, optimization.solve(posed.problem, time_limit=20)))
        # For a day with no periods, so that it can be restored.
        publish(drafts[-1], MONDAY - DAY, MONDAY - DAY)

    examples = int(os.environ.get("LIFE_EXAMPLES", "2"))
    run_state_machine_as_test(
        lambda: Life(building, drafts, set_clock),
        settings=settings(
            max_examples=examples,
            stateful_step_count=25,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
