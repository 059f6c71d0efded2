"""A person's leave: recording it after a look at what it frees, and taking it back."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from buildings.admin.fields import ClockInput, DayField
from scheduling.models import Leave, Person
from scheduling.pages.access import personal_page, show
from scheduling.pages.confirming import ask_first
from scheduling.privacy.visibility import Viewer
from scheduling.staff.leave import cancel_leave, freed_by, given_back_by, take_leave

_MOST_SLOTS_LISTED = 20


class LeaveForm(forms.Form):
    starts_on = DayField(label=_("First day"))
    ends_on = DayField(label=_("Last day"))
    starts_at = forms.TimeField(label=_("Away from"), required=False, widget=ClockInput)
    ends_at = forms.TimeField(label=_("Away until"), required=False, widget=ClockInput)


@personal_page
def leave(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    form = LeaveForm(request.POST or None, label_suffix="")
    if form.is_valid():
        asked = Leave(person=person, **form.cleaned_data)
        try:
            if "confirmed" not in request.POST and (freed := freed_by(asked)):
                slots = [change.before for change in freed[:_MOST_SLOTS_LISTED]]
                context = {"form": form, "leave": asked, "slots": slots, "count": len(freed)}
                return show(request, viewer, "confirm_leave", context)
            count = len(take_leave(asked))
        except ValidationError as error:
            form.add_error(None, error)
        else:
            lost = ngettext("%d slot is cancelled.", "%d slots are cancelled.", count) % count
            messages.success(request, _("Your leave is recorded.") + (f" {lost}" if count else ""))
            return redirect("leave", viewer.building.slug)
    leaves = person.leaves.filter(ends_on__gte=viewer.building.today())
    return show(request, viewer, "leave", {"form": form, "leaves": leaves})


@require_POST
@personal_page
def remove_leave(request: HttpRequest, viewer: Viewer, person: Person, pk: int) -> HttpResponse:
    taken = get_object_or_404(person.leaves, pk=pk)
    if "confirmed" not in request.POST and (changes := given_back_by(taken)):
        return ask_first(request, viewer, changes, _("Remove this leave?"), _("Remove"), "leave")
    count = len(cancel_leave(taken))
    back = ngettext("You have %d slot back.", "You have %d slots back.", count) % count
    messages.success(request, _("That leave is removed.") + (f" {back}" if count else ""))
    return redirect("leave", viewer.building.slug)
