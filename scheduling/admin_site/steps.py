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
from scheduling.admin_site.navigation import Link, building_links, url_of
from scheduling.models import Person, Policy, Rota


@dataclass(frozen=True)
class SetupStep:
    link: Link
    done: bool
    #: Where the step stands, in a sentence.
    state: str
    #: What its button says.
    action: str
    #: Done or not, something in it is wrong.
    troubled: bool = False


def _count(rows: QuerySet) -> Subquery:
    count = Func("pk", function="COUNT", output_field=IntegerField())
    return Subquery(rows.order_by().annotate(count=count).values("count"))


class SetupProgress:
    """How far a building has come. It takes one from a queryset that has been annotated."""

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
            unseated_count=_count(staff.filter(office=None, pools=[], active=True)),
            policy_count=_count(Policy.objects.filter(building=here)),
            draft_count=_count(rotas.drafts()),
            published_until=Subquery(rotas.published().order_by("-ends_on").values("ends_on")[:1]),
        )

    @cached_property
    def steps(self) -> list[SetupStep]:
        building = self.building
        links = {link.name: link for link in building_links(building)}
        if not building.staff_count:
            upload = reverse("admin:scheduling_person_upload", args=[building.pk])
            links["staff"] = replace(links["staff"], url=upload)
        if building.checked_at:
            links["check"] = replace(links["check"], url=url_of("floor_plan_editor", building))
        states = {
            "plan": self._plan(),
            "check": self._check(),
            "staff": self._staff(),
            "rules": self._rules(),
            "compare": self._compare(),
            "publish": self._publish(),
        }
        troubles = {"check": self.floor_plan_trouble, "staff": building.unseated_count}
        troubled = {name for name, trouble in troubles.items() if trouble}
        return [
            SetupStep(links[name], *state, troubled=name in troubled)
            for name, state in states.items()
        ]

    @cached_property
    def next(self) -> SetupStep | None:
        """The step after the last one done: checking and staff may be passed over."""
        done = [number for number, step in enumerate(self.steps, 1) if step.done]
        return next(iter(self.steps[max(done, default=0) :]), None)

    @property
    def floor_plan_trouble(self) -> str:
        """A sentence on offices that are cut off, and on doubts that nobody has looked at."""
        building, sentences = self.building, []
        if count := building.unreachable_count:
            text = ngettext("%d office cannot be reached.", "%d offices cannot be reached.", count)
            sentences.append(text % count)
        if (count := len(building.doubts)) and building.checked_at is None:
            text = ngettext(
                "%d thing in the floor plan is in doubt.",
                "%d things in the floor plan are in doubt.",
                count,
            )
            sentences.append(text % count)
        return " ".join(sentences)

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
        if trouble := self.floor_plan_trouble:
            state = trouble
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
