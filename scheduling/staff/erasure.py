"""Erasing people and buildings, with every trace of them."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from axes.models import AccessAttempt
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from jobs.models import Job
from scheduling.models import Feed, Person, Seat, Slot, Swap
from scheduling.publishing.following import follow

#: What programs read in a job's result, as they do any address within the site.
_NOT_SENTENCES = ("url", "status")


@transaction.atomic
def erase_people(people: Iterable[Person]) -> None:
    """Delete people with their notices and history, and any account left with no use.

    Their slots that are over stay, with no name, so that past head counts hold. The others go.
    """
    rows = Person.objects.filter(pk__in=[person.pk for person in people])
    buildings = list(Building.objects.filter(pk__in=rows.values("building")).order_by("pk"))
    for building in buildings:
        building.lock()
    for person in rows:
        _keep_past_slots(person)
    names = _delete(rows)
    for building in buildings:
        if names:
            _strike_names(building, names)
        building.feeds.mark_edited()
        follow(building)


@transaction.atomic
def erase_building(building: Building) -> None:
    """Delete a building, and leave nothing of its staff in any history."""
    pk, scope = building.pk, building.job_scope
    building.lock()
    _delete(building.people.all())
    building.delete()
    Job.objects.filter(scope=scope).delete()
    for relation in Building._meta.related_objects:
        if history := getattr(relation.related_model, "history", None):
            history.filter(**{relation.field.name: pk}).delete()


def _keep_past_slots(person: Person) -> None:
    """Hand the slots that are over to a new person of whom nothing is known."""
    past = person.slots.exclude(state=Slot.State.CANCELLED).filter(end__lte=timezone.now())
    if not past.exists():
        return
    # In bulk, which writes no history.
    (nobody,) = Person.objects.bulk_create(
        [Person(building_id=person.building_id, unnamed=True, active=False)]
    )
    kept = person.allocations.filter(pk__in=past.values("allocation"))
    Seat.objects.filter(allocation__in=kept).update(periods=[])
    kept.update(person=nobody, periods=[], pinned=[], times={})
    Swap.objects.involving(person).delete()
    past.update(person=nobody)


def _delete(people: QuerySet[Person]) -> set[str]:
    """Returns every name that they have had."""
    ids = list(people.values_list("pk", flat=True))
    rows, history = Person.objects.filter(pk__in=ids), Person.history.filter(id__in=ids)
    names = {*rows.values_list("name", flat=True), *history.values_list("name", flat=True)} - {""}
    accounts = {*rows.values_list("user", flat=True), *history.values_list("user", flat=True)}
    Feed.objects.filter(user__people__in=rows, user__people__building=F("building")).delete()
    rows.delete()
    history.delete()
    kind = ContentType.objects.get_for_model(Person)
    LogEntry.objects.filter(content_type=kind, object_id__in=list(map(str, ids))).delete()
    _erase_unused(User.objects.filter(pk__in=accounts - {None}))
    return names


def _erase_unused(accounts: QuerySet[User]) -> None:
    unused = accounts.filter(
        people=None, managed_buildings=None, is_staff=False, is_superuser=False
    )
    AccessAttempt.objects.filter(username__in=unused.values("username")).delete()
    unused.delete()


def _strike_names(building: Building, names: Collection[str]) -> None:
    """Warnings and the reasons why no plan was found are sentences that may name people."""
    longest_first = sorted(names, key=len, reverse=True)
    pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, longest_first))})(?!\w)")
    stand_in = _("(erased)")

    def strike(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: item if k in _NOT_SENTENCES else strike(item) for k, item in value.items()}
        if isinstance(value, list):
            return list(map(strike, value))
        is_sentence = isinstance(value, str) and not value.startswith("/")
        return pattern.sub(stand_in, value) if is_sentence else value

    jobs = Job.objects.filter(scope=building.job_scope)
    sentences: list[tuple[QuerySet, str]] = [
        (building.rotas.all(), "warnings"),
        (building.rotas.all(), "left_out"),
        (jobs, "result"),
        (jobs, "error"),
    ]
    for rows, field in sentences:
        for pk, value in rows.values_list("pk", field):
            if (struck := strike(value)) != value:
                rows.filter(pk=pk).update(**{field: struck})
