"""The difference between the slots that people have and those that the facts give them."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count, groupby

from django.db.models import Q
from django.utils import timezone

from scheduling.models import Allocation, Rota, Seat, Wait
from scheduling.models.rota import Placement
from scheduling.slots import rows as table
from scheduling.slots.changes import PLACE_COLUMNS, Change, SlotDetails, SlotKey, details_of
from scheduling.slots.derivation import Choices, Claim, Outcome, derive
from scheduling.slots.facts import Facts
from scheduling.slots.placing import Placer, allocation_of
from scheduling.slots.reasons import Reason
from scheduling.slots.renumbering import new_parts
from scheduling.slots.rows import CANCELLED, CONFIRMED, GIVEN_UP, SlotRow
from scheduling.slots.waiting import in_turn
from scheduling.slots.weeks import DatedPeriod

NEVER = dt.datetime.max.replace(tzinfo=dt.UTC)
EVER = dt.datetime.min.replace(tzinfo=dt.UTC)


class Difference:
    """Worked out without writing anything, or holding a lock. `write` then stores it.

    Only `periods` are looked at, and of those only the ones that are not over, unless their date
    is in `past`. `choices` are being made now. `retimed` has the dates that are to have other
    periods than they had, and `placers` stands in for the rotas that are not saved as they are.
    """

    def __init__(
        self,
        facts: Facts,
        periods: Sequence[DatedPeriod],
        *,
        choices: Mapping[SlotKey, Claim | None] | None = None,
        past: Collection[dt.date] = (),
        retimed: Collection[dt.date] = (),
        placers: Iterable[Placer] = (),
    ) -> None:
        self.facts, self.building = facts, facts.building
        self.changes: list[Change] = []
        #: By person's id, how many of their slots are cancelled for each reason.
        self.losses: dict[int, Counter[Reason]] = defaultdict(Counter)
        #: The same for all that they are planned for, or have claimed, and do not get.
        self.refusals: dict[int, Counter[Reason]] = defaultdict(Counter)
        #: The ids of those who get a slot from the waiting list.
        self.served: set[int] = set()
        #: When the first of the periods is over, and the difference no longer holds.
        self.holds_until = NEVER
        self._now, self._choices = timezone.now(), choices or {}
        self._placers = {placer.rota.pk: placer for placer in placers}
        self._outcomes: dict[object, Outcome] = {}
        self._rows: list[SlotRow] = []
        # Those whose placement has no id yet.
        self._unplaced: list[tuple[SlotRow, Placement]] = []
        self._batches: list[list[object]] = []
        self._moves: dict[tuple[dt.date, int, int], list[int]] = defaultdict(list)
        self._waits: list[Wait] = []
        self._wheres: dict[tuple[int, int | None], tuple[str, ...]] = {}

        days = {date: list(day) for date, day in groupby(periods, key=lambda period: period.date)}
        for date in sorted({*days, *retimed}):
            since = EVER if date in past else self._now
            self._compare_day(date, days.get(date, []), since, retimed=date in retimed)
        self.changes.sort(key=lambda change: change[0])

    def get_ready(self) -> None:
        """Do as much of `write` as needs no lock."""
        self._batches += table.batches(self.building, self._rows)
        self._rows = []

    def write(self) -> None:
        """The caller holds the building's lock, and has saved any rota that is being published."""
        placements = {id(p): p for _row, p in self._unplaced if p.pk is None}
        owners = map(allocation_of, placements.values())
        Allocation.objects.bulk_create({id(a): a for a in owners if a.pk is None}.values())
        Seat.objects.bulk_create([p for p in placements.values() if isinstance(p, Seat)])
        for placer in self._placers.values():
            placer.save_renumbered()
        self._rows += [SlotRow._make([*row[:7], *_ids(p), *row[9:]]) for row, p in self._unplaced]
        self.get_ready()
        table.renumber(self.building, self._moves)
        table.write(self._batches)
        Wait.objects.filter(pk__in=[wait.pk for wait in self._waits]).delete()

    def _compare_day(
        self, date: dt.date, periods: list[DatedPeriod], since: dt.datetime, *, retimed: bool
    ) -> None:
        to_come = [period for period in periods if period.end > since]
        if not (to_come or retimed):
            return
        rows = table.read_day(self.building, date, None if retimed else [p.part for p in to_come])
        self._read_wheres(rows)
        if retimed:
            rows = self._renumbered(rows, periods, since)
        stored: dict[int, dict[int, SlotRow]] = defaultdict(dict)
        for row in rows:
            stored[row.part][row.person_id] = row
        events = _Events(self, date, rows if retimed else None)
        for period in to_come:
            if since != EVER:
                self.holds_until = min(self.holds_until, period.end)
            self._compare(period, stored.pop(period.part, {}), since, events)
        for row in (row for gone in stored.values() for row in gone.values() if row.end > since):
            self._cancel(row, CANCELLED, None)

    def _renumbered(
        self, rows: list[SlotRow], periods: list[DatedPeriod], since: dt.datetime
    ) -> list[SlotRow]:
        result = [row for row in rows if row.end <= since]
        for row, part in new_parts(rows, periods, self.building.zone, since):
            if part != row.part:
                self._moves[row.date, row.part, part].append(row.person_id)
                row = row._replace(part=part, event=row.part if row.event is None else row.event)
            result.append(row)
        return result

    def _compare(
        self, period: DatedPeriod, stored: dict[int, SlotRow], since: dt.datetime, events: "_Events"
    ) -> None:
        date, part = period.key
        choices: dict[int, Claim | None] = {
            pk: None if row.state == GIVEN_UP else _claim_of(row)
            for pk, row in stored.items()
            if row.claimed or row.state == GIVEN_UP
        }
        made = {key.person: c for key, c in self._choices.items() if key[1:] == period.key}
        turn = 1 + max((claim.turn for claim in choices.values() if claim), default=0)
        made = {pk: claim and claim._replace(turn=turn) for pk, claim in made.items()}
        outcome = self._outcome(period, choices | made, made)
        made |= outcome.served

        for pk, (placement, times) in outcome.admitted.items():
            before, after = stored.get(pk), details_of(placement, period.start, period.end, times)
            row = SlotRow(pk, date, part, *after[:4], *_ids(placement), CONFIRMED)
            if before is None:
                had, event = None, events.unused(pk, part)
                row = row if event is None else row._replace(event=event)
            elif before.end > since:
                had = self._details(before) if before.state == CONFIRMED else None
                row = SlotRow(*row[:10], before.sequence + (had != after), *before[11:])
            else:
                continue
            if claim := made.get(pk):
                row = SlotRow(*row[:12], True, *claim)
            if placement.pk is None:
                self._unplaced.append((row, placement))
            elif row != before:
                self._rows.append(row)
            if had != after:
                self.changes.append(Change(SlotKey(pk, date, part), had, after))
        for pk in stored.keys() - outcome.admitted.keys():
            if stored[pk].end > since:
                reason = outcome.refused.get(pk)
                self._cancel(
                    stored[pk], GIVEN_UP if reason == Reason.GIVEN_UP else CANCELLED, reason
                )
        for pk, reason in outcome.refused.items():
            self.refusals[pk][reason] += 1

    def _outcome(self, period: DatedPeriod, choices: Choices, made: Choices) -> Outcome:
        placer, conditions = self._placer(period.rota), self.facts.conditions(period)
        key = period.rota.pk, period.period.index, conditions, frozenset(choices.items())
        if waits := self.facts.waiting(period):
            # Whoever gives up a slot now has stopped wanting it.
            waiting = in_turn([w for w in waits if w.person_id not in made], period, self.changes)
            outcome = derive(placer, period, conditions, choices, waiting)
            self._waits += [w for w in waits if w.person_id in {*outcome.admitted, *made}]
            self.served.update(outcome.served)
            return outcome
        if key not in self._outcomes:
            self._outcomes[key] = derive(placer, period, conditions, choices)
        return self._outcomes[key]

    def _placer(self, rota: Rota) -> Placer:
        if rota.pk not in self._placers:
            self._placers[rota.pk] = Placer.stored(rota, self.facts)
        return self._placers[rota.pk]

    def _cancel(self, row: SlotRow, state: str, reason: Reason | None) -> None:
        if row.state == CONFIRMED:
            self._rows.append(row._replace(state=state, sequence=row.sequence + 1))
            self.changes.append(Change(SlotKey(*row[:3]), self._details(row), None))
            if reason:
                self.losses[row.person_id][reason] += 1

    def _details(self, row: SlotRow) -> SlotDetails:
        return SlotDetails(*row[3:7], *self._wheres[row.allocation_id, row.seat_id])

    def _read_wheres(self, rows: Sequence[SlotRow]) -> None:
        if not (missing := {row[7:9] for row in rows} - self._wheres.keys()):
            return
        allocations = Allocation.objects.filter(pk__in=[pk for pk, seat in missing if not seat])
        for pk, *where in allocations.values_list("pk", *PLACE_COLUMNS):
            self._wheres[pk, None] = tuple(where)
        seats = Seat.objects.filter(pk__in=[seat for _pk, seat in missing if seat])
        for allocation, pk, *where in seats.values_list("allocation", "pk", *PLACE_COLUMNS):
            self._wheres[allocation, pk] = tuple(where)


class _Events:
    """The numbers in the UIDs of one day's slots, of which a person may use each once."""

    def __init__(self, difference: Difference, date: dt.date, rows: list[SlotRow] | None) -> None:
        if rows is None:
            slots = difference.building.slots.filter(date=date)
            moved = slots.filter(~Q(event=None)).values("person")
            found = list(slots.filter(person__in=moved).values_list("person", "part", "event"))
        else:
            found = [(row.person_id, row.part, row.event) for row in rows]
        self._used: dict[int, set[int]] = defaultdict(set)
        for person, part, event in found:
            self._used[person].add(part if event is None else event)

    def unused(self, person: int, part: int) -> int | None:
        """The number for a new slot, or None where its part will do."""
        if (used := self._used.get(person)) is None:
            return None
        number = next(n for n in count(part) if n not in used)
        used.add(number)
        return None if number == part else number


def _ids(placement: Placement) -> tuple[int, int | None]:
    """Those of a slot's allocation and seat. 0 stands for a row that is not saved yet."""
    if isinstance(placement, Seat):
        return placement.allocation.pk or 0, placement.pk or 0
    return placement.pk or 0, None


def _claim_of(row: SlotRow) -> Claim:
    return Claim(row.claimed_under or 0, row.claim_turn or 0, row.claimed_place or "")
