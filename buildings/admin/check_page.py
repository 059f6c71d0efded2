"""The guided check: one question at a time on the map, then the doubts that are left."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.admin.job_page import JobPage
from buildings.admin.pages import BuildingPage
from buildings.drawing import Mark, Pin, draw_floor, draw_key
from buildings.drawing.projection import page_matrix
from buildings.floorplan import Doubt, FloorPlanError
from buildings.guidance import Option, Question, questions
from buildings.models import Building
from buildings.tasks import start_edit
from buildings.units import in_units
from jobs.models import Job

DOUBTS = "doubts"
#: Doubts in view at first. The rest are behind one tab stop.
FIRST_DOUBTS = 6
#: Options that one answer may tick, far above any building's stairs or restrooms.
MOST_TICKED = 200
#: For each topic: its name among the steps, the question, and why it matters.
_WORDS = {
    "entrance": (
        _("Entrance"),
        _("Where is the entrance?"),
        _("Everyone's walk starts there. Tick each one that staff use."),
    ),
    "stairs": (
        _("Stairs"),
        _("Are these the stairs?"),
        _("They link the floors. Stairs ticked on one floor count for the whole stack."),
    ),
    "lifts": (
        _("Lifts"),
        _("Are these the lifts?"),
        _("People who need a step-free route are sent by them."),
    ),
    "restrooms": (
        _("Restrooms"),
        _("Which rooms are restrooms?"),
        _("Walks to them decide who passes whom in the corridors."),
    ),
    "offices": (
        _("Offices"),
        _("Are these rooms offices?"),
        _("They have an office's size, but no usual number, or others are reached through them."),
    ),
    DOUBTS: (
        _("Doubts"),
        _("What may still be wrong"),
        _("Those that affect the most offices come first. None of them stops you from planning."),
    ),
}


def check_url(building: Building, topic: str = "") -> str:
    address = reverse("admin:floor_plan_check", args=[building.pk])
    return f"{address}?{urlencode({'ask': topic})}" if topic else address


class CheckPage(BuildingPage):
    template_name = "admin/buildings/check.html"
    step = "check"

    @cached_property
    def questions(self) -> dict[str, Question]:
        return {question.topic: question for question in questions(*store.load(self.building))}

    @cached_property
    def topic(self) -> str:
        """The one in the address, or the first that is open after the one just answered."""
        asked = self.request.GET.get("ask", "")
        return asked if asked in _WORDS else self._next(self.request.GET.get("after", ""))

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.building.floors.exists():
            messages.info(request, _("There is nothing to check yet. Upload a floor plan first."))
            return redirect("admin:floor_plan_upload", self.building.pk)
        if self.topic == DOUBTS:
            return self._render(**self._doubts())
        offered = self.questions[self.topic].offered()
        return self._ask([option for option in offered if option.likely])

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if self.topic == DOUBTS:
            Building.objects.filter(pk=self.building.pk).update(checked_at=timezone.now())
            return redirect("admin:building_home", self.building.pk)
        question = self.questions[self.topic]
        values = request.POST.getlist("option")[:MOST_TICKED]
        chosen = list({o.value: o for o in map(question.option, values) if o}.values())
        number, click = request.POST.get("number", "").strip(), request.POST.get("click", "")
        if number or click:
            return self._add(question, chosen, number, click)
        if "add" in request.POST:
            return self._ask(chosen, error=_("Type a room number first."))
        if not (edits := question.edits(chosen)):
            return redirect(check_url(self.building, self._next(self.topic)))
        try:
            revision = request.POST.get("revision", "")
            job = start_edit(self.building, edits, revision=revision, user=self.user)
        except FloorPlanError as error:
            messages.error(request, str(error))
            return redirect(check_url(self.building, self.topic))
        saving = reverse("admin:floor_plan_answer", args=[self.building.pk, self.topic, job.pk])
        return HttpResponseRedirect(saving)

    def _next(self, answered: str) -> str:
        topics = list(self.questions)
        later = topics[topics.index(answered) + 1 :] if answered in topics else topics
        return next((topic for topic in later if self.questions[topic].is_open), DOUBTS)

    def _add(
        self, question: Question, chosen: list[Option], number: str, click: str
    ) -> HttpResponse:
        """Tick what was typed or clicked. A click on what is ticked already takes it off."""
        floor = self.request.POST.get("floor", "")
        if click:
            point = _unprojected(click, question)
            option = question.at(floor, point) if point else None
            missed = str(_("There is nothing there that fits this question."))
        else:
            option = question.by_number(number, floor)
            missed = _("There is no room %(room)s that fits this question.") % {"room": number}
        if option is None:
            return self._ask(chosen, floor=floor, error=missed)
        others = [each for each in chosen if each.value != option.value]
        is_undone = bool(click) and len(others) < len(chosen)
        floors = [name for name, _point in option.places]
        shown = floor if floor in floors else floors[0]
        return self._ask(
            others if is_undone else [*others, option], floor=shown, added=option.value
        )

    def _ask(self, chosen: Sequence[Option], *, floor: str = "", **context: Any) -> HttpResponse:
        offered = self.questions[self.topic].offered()
        options = list({option.value: option for option in (*offered, *chosen)}.values())
        ticked = {option.value for option in chosen}
        pins = [
            (name, Pin(point, str(number), option.label))
            for number, option in enumerate(options, 1)
            for name, point in option.places
        ]
        marks = {room.key: Mark(option.label) for option in chosen for room in option.rooms}
        return self._render(
            options=[(option, option.value in ticked) for option in options],
            **self._maps(pins, marks, floor),
            **context,
        )

    def _doubts(self) -> dict[str, Any]:
        doubts = sorted(store.load_report(self.building).doubts, key=lambda doubt: -doubt.offices)
        rows = [
            {
                "number": number,
                "doubt": doubt,
                "text": in_units(doubt.text, self.building.units),
                "url": _in_editor(self.building, doubt),
            }
            for number, doubt in enumerate(doubts, 1)
        ]
        pins = [(d.floor, Pin(d.point, str(number), d.text)) for number, d in enumerate(doubts, 1)]
        return {"doubts": rows[:FIRST_DOUBTS], "more": rows[FIRST_DOUBTS:], **self._maps(pins, {})}

    def _maps(
        self, pins: Sequence[tuple[str, Pin]], marks: Mapping[str, Mark], floor: str = ""
    ) -> dict[str, Any]:
        plan, network = store.load(self.building)
        names = [each.name for each in sorted(plan.floors, key=lambda each: each.level)]
        maps = {
            name: draw_floor(
                plan,
                name,
                title=_("Plan of floor %s") % name,
                marks=marks,
                network=network,
                units=self.building.units,
                pins=[pin for on, pin in pins if on == name],
            )
            for name in names
        }
        shown = next(name for name in (floor, *(on for on, _pin in pins), *names) if name in maps)
        return {"maps": maps.items(), "floor": shown}

    def _render(self, **context: Any) -> HttpResponse:
        _name, title, reason = _WORDS[self.topic]
        topics = [
            {
                "name": words[0],
                "url": check_url(self.building, topic),
                "current": topic == self.topic,
                "open": topic in self.questions and self.questions[topic].is_open,
            }
            for topic, words in _WORDS.items()
        ]
        return self.render_to_response(
            self.get_context_data(
                title=title,
                reason=reason,
                topics=topics,
                action=check_url(self.building, self.topic),
                skip=None
                if self.topic == DOUBTS
                else check_url(self.building, self._next(self.topic)),
                key=draw_key(),
                **context,
            )
        )


class AnswerPage(JobPage):
    """Follows the job that saves an answer, and goes on to the next question."""

    step = "check"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.job.state != Job.State.DONE or "progress" in request.GET:
            return super().get(request, *args, **kwargs)
        for sentence in (self.job.result or {}).get("consequences", ()):
            messages.warning(request, sentence)
        return redirect(f"{check_url(self.building)}?{urlencode({'after': kwargs['topic']})}")


def _in_editor(building: Building, doubt: Doubt) -> str:
    place = {"floor": doubt.floor, "x": str(doubt.point[0]), "y": str(doubt.point[1])}
    return f"{reverse('admin:floor_plan_editor', args=[building.pk])}?{urlencode(place)}"


def _unprojected(click: str, question: Question) -> tuple[float, float] | None:
    """Turn "x y" on a drawing into the plan's metres."""
    try:
        x, y = map(float, click.split())
    except ValueError:
        return None
    east, north = np.array([x, y]) @ np.linalg.inv(page_matrix(question.plan))
    return (float(east), float(north)) if math.isfinite(east + north) else None
