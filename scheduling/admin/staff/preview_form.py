"""The form of a staff table's preview, which carries the file and all that is said about it."""

import base64
from dataclasses import asdict, dataclass, replace
from typing import Any, cast

from django import forms
from django.core import signing
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from scheduling.staff import Choices, RowError, StaffChanges

#: Of each list in a preview. Its heading gives the full count.
MOST_SHOWN = 300
_SALT = "staff preview"
# What each of the preview's buttons says.
_ANSWERS: dict[str, dict[str, Any]] = {
    "share": {"share_desks": True},
    "do_not_share": {"share_desks": False},
    "skip_hidden": {"skip_hidden": True},
    "read_hidden": {"skip_hidden": False},
    "dmy": {"date_order": "dmy"},
    "mdy": {"date_order": "mdy"},
    "skip_bad_rows": {"skip_bad_rows": True},
    "undo_rows": {"skip_bad_rows": False, "leave_out": (), "cells": {}},
}


@dataclass(frozen=True)
class Control:
    """An input of the preview, and the choice that a change to it makes."""

    name: str
    value: str
    #: A field of `Choices`, then the keys within it.
    path: tuple[Any, ...]


class Controls:
    """The inputs for one preview, each beside what it is about."""

    def __init__(self, changes: StaffChanges) -> None:
        self.all: list[Control] = []
        self.columns = [
            (reading, self._add(reading.meaning, "columns", reading.column.key))
            for reading in changes.mapping
        ]
        self.words = {
            meaning: [
                (word, self._add(text, "words", meaning, word)) for word, text in words.items()
            ]
            for meaning, words in changes.words.items()
        }
        # A word is asked about once, and not in each of its rows.
        errors = [e for e in changes.errors if changes.words.get(e.meaning, {}).get(e.text) != ""]
        self.file_errors = [error for error in errors if error.row is None]
        self.row_errors = [error for error in errors if error.row is not None]
        self.cells = [(error, self._cell(error)) for error in self.row_errors[:MOST_SHOWN]]
        self.site = self._add(changes.choices.site or "", "site") if changes.sites else None

    def _cell(self, error: RowError) -> Control | None:
        return self._add(error.text, "cells", error.row, error.meaning) if error.meaning else None

    def _add(self, value: str, *path: Any) -> Control:
        self.all.append(Control(f"choice-{len(self.all)}", value, path))
        return self.all[-1]


class PreviewForm(forms.Form):
    """Carries the file itself, so that any server can take the confirmation and none keeps it."""

    content = forms.CharField(widget=forms.HiddenInput)
    filename = forms.CharField(widget=forms.HiddenInput)
    sheet = forms.CharField(widget=forms.HiddenInput, required=False, strip=False)
    fingerprint = forms.CharField(widget=forms.HiddenInput)
    #: The choices so far, and what each control showed.
    state = forms.CharField(widget=forms.HiddenInput, required=False)
    remove_missing = forms.BooleanField(required=False)

    @classmethod
    def carrying(
        cls, content: bytes, choices: Choices, controls: Controls, **initial: str
    ) -> "PreviewForm":
        state = {"choices": asdict(choices), "controls": [asdict(c) for c in controls.all]}
        signed = signing.dumps(state, salt=_SALT, compress=True)
        encoded = base64.urlsafe_b64encode(content).decode()
        return cls(initial={"content": encoded, "state": signed, **initial})

    def clean_content(self) -> bytes:
        try:
            return base64.urlsafe_b64decode(self.cleaned_data["content"])
        except ValueError:
            raise forms.ValidationError(_("Choose the file again.")) from None

    def clean_state(self) -> dict[str, Any]:
        if not self.cleaned_data["state"]:
            return {"choices": {}, "controls": []}
        try:
            return signing.loads(self.cleaned_data["state"], salt=_SALT)
        except signing.BadSignature:
            raise forms.ValidationError(_("Choose the file again.")) from None

    def previewed_choices(self) -> Choices:
        choices = Choices(**self.cleaned_data["state"]["choices"])
        # JSON has only text for keys.
        return replace(choices, cells={int(row): cells for row, cells in choices.cells.items()})

    def choices(self) -> Choices:
        """Those of the preview, with what the user has changed on it."""
        fields = asdict(self.previewed_choices())
        for control in (Control(**shown) for shown in self.cleaned_data["state"]["controls"]):
            value = self.data.get(control.name, control.value)
            # A browser drops the line breaks of a text input's value.
            if value not in (control.value, control.value.replace("\n", "")):
                *outer, key = control.path
                place = fields
                for step in outer:
                    place = place.setdefault(step, {})
                place[key] = value.replace("\0", "")
        if rows := [
            int(row) for row in cast("QueryDict", self.data).getlist("leave_out") if row.isdecimal()
        ]:
            fields["leave_out"] = sorted({*fields["leave_out"], *rows})
        return Choices(**fields | _ANSWERS.get(self.data.get("answer", ""), {}))
