"""Changing a draft by hand. Every change goes before the checker."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import islice

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

import optimization
from scheduling.models import Allocation, Person, Rota
from scheduling.planning.allocations import save_allocations
from scheduling.planning.checking import Review, review
from scheduling.planning.drafts import save_unnamed
from scheduling.planning.reseating import free_seats

# The width of the history table's column.
_LONGEST_REASON = 100
# Each try is a check of the whole draft, and a page is waiting.
_MOST_SEATS_TRIED = 20
# What another free desk may mend.
_ABOUT_THE_ROUTE = (optimization.Rule.SEGMENT_LIMIT, optimization.Rule.MALFORMED)


class Action(StrEnum):
    ADD = "add"
    REMOVE = "remove"
    MOVE = "move"
    #: Keeps a slot when the draft is solved again, adding it if need be.
    PIN = "pin"
    UNPIN = "unpin"
    #: Gives someone who shares desks another one, for the whole of a day.
    SEAT = "seat"


class AdjustmentRefused(ValueError):
    def __init__(self, message: str, faults: Iterable[str] = ()) -> None:
        super().__init__(message)
        #: The rules that it would break. With none, insisting does not help.
        self.faults = list(faults)


@dataclass(frozen=True)
class Adjustment:
    action: Action
    period: int
    #: Where a move goes.
    to: int | None = None
    #: For `SEAT`, the key of the desk or the room.
    place: str = ""

    def apply(self, periods: set[int], pinned: set[int], *, pin: bool) -> None:
        """With `pin`, a period that is added is pinned as well."""
        added: int | None
        if self.action in (Action.ADD, Action.PIN):
            added = self.period
        elif self.period in periods and self.action == Action.SEAT:
            added = None
        elif self.period in periods:
            added = self.to if self.action == Action.MOVE else None
            pin = pin or self.period in pinned
            pinned.discard(self.period)
            if self.action != Action.UNPIN:
                periods.discard(self.period)
        else:
            raise AdjustmentRefused(_("They are not in during that period."))
        if added is not None:
            if added in periods and self.action != Action.PIN:
                raise AdjustmentRefused(_("They are in during that period already."))
            periods.add(added)
            if pin or self.action == Action.PIN:
                pinned.add(added)


@transaction.atomic
def adjust(
    draft: Rota,
    person: Person,
    adjustment: Adjustment,
    *,
    insist: bool = False,
    user: User | None = None,
) -> Review:
    """Change one person's part in a draft, unless that breaks a rule.

    With `insist` it is made and pinned all the same, so that solving again moves others out of
    the way. Until then the draft cannot be published.
    """
    draft.building.lock()
    draft.refresh_from_db()
    before = review(draft)
    _require_possible(before, person, adjustment)
    allocation = draft.allocations.filter(person=person).first() or Allocation(
        rota=draft, person=person
    )
    periods, pinned = set(allocation.periods), set(allocation.pinned)
    adjustment.apply(periods, pinned, pin=insist)
    changed = periods != set(allocation.periods) or adjustment.action == Action.SEAT
    allocation.periods, allocation.pinned = sorted(periods), sorted(pinned)
    allocation.save()

    after = review(draft)
    if person.key in after.posed.people and after.posed.choices[person.key].is_pool:
        after = _seated(before, after, person.key, adjustment)
    broken = _new(before.verdict, after.verdict)
    # A desk cannot be pinned, so solving again would not honour a seat that is insisted on.
    if broken and (not insist or adjustment.action == Action.SEAT):
        raise AdjustmentRefused(_("That would break a rule."), map(after.describe, broken))
    if changed:
        save_unnamed(after.posed)
        save_allocations(after.allocations())
        draft.status = Rota.Status.ADJUSTED
        draft.warnings, draft.left_out = after.warnings, dict(after.posed.left_out)
        draft.overlap, draft.journeys = after.verdict.score.overlap, after.verdict.score.journeys
        draft.overlap_bound = draft.overlap_on_shortest_routes = None
        draft.journeys_bound, draft.gap, draft.unproven, draft.cut_short = None, None, "", False
    draft._history_user = user  # type: ignore[attr-defined]
    draft._change_reason = _reason(draft, person, adjustment)[:_LONGEST_REASON]  # type: ignore[attr-defined]
    draft.save()
    return after


def obstacles(checked: Review, person: Person) -> dict[int, list[str]]:
    """For each period that a person is not in, the rules that adding them would break."""
    found = {}
    for index, cohort in enumerate(checked.cohorts):
        if person.key in checked.posed.people and person.key not in cohort:
            cohorts = [*checked.cohorts]
            cohorts[index] = [*cohort, person.key]
            added = replace(checked, cohorts=cohorts)
            if checked.posed.choices[person.key].is_pool:
                added = _seated(checked, added, person.key, Adjustment(Action.ADD, index))
            else:
                added = added.with_seats(added.seats)
            found[index] = [violation.text for violation in _new(checked.verdict, added.verdict)]
    return found


def _seated(before: Review, after: Review, key: str, adjustment: Adjustment) -> Review:
    """The changed draft with one desk, for the whole day, for someone who shares desks."""
    index = adjustment.to if adjustment.action == Action.MOVE else adjustment.period
    if index is None or key not in after.cohorts[index]:
        return after
    if key in before.cohorts[index] and adjustment.action != Action.SEAT:
        return after
    day = next(day for day in after.posed.problem.days if index in day)
    periods = [period for period in day if key in after.cohorts[period]]

    def at(office: str) -> Review:
        seats = [dict(period) for period in after.seats]
        seats[index].pop(key, None)
        for period in periods if office else ():
            seats[period][key] = office
        return after.with_seats(seats)

    if adjustment.action == Action.SEAT:
        return at(_office_id(after, key, adjustment.place))
    offices = list(islice(free_seats(before, key, periods), _MOST_SEATS_TRIED))
    trials = map(at, offices or [""])
    first = next(trials)
    if not any(v.rule in _ABOUT_THE_ROUTE for v in _new(before.verdict, first.verdict)):
        return first
    return next((trial for trial in trials if not _new(before.verdict, trial.verdict)), first)


def _office_id(checked: Review, key: str, place: str) -> str:
    for id_, workplace in checked.posed.workplaces.items():
        if workplace.key == place and workplace in checked.posed.choices[key].routes:
            return id_
    raise AdjustmentRefused(_("That desk is not one of those that they share."))


def _require_possible(checked: Review, person: Person, adjustment: Adjustment) -> None:
    if not checked.rota.is_draft:
        raise AdjustmentRefused(_("A published rota cannot be adjusted. Make a draft from it."))
    periods = range(len(checked.cohorts))
    if adjustment.period not in periods or (
        adjustment.action == Action.MOVE and adjustment.to not in periods
    ):
        raise AdjustmentRefused(_("The draft has no such period."))
    if person.key not in checked.posed.people and adjustment.action != Action.REMOVE:
        unknown = _("That person is not on this building's staff.")
        raise AdjustmentRefused(checked.posed.left_out.get(person.key, unknown))
    if adjustment.action == Action.SEAT and not checked.posed.choices[person.key].is_pool:
        raise AdjustmentRefused(_("They have a place of their own. Change it on their page."))


def _new(before: optimization.Verdict, after: optimization.Verdict) -> list[optimization.Violation]:
    """The violations that a change brings. One that it merely eases is not new."""
    known = [(old.rule, old.period, set(old.people)) for old in before.violations]
    return [
        new
        for new in after.violations
        if not any(
            (rule, period) == (new.rule, new.period) and people.issuperset(new.people)
            for rule, period, people in known
        )
    ]


def _reason(draft: Rota, person: Person, adjustment: Adjustment) -> str:
    """For the draft's history. It names the office, so erasing a person leaves no trace here."""
    timetable = draft.timetable
    indexes = [adjustment.period, *([adjustment.to] if adjustment.action == Action.MOVE else [])]
    labels = [timetable.label(timetable.periods[index]) for index in indexes if index is not None]
    return f"{adjustment.action} {person.office.room if person.office else ''} {' → '.join(labels)}"
