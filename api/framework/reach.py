"""The rows that a member of staff reaches, in the terms of `privacy` and `managed_by`."""

from typing import Any

from django.db.models import Q, QuerySet

from buildings.models import Building
from buildings.models.scoping import AnyUser
from scheduling.privacy.visibility import people_of, visible_buildings


def managed(rows: Any, user: AnyUser) -> QuerySet:
    return rows.managed_by(user)


def in_own_buildings(rows: QuerySet, user: AnyUser) -> QuerySet:
    return rows.filter(building__in=visible_buildings(user))


def own(rows: QuerySet, user: AnyUser, person: str = "person") -> QuerySet:
    return rows.filter(**{f"{person}__in": people_of(user)})


def own_or_managed(
    rows: QuerySet, user: AnyUser, person: str = "person", building: str = "building"
) -> QuerySet:
    managed_buildings = Building.objects.managed_by(user)
    return rows.filter(
        Q((f"{person}__in", people_of(user))) | Q((f"{building}__in", managed_buildings))
    )
