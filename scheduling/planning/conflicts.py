"""Which offices a policy forbids in the same period."""

import uuid
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from buildings import store
from buildings.floorplan import Kind
from buildings.models import Building
from buildings.routing import office_distances
from scheduling.models import Policy


def conflicting_offices(policy: Policy, keys: Collection[str]) -> list[tuple[str, str]]:
    """The conflicting pairs among these spaces."""
    network = store.load(policy.building)[1]
    pairs = set(network.shared_walls) if policy.no_shared_walls else set()
    pairs |= _close(policy, keys, cautious=policy.cautious_doors)
    return sorted({(min(pair), max(pair)) for pair in pairs if pair[0] in keys and pair[1] in keys})


def possibly_too_close(policy: Policy, keys: Collection[str]) -> list[tuple[str, str]]:
    """The pairs among these spaces that the policy allows only if their doors were guessed well."""
    pairs = _close(policy, keys, cautious=True).difference(conflicting_offices(policy, keys))
    return sorted(pair for pair in pairs if pair[0] in keys and pair[1] in keys)


def conflict_words(policy: Policy) -> str:
    distance = {"distance": policy.building.format_length(policy.separation)}
    if not policy.no_shared_walls:
        return _("within %(distance)s of each other") % distance
    if policy.separation > 0:
        return _("wall to wall or within %(distance)s of each other") % distance
    return _("wall to wall")


def _close(policy: Policy, keys: Collection[str], *, cautious: bool) -> frozenset[tuple[str, str]]:
    if policy.separation <= 0:
        return frozenset()
    building = policy.building
    # Asking for every office lets one search serve all the cohorts that are checked.
    spaces = store.load(building)[0].spaces
    offices = frozenset(keys) | {space.key for space in spaces if space.kind == Kind.OFFICE}
    return _within(
        building, building.revision, offices, policy.measure, policy.separation, cautious
    )


@lru_cache(maxsize=8)
def _within(
    building: Building,
    revision: uuid.UUID,
    offices: frozenset[str],
    measure: Any,
    distance: float,
    cautious: bool,
) -> frozenset[tuple[str, str]]:
    return frozenset(
        office_distances(
            *store.load(building),
            measure=measure,
            within=distance,
            offices=offices,
            cautious=cautious,
        )
    )
