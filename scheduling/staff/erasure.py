"""Erasing people and buildings, with every trace of them."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from axes.models import AccessAttempt
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from buildings.models import Building
from jobs.models import Job
from scheduling.models import Person


@transaction.atomic
def erase_people(people: Iterable[Person]) -> None:
    """Delete people with their slots, notices and history, and any account left with no use."""
    ids = [person.pk for person in people]
    rows, history = Person.objects.filter(pk__in=ids), Person.history.filter(id__in=ids)
    buildings = list(Building.objects.filter(pk__in=rows.values("building")).order_by("pk"))
    for building in buildings:
        building.lock()
    names = {*rows.values_list("name", flat=True), *history.values_list("name", flat=True)} - {""}
    accounts = {*rows.values_list("user", flat=True), *history.values_list("user", flat=True)}
    for building in buildings:
        building.feeds.filter(user__people__in=rows.filter(building=building)).delete()

    rows.delete()
    history.delete()
    kind = ContentType.objects.get_for_model(Person)
    LogEntry.objects.filter(content_type=kind, object_id__in=list(map(str, ids))).delete()
    _erase_unused(User.objects.filter(pk__in=accounts - {None}))
    for building in buildings if names else ():
        _strike_names(building, names)


@transaction.atomic
def erase_building(building: Building) -> None:
    """Delete a building, and leave nothing of its staff in any history."""
    pk, scope = building.pk, building.job_scope
    erase_people(building.people.all())
    building.delete()
    Job.objects.filter(scope=scope).delete()
    for relation in Building._meta.related_objects:
        if history := getattr(relation.related_model, "history", None):
            history.filter(**{relation.field.name: pk}).delete()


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
            return {key: strike(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(strike, value))
        return pattern.sub(stand_in, value) if isinstance(value, str) else value

    jobs = Job.objects.filter(scope=building.job_scope)
    sentences: list[tuple[QuerySet, str]] = [
        (building.rotas.all(), "warnings"),
        (jobs, "result"),
        (jobs, "error"),
    ]
    for rows, field in sentences:
        for pk, value in rows.values_list("pk", field):
            if (struck := strike(value)) != value:
                rows.filter(pk=pk).update(**{field: struck})
