"""Uploading a staff table: choose a file, see what it would change, confirm."""

import base64
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from buildings.admin.pages import BuildingPage
from scheduling.staff import StaffTableError, import_staff, preview_staff
from spreadsheets import MOST_BYTES, MOST_ROWS

#: Of each list in a preview. Its heading gives the full count.
MOST_SHOWN = 300


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("Staff table"),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
    )


class PreviewForm(forms.Form):
    """Carries the file itself, so that any server can take the confirmation and none keeps it."""

    content = forms.CharField(widget=forms.HiddenInput)
    filename = forms.CharField(widget=forms.HiddenInput)
    sheet = forms.CharField(widget=forms.HiddenInput, required=False, strip=False)
    fingerprint = forms.CharField(widget=forms.HiddenInput)
    remove_missing = forms.BooleanField(required=False)

    def clean_content(self) -> bytes:
        try:
            return base64.urlsafe_b64decode(self.cleaned_data["content"])
        except ValueError:
            raise forms.ValidationError(_("Choose the file again.")) from None


class UploadPage(BuildingPage):
    template_name = "admin/scheduling/person/upload.html"
    title = _("Upload a staff table")
    step = "staff"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        usual = {
            "file_form": FileForm(),
            "most_bytes": MOST_BYTES,
            "most_rows": MOST_ROWS,
            "has_floors": self.building.floors.exists(),
        }
        return super().get_context_data(**usual | kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        previewed = PreviewForm(request.POST)
        if previewed.is_valid():
            if "show_sheet" in request.POST:
                content, filename = (previewed.cleaned_data[key] for key in ("content", "filename"))
                return self._preview(content, filename, request.POST["show_sheet"])
            return self._confirm(**previewed.cleaned_data)
        form = FileForm(request.POST, request.FILES)
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(file_form=form))
        file = form.cleaned_data["file"]
        return self._preview(file.read(MOST_BYTES + 1), file.name)

    def _preview(self, content: bytes, filename: str, sheet: str = "") -> HttpResponse:
        changes = preview_staff(self.building, content, sheet=sheet)
        carried = {
            "content": base64.urlsafe_b64encode(content).decode() if changes.columns else "",
            "filename": filename,
            "sheet": sheet,
            "fingerprint": changes.fingerprint,
        }
        context = self.get_context_data(
            title=_("Check “%(file)s”") % {"file": filename},
            changes=changes,
            form=PreviewForm(initial=carried),
            shown=f":{MOST_SHOWN}",
            most_shown=MOST_SHOWN,
        )
        return self.render_to_response(context)

    def _confirm(
        self, content: bytes, filename: str, sheet: str, fingerprint: str, remove_missing: bool
    ) -> HttpResponse:
        try:
            changes = import_staff(
                self.building,
                content,
                user=self.user,
                remove_missing=remove_missing,
                sheet=sheet,
                fingerprint=fingerprint,
            )
        except StaffTableError:
            stale = _("Nothing was imported: the staff or the floor plan changed. Check again.")
            messages.warning(self.request, stale)
            return self._preview(content, filename, sheet)
        summary = _("Staff imported: %(added)d added, %(changed)d changed, %(erased)d erased.") % {
            "added": len(changes.added),
            "changed": len(changes.changed),
            "erased": len(changes.missing) if remove_missing else 0,
        }
        messages.success(self.request, summary)
        if changes.replanning:
            messages.warning(self.request, changes.replanning)
        listing = reverse(
            "admin:scheduling_person_changelist", query={"building": self.building.pk}
        )
        return redirect(listing)
