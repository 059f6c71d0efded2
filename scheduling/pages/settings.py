"""A person's preferences and data."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from scheduling.models import Person
from scheduling.pages.access import personal_page, show
from scheduling.pages.confirming import ask_first
from scheduling.pages.forms import PreferencesForm
from scheduling.privacy.export import export_person
from scheduling.privacy.visibility import Viewer
from scheduling.publishing.rehearsal import rehearsal
from scheduling.staff.preferences import save_preferences


@personal_page
def preferences(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    form = PreferencesForm(person, request.POST or None)
    if form.is_valid():
        try:
            with rehearsal() as trial:
                save_preferences(person, **form.cleaned_data)
                changes = trial.effects.changes if trial.effects else ()
                own = [change for change in changes if change.place.person == person.pk]
                trial.keep = "confirmed" in request.POST or not own
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            if not trial.keep:
                question = _("Save these preferences?")
                return ask_first(request, viewer, own, question, _("Save"), "preferences")
            messages.success(request, _("Your preferences are saved."))
            return redirect("preferences", viewer.building.slug)
    return show(request, viewer, "preferences", {"form": form})


@personal_page
def my_data(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    return JsonResponse(
        export_person(person),
        json_dumps_params={"indent": 2, "ensure_ascii": False},
        headers={"Content-Disposition": 'attachment; filename="my-data.json"'},
    )
