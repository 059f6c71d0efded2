"""A person's preferences, leave, messages and data."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduling.models import Leave, Person
from scheduling.pages.access import personal_page, show
from scheduling.pages.forms import LeaveForm, PreferencesForm
from scheduling.privacy.export import export_person
from scheduling.privacy.visibility import Viewer
from scheduling.staff.leave import cancel_leave, take_leave
from scheduling.staff.preferences import save_preferences

_MOST_NOTICES_SHOWN = 50


@personal_page
def preferences(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    form = PreferencesForm(person, request.POST or None)
    if form.is_valid():
        try:
            save_preferences(person, **form.cleaned_data)
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            messages.success(request, _("Your preferences are saved."))
            return redirect("preferences", viewer.building.slug)
    return show(request, viewer, "preferences", {"form": form})


@personal_page
def leave(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    form = LeaveForm(request.POST or None, label_suffix="")
    if form.is_valid():
        try:
            count = len(take_leave(Leave(person=person, **form.cleaned_data)))
        except ValidationError as error:
            form.add_error(None, error)
        else:
            freed = ngettext("%d slot is cancelled.", "%d slots are cancelled.", count) % count
            messages.success(request, f"{_('Your leave is recorded.')} {freed if count else ''}")
            return redirect("leave", viewer.building.slug)
    leaves = person.leaves.filter(ends_on__gte=viewer.building.today())
    return show(request, viewer, "leave", {"form": form, "leaves": leaves})


@require_POST
@personal_page
def remove_leave(request: HttpRequest, viewer: Viewer, person: Person, pk: int) -> HttpResponse:
    count = len(cancel_leave(get_object_or_404(person.leaves, pk=pk)))
    back = ngettext("You have %d slot back.", "You have %d slots back.", count) % count
    messages.success(request, f"{_('That leave is removed.')} {back if count else ''}")
    return redirect("leave", viewer.building.slug)


@personal_page
def notices(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    latest = list(person.notices.all()[:_MOST_NOTICES_SHOWN])
    if latest:
        person.notices.filter(read=False, pk__lte=latest[0].pk).update(read=True)
    return show(request, viewer, "notices", {"notices": latest})


@personal_page
def my_data(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    return JsonResponse(
        export_person(person),
        json_dumps_params={"indent": 2, "ensure_ascii": False},
        headers={"Content-Disposition": 'attachment; filename="my-data.json"'},
    )
