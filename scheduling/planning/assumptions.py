"""What a draft takes on trust from the floor plan: guessed doors, links and ways in."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, repeat

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import optimization
from buildings import store
from buildings.geometry import approaches
from buildings.wording import listing
from scheduling.models import Policy
from scheduling.planning.conflicts import possibly_too_close
from scheduling.planning.problem import Posed


def assumption_warnings(posed: Posed, plan: optimization.Plan) -> list[str]:
    """Name the guesses behind the offices that a plan uses."""
    policy = posed.policy
    cohorts = [
        {posed.place_of(person, seats).office.key for person in people}
        for people, seats in zip(plan.periods, plan.seats or repeat({}), strict=False)
    ]
    return [*_close_pairs(policy, cohorts), *_walks(policy, set().union(*cohorts))]


def _close_pairs(policy: Policy, cohorts: Sequence[Collection[str]]) -> Iterator[str]:
    doubtful = set(possibly_too_close(policy, set().union(*cohorts)))
    together = [doubtful.intersection(combinations(sorted(set(keys)), 2)) for keys in cohorts]
    pairs = max(map(sorted, together), key=len, default=[])
    if most := len(pairs):
        yield ngettext(
            "Doors are guessed, so up to %(count)d pair of offices in one period might be closer "
            "than %(distance)s: %(pairs)s. Move the doors to where they are, or have the policy "
            "keep the distance wherever a guessed door may be.",
            "Doors are guessed, so up to %(count)d pairs of offices in one period might be closer "
            "than %(distance)s: %(pairs)s. Move the doors to where they are, or have the policy "
            "keep the distance wherever a guessed door may be.",
            most,
        ) % {
            "count": most,
            "distance": policy.building.format_length(policy.separation),
            "pairs": listing(" – ".join(pair) for pair in pairs),
        }


def _walks(policy: Policy, offices: set[str]) -> Iterator[str]:
    plan, network = store.load(policy.building)
    ways = {key: way for key, way in approaches(plan, network).items() if key in offices}
    order = [floor.name for floor in sorted(plan.floors, key=lambda floor: floor.level)]
    if ends := {link.to_floor for way in ways.values() for link in way.assumed_links}:
        yield _("This plan rests on assumed stairs to floor %(floors)s.") % {
            "floors": listing(name for name in order if name in ends)
        }
    if floors := {way.entrance.floor for way in ways.values() if way.entrance.assumed}:
        yield _("This plan rests on an assumed way in on floor %(floors)s.") % {
            "floors": listing(name for name in order if name in floors)
        }
    if behind := {key: way.through for key, way in ways.items() if way.through}:
        yield _("These offices are entered only through another: %(offices)s.") % {
            "offices": listing(
                _("%(inner)s (through %(outer)s)") % {"inner": key, "outer": outer}
                for key, outer in behind.items()
            )
        }
