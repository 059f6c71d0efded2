"""Uploading a staff table: choose a file, see what it would change, confirm."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from buildings.admin.pages import BuildingPage
from scheduling.admin.staff.preview_form import MOST_SHOWN, Controls, PreviewForm
from scheduling.staff import (
    MEANINGS,
    Choices,
    PersonChange,
    StaffTableError,
    import_staff,
    preview_staff,
)
from spreadsheets import MOST_BYTES, MOST_ROWS


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("Staff table"),
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
    )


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
            return self._go_on(previewed)
        form = FileForm(request.POST, request.FILES)
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(file_form=form))
        file = form.cleaned_data["file"]
        return self._preview(file.read(MOST_BYTES + 1), file.name, "", Choices())

    def _go_on(self, form: PreviewForm) -> HttpResponse:
        """Import only what the preview showed. Any other press shows a new one."""
        content, filename, sheet = (form.cleaned_data[k] for k in ("content", "filename", "sheet"))
        if "show_sheet" in self.request.POST:
            return self._preview(content, filename, self.request.POST["show_sheet"], Choices())
        choices = form.choices()
        if "answer" not in self.request.POST:
            if choices == form.previewed_choices():
                return self._confirm(form, choices)
            messages.info(self.request, _("Nothing is imported yet. Check what your changes do."))
        return self._preview(content, filename, sheet, choices)

    def _preview(self, content: bytes, filename: str, sheet: str, choices: Choices) -> HttpResponse:
        changes = preview_staff(self.building, content, sheet=sheet, choices=choices)
        controls = Controls(changes)
        form = PreviewForm.carrying(
            content if changes.mapping or changes.sheets else b"",
            choices,
            controls,
            filename=filename,
            sheet=sheet,
            fingerprint=changes.fingerprint,
        )
        context = self.get_context_data(
            title=_("Check “%(file)s”") % {"file": filename},
            changes=changes,
            controls=controls,
            form=form,
            meanings=MEANINGS,
            columns_need_a_look=controls.file_errors or any(r.note for r in changes.mapping),
            added=_tabulated(changes.added[:MOST_SHOWN]),
            shown=f":{MOST_SHOWN}",
            most_shown=MOST_SHOWN,
        )
        return self.render_to_response(context)

    def _confirm(self, form: PreviewForm, choices: Choices) -> HttpResponse:
        given = form.cleaned_data
        content, remove_missing = given["content"], given["remove_missing"]
        try:
            changes = import_staff(
                self.building,
                content,
                user=self.user,
                remove_missing=remove_missing,
                sheet=given["sheet"],
                fingerprint=given["fingerprint"],
                choices=choices,
            )
        except StaffTableError:
            stale = _("Nothing was imported: the staff or the floor plan changed. Check again.")
            messages.warning(self.request, stale)
            return self._preview(content, given["filename"], given["sheet"], choices)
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


def _tabulated(added: list[PersonChange]) -> dict[str, Any]:
    """A column for each field that any of the new people has a value in."""
    details = [change.details() for change in added]
    labels = [label for label in PersonChange.labels() if any(label in row for row in details)]
    texts = ([row.get(label, "") for label in labels] for row in details)
    return {"labels": labels, "rows": list(zip(added, texts, strict=True))}
