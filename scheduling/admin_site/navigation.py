"""The side bar of a building's pages. A page joins it with one line in `_ENTRIES`."""

from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from buildings.models import Building


class _Entry(NamedTuple):
    group: StrOrPromise
    #: The `step` of the pages that belong here.
    name: str
    label: StrOrPromise
    #: The name of a Heroicon.
    icon: str
    #: The name of a page that takes the building's id, or of a model's list.
    route: str


_SET_UP, _PLAN, _RUN, _BUILDING = _("Set up"), _("Plan"), _("Run"), _("Building")
_ENTRIES = [
    _Entry("", "home", _("Home"), "home", "building_home"),
    _Entry(_SET_UP, "plan", _("Floor plan"), "arrow-up-tray", "floor_plan_upload"),
    _Entry(_SET_UP, "check", _("Check"), "map", "floor_plan_check"),
    _Entry(_SET_UP, "staff", _("Staff"), "users", "scheduling_person_changelist"),
    _Entry(_PLAN, "rules", _("Rules"), "adjustments-horizontal", "policies"),
    _Entry(_PLAN, "explore", _("Explore"), "presentation-chart-line", "explore"),
    _Entry(_PLAN, "compare", _("Compare"), "scale", "compare"),
    _Entry(_RUN, "publish", _("Publish"), "paper-airplane", "versions"),
    _Entry(_RUN, "closures", _("Closures"), "no-symbol", "scheduling_closure_changelist"),
    _Entry(_RUN, "holidays", _("Holidays"), "sun", "holidays"),
    _Entry(_RUN, "usage", _("Use"), "chart-bar", "usage"),
    _Entry(_RUN, "nearby", _("Who was near?"), "magnifying-glass", "nearby"),
    _Entry(_BUILDING, "committee", _("Committee"), "user-group", "committee"),
    _Entry(_BUILDING, "settings", _("Settings"), "cog-6-tooth", "buildings_building_change"),
]


@dataclass(frozen=True)
class Link:
    name: str
    label: str
    url: str
    icon: str = ""
    group: str = ""


def building_links(building: Building) -> list[Link]:
    return [
        Link(
            entry.name,
            str(entry.label),
            url_of(entry.route, building),
            entry.icon,
            str(entry.group),
        )
        for entry in _ENTRIES
    ]


def url_of(route: str, building: Building) -> str:
    """The address of one of the admin's pages or lists, within a building."""
    if route.endswith(("_changelist", "_add")):
        return f"{reverse(f'admin:{route}')}?building={building.pk}"
    return reverse(f"admin:{route}", args=[building.pk])
