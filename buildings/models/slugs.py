"""Make up a short name for a building."""

from collections.abc import Iterable
from itertools import count

from django.utils.text import slugify

from buildings.models.building import Building

_LONGEST_STEM = 40


def free_slug(name: str) -> str:
    """Give one that no building has."""
    stem = _stem(name)
    taken = Building.objects.filter(slug__startswith=stem).values_list("slug", flat=True)
    return _first_free(stem, set(taken))


def slugs_for(prefix: str, names: Iterable[str]) -> dict[str, str]:
    """Give each name its own, the same whenever the same names are given."""
    slugs: dict[str, str] = {}
    for name in sorted(names):
        slugs[name] = _first_free(_stem(f"{prefix} {name}"), set(slugs.values()))
    return slugs


def _stem(name: str) -> str:
    return slugify(name)[:_LONGEST_STEM].strip("-") or "building"


def _first_free(stem: str, taken: set[str]) -> str:
    slugs = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    return next(slug for slug in slugs if slug not in taken)
