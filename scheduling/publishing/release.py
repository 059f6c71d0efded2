"""Publishing a draft: all of it in one transaction, or nothing."""

import datetime as dt
from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.mail.notices import tell
from scheduling.models import Allocation, Rota
from scheduling.planning.allocations import save_allocations
from scheduling.planning.checking import Review, review
from scheduling.planning.drafts import save_unnamed
from scheduling.publishing.slots import Difference
from scheduling.slots.changes import Change

LONGEST_PUBLICATION = dt.timedelta(weeks=53)


class PublishingError(ValueError):
    def __init__(self, message: str, faults: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.faults = faults


def latest_version(building: Building) -> int:
    return building.rotas.aggregate(latest=Max("version"))["latest"] or 0


def preview(draft: Rota, first: dt.date, last: dt.date) -> Sequence[Change]:
    """What publishing would change. Refuses whatever `publish` would refuse."""
    checked = _check(draft, first, last)
    return Difference(draft, checked.posed.policy, checked.allocations(), first, last).changes


@transaction.atomic
def publish(
    draft: Rota,
    first: dt.date,
    last: dt.date,
    *,
    user: User | None = None,
    after_version: int | None = None,
) -> Sequence[Change]:
    """Put the draft in force from `first` to `last`. Slots on other dates stay as they are.

    `after_version` is the latest version that the caller knew of. With it, of two publications
    at once the second is refused rather than replacing one that its author never saw.
    """
    building = draft.building
    building.lock()
    draft.refresh_from_db(fields=["version"])
    latest = latest_version(building)
    if draft.is_draft and after_version not in (None, latest):
        raise PublishingError(
            _("Someone else has just published a rota. Look at the changes again.")
        )
    checked = _check(draft, first, last)
    policy = checked.posed.policy
    save_unnamed(checked.posed)
    allocations = checked.allocations()
    save_allocations(allocations)
    difference = Difference(draft, policy, allocations, first, last)
    difference.write()

    draft.rules, draft.warnings = policy.rules(), checked.warnings
    draft.overlap = checked.verdict.score.overlap
    draft.version = latest + 1
    draft.starts_on, draft.ends_on = first, last
    draft.cycle_starts_on = draft.cycle_starts_on or first
    draft.published_at, draft.published_by = timezone.now(), user
    draft._history_user = user  # type: ignore[attr-defined]
    draft.save()
    tell(building, difference.changes, _("The committee has published a rota."))
    return difference.changes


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
        warnings=rota.warnings,
        cycle_starts_on=rota.cycle_starts_on,
    )
    allocations = list(rota.allocations.all())
    for allocation in allocations:
        allocation.pk, allocation.rota = None, draft
    Allocation.objects.bulk_create(allocations)
    return draft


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
