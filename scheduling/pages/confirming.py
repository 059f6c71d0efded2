"""Shows a person what a form would do to their slots, before it is done."""

from collections.abc import Sequence

from django.http import HttpRequest, HttpResponse
from django_stubs_ext import StrOrPromise

from scheduling.mail.summary import Summariser
from scheduling.pages.access import show
from scheduling.privacy.visibility import Viewer
from scheduling.slots.changes import Change


def ask_first(
    request: HttpRequest,
    viewer: Viewer,
    changes: Sequence[Change],
    question: StrOrPromise,
    button: StrOrPromise,
    back: str,
) -> HttpResponse:
    """The button posts the form again with `confirmed`. Cancel leads to the page named `back`."""
    posted = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken"
    ]
    summary = Summariser(viewer.building.zone)(list(changes))
    context = {"question": question, "summary": summary, "button": button, "back": back}
    return show(request, viewer, "confirm_changes", context | {"posted": posted})
