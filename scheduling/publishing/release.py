"""Publishing a draft: all of it in one transaction, or nothing."""

import copy
import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import Enum, auto

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from buildings.models import Building
from scheduling.models import Rota
from scheduling.periods.timetable import Hours
from scheduling.planning.allocations import copy_allocations, save_allocations
from scheduling.planning.checking import Review, review
from scheduling.planning.drafts import save_unnamed
from scheduling.publishing.effects import Effects
from scheduling.publishing.following import Pending, Work, mail_of
from scheduling.slots.changes import Change
from scheduling.slots.difference import Difference
from scheduling.slots.facts import Facts
from scheduling.slots.placing import Placer
from scheduling.slots.weeks import (
    DatedPeriod,
    cycle_start,
    days_between,
    periods_under,
    rotas_between,
)

LONGEST_PUBLICATION = dt.timedelta(weeks=53)
#: So many are written in about a second.
MOST_SLOTS_AT_ONCE = 5000


class PublishingError(ValueError):
    def __init__(self, message: str, faults: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.faults = faults


class Past(Enum):
    """What a publication does to periods that are over."""

    KEEP = auto()
    #: Days that have no slots get them, and the rest are kept.
    FILL = auto()
    REWRITE = auto()


def latest_version(building: Building) -> int:
    return building.rotas.aggregate(latest=Max("version"))["latest"] or 0


def preview(draft: Rota, first: dt.date, last: dt.date) -> Sequence[Change]:
    """What publishing would change. Refuses whatever `publish` would refuse."""
    return Publication(draft, first, last).difference.changes


def publish(
    draft: Rota,
    first: dt.date,
    last: dt.date,
    *,
    user: User | None = None,
    after_version: int | None = None,
    past: Past = Past.FILL,
) -> Sequence[Change]:
    """Put the draft in force from `first` to `last`. Slots on other dates stay as they are.

    `after_version` is the latest version that the caller knew of. With it, of two publications
    at once the second is refused rather than replacing one that its author never saw.
    """
    pending = prepare(draft, first, last, user=user, after_version=after_version, past=past)
    return pending.commit().changes


def prepare(
    draft: Rota,
    first: dt.date,
    last: dt.date,
    *,
    user: User | None = None,
    after_version: int | None = None,
    past: Past = Past.FILL,
    progress: Callable[[str, float], None] = lambda stage, fraction: None,
) -> Pending:
    """Do all of `publish` that needs no lock. Raises `PublishingError`, as may the commit."""

    def work_out() -> Work:
        if not (stored := Rota.objects.filter(pk=draft.pk).values_list("version").first()):
            raise PublishingError(_("That draft has been deleted."))
        draft.version = stored[0]
        if draft.is_draft and after_version not in (None, latest_version(draft.building)):
            raise PublishingError(
                _("Someone else has just published a rota. Look at the changes again.")
            )
        progress(_("Checking the draft, and working out who is in on each day"), 0.1)
        publication = Publication(draft, first, last, past)
        progress(_("Writing to those whose slots change"), 0.5)
        why = gettext_lazy("The committee has published a rota.")
        mail = mail_of(publication.difference, why)
        progress(_("Storing the slots"), 0.7)
        return Work(publication.difference, mail, lambda: publication.save(user))

    return Pending(draft.building, work_out)


class Publication:
    """A draft that has passed its check, and the difference that it would make."""

    def __init__(self, draft: Rota, first: dt.date, last: dt.date, past: Past = Past.FILL) -> None:
        self.checked = _check(draft, first, last)
        self._draft, building = draft, draft.building
        begun = days_between(first, min(last, building.today()))
        opened = _opened_days(building, begun, past)
        self._fields = {
            "rules": self.checked.posed.policy.rules(),
            "warnings": self.checked.warnings,
            "overlap": self.checked.verdict.score.overlap,
            "version": latest_version(building) + 1,
            "starts_on": first,
            "ends_on": last,
            "cycle_starts_on": cycle_start(draft, first),
            "published_at": timezone.now(),
            "spared_days": [date.isoformat() for date in begun if date not in opened],
        }
        rota = self._fill(copy.copy(draft))
        self._renewed = self.checked.allocations() if self.checked.stale else []
        facts = Facts(building, first, last)
        placer = Placer(rota, facts, self._renewed)
        placer.include(None)
        earlier = rotas_between(building, first, last)
        self.periods = periods_under([rota, *earlier], first, last)
        before, after = (
            _hours_by_date(periods_under(earlier, first, last)),
            _hours_by_date(self.periods),
        )
        self.difference = Difference(
            facts,
            self.periods,
            past=opened,
            retimed={date for date in days_between(first, last) if before[date] != after[date]},
            placers=[placer],
        )

    @property
    def effects(self) -> Effects:
        return Effects.of(self.difference)

    def save(self, user: User | None) -> None:
        """Store the rota, without its slots."""
        if self._renewed:
            save_unnamed(self.checked.posed)
            save_allocations(self._renewed)
        self._draft.published_by = self._draft._history_user = user  # type: ignore[attr-defined]
        self._fill(self._draft).save()

    def _fill(self, rota: Rota) -> Rota:
        vars(rota).pop("as_planned", None)
        for name, value in self._fields.items():
            setattr(rota, name, value)
        return rota


@transaction.atomic
def restore(rota: Rota) -> Rota:
    """A new draft with an earlier version's cohorts, under the rules that it had."""
    unchanged = rota.policy is not None and rota.policy.rules() == rota.rules
    draft = Rota.objects.create(
        building=rota.building,
        policy=rota.policy if unchanged else None,
        name=_("Version %(version)d, restored") % {"version": rota.version},
        rules=rota.rules,
        status=rota.status,
        overlap=rota.overlap,
        overlap_bound=rota.overlap_bound,
        overlap_on_shortest_routes=rota.overlap_on_shortest_routes,
        journeys=rota.journeys,
        journeys_bound=rota.journeys_bound,
        unproven=rota.unproven,
        gap=rota.gap,
        plain_pair_overlap=rota.plain_pair_overlap,
        most_that_fit=rota.most_that_fit,
        left_out=rota.left_out,
        warnings=rota.warnings,
        cycle_starts_on=rota.cycle_starts_on,
    )
    copy_allocations(rota, draft)
    return draft


@transaction.atomic
def discard(draft: Rota) -> None:
    """Delete a draft. Raises `PublishingError` for a rota that is published."""
    draft.building.lock()
    if Rota.objects.published().filter(pk=draft.pk).exists():
        raise PublishingError(_("A published rota stays on record. Publish another over it."))
    Rota.objects.filter(pk=draft.pk).delete()


def is_large(draft: Rota, first: dt.date, last: dt.date) -> bool:
    """Whether publishing takes long enough to be done as a job."""
    in_a_cycle = sum(map(len, draft.allocations.values_list("periods", flat=True)))
    return in_a_cycle * ((last - first).days + 1) / (7 * draft.timetable.cycle) > MOST_SLOTS_AT_ONCE


def _opened_days(building: Building, begun: list[dt.date], past: Past) -> set[dt.date]:
    """The days whose finished periods may be written."""
    if past == Past.KEEP or not begun:
        return set()
    slots = building.slots.filter(date__range=(begun[0], begun[-1]))
    recorded = slots.values_list("date", flat=True).distinct() if past == Past.FILL else ()
    return set(begun).difference(recorded)


def _hours_by_date(periods: Sequence[DatedPeriod]) -> dict[dt.date, list[Hours]]:
    hours = defaultdict(list)
    for period in periods:
        hours[period.date].append(period.hours)
    return hours


def _check(draft: Rota, first: dt.date, last: dt.date) -> Review:
    if not draft.is_draft:
        raise PublishingError(_("%(rota)s is published already.") % {"rota": draft})
    if last < first:
        raise PublishingError(_("The last day cannot be before the first."))
    if last - first >= LONGEST_PUBLICATION:
        weeks = LONGEST_PUBLICATION.days // 7
        raise PublishingError(_("Publish at most %(weeks)d weeks at a time.") % {"weeks": weeks})
    checked = review(draft)
    if checked.faults:
        raise PublishingError(
            _("%(rota)s cannot be published, because it no longer keeps every rule.")
            % {"rota": draft},
            checked.faults,
        )
    return checked
