"""The steps from a floor plan to a published rota, and how far a building has come."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import Func, IntegerField, OuterRef, QuerySet, Subquery
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.floorplan import Kind
from buildings.models import Building, Floor, Space
from scheduling.admin_site.navigation import Link, building_links
from scheduling.models import Person, Policy, Rota


@dataclass(frozen=True)
class Step:
    link: Link
    done: bool
    #: Where the step stands, in a sentence.
    state: str
    #: What its button says.
    action: str


def _count(rows: QuerySet) -> Subquery:
    count = Func("pk", function="COUNT", output_field=IntegerField())
    return Subquery(rows.order_by().annotate(count=count).values("count"))


class Standing:
    """Takes a building from a queryset that `annotate` has been through."""

    def __init__(self, building: Any) -> None:
        self.building = building

    @staticmethod
    def annotate(buildings: QuerySet[Building]) -> QuerySet[Building]:
        here = OuterRef("pk")
        offices = Space.objects.filter(floor__building=here, kind=Kind.OFFICE)
        staff = Person.objects.staff().filter(building=here)
        rotas = Rota.objects.filter(building=here)
        return buildings.annotate(
            floor_count=_count(Floor.objects.filter(building=here)),
            office_count=_count(offices),
            unreachable_count=_count(offices.exclude(why_unreachable="")),
            staff_count=_count(staff),
            unseated_count=_count(staff.filter(office=None)),
            policy_count=_count(Policy.objects.filter(building=here)),
            draft_count=_count(rotas.drafts()),
            published_until=Subquery(rotas.published().order_by("-ends_on").values("ends_on")[:1]),
        )

    @cached_property
    def steps(self) -> list[Step]:
        building = self.building
        links = {link.name: link for link in building_links(building)}
        if not building.staff_count:
            upload = reverse("admin:scheduling_person_upload", args=[building.pk])
            links["staff"] = replace(links["staff"], url=upload)
        states = {
            "plan": self._plan(),
            "check": self._check(),
            "staff": self._staff(),
            "rules": self._rules(),
            "compare": self._compare(),
            "publish": self._publish(),
        }
        return [Step(links[name], *state) for name, state in states.items()]

    @cached_property
    def next(self) -> Step | None:
        """The step after the last one done: checking and staff may be passed over."""
        done = [number for number, step in enumerate(self.steps, 1) if step.done]
        return next(iter(self.steps[max(done, default=0) :]), None)

    def _plan(self) -> tuple[bool, str, str]:
        floors, offices = self.building.floor_count, self.building.office_count
        if not floors:
            return False, _("There is no floor plan yet."), _("Upload the floor plan")
        state = _("%(floors)s with %(offices)s.") % {
            "floors": ngettext("%d floor", "%d floors", floors) % floors,
            "offices": ngettext("%d office", "%d offices", offices) % offices,
        }
        return True, state, _("Upload a new one")

    def _check(self) -> tuple[bool, str, str]:
        checked = self.building.checked_at is not None
        if count := self.building.unreachable_count:
            state = ngettext("%d office cannot be reached.", "%d offices cannot be reached.", count)
            state %= count
        elif checked:
            state = _("Checked. Every office can be reached.")
        else:
            state = _("See that the offices, doors and restrooms are where they should be.")
        return checked, state, _("Edit the floors") if checked else _("Check the floors")

    def _staff(self) -> tuple[bool, str, str]:
        count = self.building.staff_count
        if not count:
            state = _("With no staff, each office is planned with one unnamed person.")
            return False, state, _("Add the staff")
        state = ngettext("%d person.", "%d people.", count) % count
        if unseated := self.building.unseated_count:
            state += " " + ngettext("%d has no office.", "%d have no office.", unseated) % unseated
        return True, state, _("See the staff")

    def _rules(self) -> tuple[bool, str, str]:
        count = self.building.policy_count
        if not count:
            state = _("Say how far apart people must be, and how many may come in.")
            return False, state, _("Set the rules")
        planned = bool(self.building.draft_count or self.building.published_until)
        return planned, ngettext("%d policy.", "%d policies.", count) % count, _("Plan a rota")

    def _compare(self) -> tuple[bool, str, str]:
        count = self.building.draft_count
        state = ngettext("%d draft.", "%d drafts.", count) % count if count else _("No drafts.")
        return self.building.published_until is not None, state, _("Choose a draft")

    def _publish(self) -> tuple[bool, str, str]:
        until = self.building.published_until
        if until is None:
            return False, _("Staff see nothing until a draft is published."), _("Publish a draft")
        date = {"date": date_format(until)}
        if until < self.building.today():
            return False, _("The rota ran out on %(date)s.") % date, _("Publish again")
        return True, _("Published until %(date)s.") % date, _("See the versions")
