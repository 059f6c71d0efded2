"""Shows what a form would do to people's slots, and asks before it does."""

from collections.abc import Callable, Iterable
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _

from buildings.admin.pages import building_context
from scheduling.publishing.rehearsal import rehearsal


def previewed(request: HttpRequest, step: str, act: Callable[[], HttpResponse]) -> HttpResponse:
    """The response of `act`, unless it changes slots and the user has not seen how."""
    if request.method != "POST" or "confirmed" in request.POST:
        return act()
    storage: Any = messages.get_messages(request)
    with rehearsal() as trial:
        response = act()
        if (effects := trial.effects) is None:
            trial.keep = True
            return response
        context = {"sentences": effects.sentences(), "people": effects.people}
    # They would say that it has been done.
    storage._queued_messages.clear()
    context |= {
        **admin.site.each_context(request),
        **building_context(request, effects.building, step),
        "title": _("Check before you confirm"),
        "what": getattr(request, "previewed_as", ""),
        "slots": effects.slots,
        "fields": list(_posted(request)),
    }
    return TemplateResponse(request, "admin/scheduling/confirm.html", context)


def _posted(request: HttpRequest) -> Iterable[tuple[str, str]]:
    for name, values in request.POST.lists():
        if name != "csrfmiddlewaretoken":
            yield from ((name, value) for value in values)


class Previewed:
    """For a `ScopedAdmin` whose form may change slots."""

    step: str

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        view = super().changeform_view  # type: ignore[misc]
        return previewed(request, self.step, lambda: view(request, *args, **kwargs))
