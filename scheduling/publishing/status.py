"""How the published rota stands: what is out of date, when it runs out, and who gets nothing."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple, TypeVar

from django.core.cache import cache
from django.db.models import Max, Q
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from buildings.models import Building
from buildings.wording import listing
from scheduling.models import Allocation, Move, Person, Policy, Rota, Slot, Team
from scheduling.periods.patterns import weekly_indexes
from scheduling.planning.checking import review
from scheduling.slots.difference import Difference
from scheduling.slots.facts import Facts
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DAY, DatedPeriod, dated_periods, rotas_between

Answer = TypeVar("Answer")

#: The committee is warned so long before the last published day.
NOTICE_OF_RUNNING_OUT = dt.timedelta(weeks=2)
#: Slots are compared with the plan so far ahead. It covers the longest cycle.
_LOOK_AHEAD = dt.timedelta(weeks=4)
_CACHE_SECONDS = 600


class Concern(NamedTuple):
    text: str
    #: Both are answered by the job that catches up.
    action: Literal["update", "extend"]
    #: The first day that it affects.
    since: dt.date


def runs_out_on(building: Building) -> dt.date | None:
    """The last day before the next gap in the published rota, or its very last if that is past."""
    spans = building.rotas.published().order_by("starts_on").values_list("starts_on", "ends_on")
    last: dt.date | None = None
    today = building.today()
    for starts_on, ends_on in spans:
        assert starts_on and ends_on
        # A rota that starts on the next working day leaves no gap.
        if last and last >= today and starts_on > last + 4 * DAY:
            break
        last = max(last or ends_on, ends_on)
    return last


def running_out(building: Building) -> Concern | None:
    last, today = runs_out_on(building), building.today()
    if last is None or last >= today + NOTICE_OF_RUNNING_OUT:
        return None
    text = _("The rota ran out on %(day)s.") if last < today else _("The rota runs out on %(day)s.")
    return Concern(text % {"day": date_format(last, _("l j F"))}, "extend", last + DAY)


def out_of_date(building: Building) -> list[Concern]:
    """What has happened since the rota was planned that planning again would put right."""
    return _remembered(f"{_state(building)}-concerns", lambda: list(_concerns(building)))


def draft_faults(rota: Rota) -> list[str]:
    """Why a draft cannot be published: the rules that it breaks now. Empty if it can."""
    return faults_of(rota.building, [rota])[rota.pk]


def faults_of(building: Building, rotas: Iterable[Rota]) -> dict[int, list[str]]:
    """`draft_faults` by id, for as many queries as one takes once they are known."""
    state = _state(building)

    def faults(rota: Rota) -> list[str]:
        return _remembered(f"{state}-faults-{rota.pk}", lambda: review(rota).faults)

    return {rota.pk: faults(rota) for rota in rotas}


def why_no_slots(person: Person, first: dt.date, last: dt.date) -> list[str]:
    """Sentences for someone who has no slot on these dates."""
    building = person.building
    if not (periods := dated_periods(building, first, last)):
        return [_("No rota is published for these dates.")]
    facts = Facts(building, first, last)
    bars = [facts.bar(person, facts.conditions(period)) for period in periods]
    if all(bars):
        return list(dict.fromkeys(map(str, bars)))
    rotas = {period.rota for period in periods}
    planned = dict(person.allocations.filter(rota__in=rotas).values_list("rota", "periods"))
    if not planned:
        return [_why_left_out(person, rotas)]
    theirs = [p for p in periods if p.period.index in planned.get(p.rota.pk, ())]
    if not theirs:
        if person.wanted == 0:
            return [_("You have asked for no periods.")]
        if any(planned.values()):
            return [_("Your periods fall in other weeks of the rota.")]
        return [_("The rota had no room for you. Claim a free period, or wait for a full one.")]
    return list(dict.fromkeys(map(str, _refusals(person, facts, theirs))))


def _why_left_out(person: Person, rotas: set[Rota]) -> str:
    if not (person.office_id or person.pools):
        return str(Reason.NO_PLACE)
    for rota in rotas:
        if why := rota.left_out.get(person.key):
            return why
    return _("You joined after this rota was planned. Claim a free period, or ask the committee.")


def _refusals(person: Person, facts: Facts, periods: list[DatedPeriod]) -> Iterator[Reason]:
    given_up = set(person.slots.filter(state=Slot.State.GIVEN_UP).values_list("date", "part"))
    unexplained = []
    for period in periods:
        bar = facts.bar(person, facts.conditions(period))
        if reason := Reason.GIVEN_UP if period.key in given_up else bar:
            yield reason
        else:
            unexplained.append(period)
    yield from Difference(facts, unexplained).refusals[person.pk]
    if any(period.end <= timezone.now() for period in unexplained):
        yield Reason.OVER


def _concerns(building: Building) -> Iterator[Concern]:
    today = building.today()
    if rotas := rotas_between(building, today, dt.date.max):
        people = building.people.staff().in_bulk()
        moves = Move.objects.filter(person__building=building, starts_on__gt=today)
        moving = dict(moves.order_by("-starts_on").values_list("person", "starts_on"))
        concerned: dict[str, list[Person]] = defaultdict(list)
        for text, pk in dict.fromkeys([*_personal(rotas[0], people), *_displaced(building)]):
            if pk in people:
                concerned[text].append(people[pk])
        for text, them in concerned.items():
            since = min(moving.get(p.pk) or max(today, p.starts_on or today) for p in them)
            yield Concern(text % {"names": listing(sorted(p.name for p in them))}, "update", since)
    if concern := running_out(building):
        yield concern


def _personal(rota: Rota, people: dict[int, Person]) -> Iterator[tuple[str, int]]:
    """How people's dates and wishes have parted from the latest rota."""
    assert rota.starts_on and rota.ends_on
    first, cycle = max(rota.building.today(), rota.starts_on), rota.timetable.cycle
    planned = dict(rota.allocations.values_list("person", "periods"))
    for pk, person in people.items():
        periods = planned.get(pk)
        if not person.employed_on(min(max(first, person.starts_on or first), rota.ends_on)):
            if periods and (person.starts_on or first) <= rota.ends_on:
                yield (
                    _("No longer on the staff, so others could have their periods: %(names)s."),
                    pk,
                )
        elif periods is None:
            seated = person.office_id or person.pools
            if seated and person.wanted != 0 and person.key not in rota.left_out:
                yield _("Not on the rota yet: %(names)s."), pk
        elif not weekly_indexes(person.unavailable, rota.timetable).isdisjoint(periods):
            yield _("On the rota when they cannot attend: %(names)s."), pk
        elif len(periods) < person.minimum * cycle:
            yield _("With fewer periods than their minimum: %(names)s."), pk
        elif person.wanted is not None and len(periods) > person.wanted * cycle:
            yield _("With more periods than they want: %(names)s."), pk


def _displaced(building: Building) -> Iterator[tuple[str, int]]:
    """Those who lose planned periods soon, or in the first weeks after a move."""
    today = building.today()
    moves = building.people.filter(moves__starts_on__gt=today).values_list("moves__starts_on")
    dates = {today, *(date for (date,) in moves.order_by("moves__starts_on").distinct()[:3])}
    found = (p for date in dates for p in dated_periods(building, date, date + _LOOK_AHEAD - DAY))
    if not (periods := sorted(set(found), key=lambda period: period.key)):
        return
    difference = Difference(Facts(building, periods[0].date, periods[-1].date), periods)
    for key, _before, _after in difference.changes:
        yield _("With slots that no longer fit what is known of them: %(names)s."), key.person
    moved = set(_placed_elsewhere(building, {period.rota for period in periods}))
    for pk, reasons in difference.refusals.items():
        if Reason.CUT_OFF in reasons:
            yield _("With no route to their office on some days: %(names)s."), pk
        elif Reason.NO_PLACE in reasons:
            yield _("Without an office or a desk: %(names)s."), pk
        elif pk in moved and any(reason.crowded for reason in reasons):
            yield _("Moved, and short of periods in their new place: %(names)s."), pk


def _placed_elsewhere(building: Building, rotas: set[Rota]) -> Iterator[int]:
    columns = "person", "office", "person__office"
    rows = Allocation.objects.filter(rota__in=rotas).values_list(*columns)
    yield from (pk for pk, planned, own in rows if own and planned != own)
    yield from building.people.filter(~Q(moves=None)).values_list("pk", flat=True)


def _state(building: Building) -> str:
    """Every change to a building takes its lock, or else is written into a history."""
    stamp = Building.objects.filter(pk=building.pk).values_list("revision", "lock_count").get()
    edits = [model.history.aggregate(last=Max("pk"))["last"] for model in (Person, Policy, Team)]
    return "-".join(map(str, ["status", *stamp, *edits, building.today(), get_language()]))


def _remembered(key: str, work_out: Callable[[], Answer]) -> Answer:
    if (answer := cache.get(key)) is None:
        cache.set(key, answer := work_out(), _CACHE_SECONDS)
    return answer
