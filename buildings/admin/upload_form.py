"""Drop-downs for whatever an upload left open: scale, units, layers, attributes and categories."""

import dataclasses
from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from buildings.floorplan import Kind
from buildings.importers import ImportOptions
from buildings.importers.scale import scale_options
from buildings.models import Upload

KIND_LABELS = {
    Kind.OFFICE: _("Office"),
    Kind.CORRIDOR: _("Corridor"),
    Kind.STAIRS: _("Stairs"),
    Kind.LIFT: _("Lift"),
    Kind.RESTROOM: _("Restroom"),
    Kind.LOUNGE: _("Lounge"),
    Kind.OTHER: _("Other room"),
}
_UNITS = {
    "mm": _("Millimetres"),
    "cm": _("Centimetres"),
    "m": _("Metres"),
    "in": _("Inches"),
    "ft": _("Feet"),
}
_LABELS = {
    "building": _("Building"),
    "units": _("The drawing is in"),
    "crs": _("Coordinate system, such as EPSG:25833"),
    "layers": _("Layers to read"),
    "floor_field": _("The floor is in the attribute"),
    "room_field": _("The room number is in"),
    "kind_field": _("The kind of room is in"),
}
_AUTOMATIC = ("", _("Work it out"))
# Beyond this many, categories are more likely names. The editor suits those better.
_MOST_CATEGORIES = 80


class OptionsForm(forms.Form):
    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        self._upload = upload
        self._options = ImportOptions.from_json(upload.options)
        found = upload.preview.get("choices", {})
        self._categories = found.get("categories", [])[:_MOST_CATEGORIES]
        asked = upload.preview.get("question", {}).get("option")
        is_given = self._options.scale or self._options.ratio
        if found.get("placements") or is_given or asked in ("scale", "units", "layers"):
            self._offer_scale()
        for name, choices in self._offers(found, upload.preview.get("question")).items():
            self._offer(name, choices, found)
        for number, category in enumerate(self._categories):
            self._offer_kinds(f"category_{number}", category)
        if upload.building.corrections.exists():
            self.fields["keep_corrections"] = forms.BooleanField(
                label=_("Apply the changes made by hand again"),
                required=False,
                initial=upload.keep_corrections,
            )

    def options(self) -> Iterator[forms.BoundField]:
        return (field for field in self if not field.name.startswith("category_"))

    def categories(self) -> Iterator[forms.BoundField]:
        return (field for field in self if field.name.startswith("category_"))

    def apply(self) -> None:
        """Put what the user changed into the upload's options."""
        changed = {name: self.cleaned_data[name] for name in self.changed_data}
        kinds = dict(self._options.kinds.categories)
        for number, category in enumerate(self._categories):
            kinds[category["name"]] = changed.pop(
                f"category_{number}", kinds.get(category["name"], "")
            )
        self._upload.keep_corrections = changed.pop(
            "keep_corrections", self._upload.keep_corrections
        )
        changed |= changed.pop("scale", {})
        chosen = {name: kind for name, kind in kinds.items() if kind}
        changed["kinds"] = dataclasses.replace(self._options.kinds, categories=chosen)
        self._upload.options = dataclasses.replace(self._options, **changed).to_json()

    def clean_scale(self) -> dict[str, float | None]:
        try:
            return scale_options(self.cleaned_data["scale"])
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def _offer_scale(self) -> None:
        scale, ratio = self._options.scale, self._options.ratio
        self.fields["scale"] = forms.CharField(
            label=_("Scale"),
            required=False,
            max_length=60,
            initial=f"1:{ratio:g}" if ratio else f"{scale * 1000:g} mm" if scale else "",
            widget=forms.TextInput({"placeholder": _AUTOMATIC[1]}),
            help_text=_("Such as 1:100 or 1/8 in = 1 ft, or the length of one unit or pixel."),
        )

    def _offers(self, found: dict[str, Any], question: Any) -> dict[str, Iterable[str]]:
        # What was chosen stays on offer, so that a choice which led to an error can be undone.
        offers: dict[str, Any] = {
            name: value if isinstance(value, tuple) else [value]
            for name in _LABELS
            if (value := getattr(self._options, name))
        }
        if len(found.get("buildings", ())) > 1:
            offers["building"] = found["buildings"]
        if found.get("units") or self._options.units:
            offers["units"] = _UNITS
        if len(found.get("layers", ())) > 1:
            offers["layers"] = found["layers"]
        if found.get("fields"):
            offers |= dict.fromkeys(["floor_field", "room_field", "kind_field"], found["fields"])
        if question and question["option"] in _LABELS:
            offers[question["option"]] = question["choices"]
        return offers

    def _offer(self, name: str, values: Iterable[str], found: dict[str, Any]) -> None:
        used = {**found, **found.get("fields_used", {}), "layers": found.get("layers_used")}
        initial = getattr(self._options, name) or used.get(name) or ""
        common: dict[str, Any] = {"label": _LABELS[name], "required": False, "initial": initial}
        values = dict.fromkeys([*values, *([initial] if isinstance(initial, str) else initial)])
        choices = [(v, _UNITS.get(v, v) if name == "units" else v) for v in values if v]
        if name == "crs":
            self.fields[name] = forms.CharField(max_length=200, **common)
        elif name == "layers":
            self.fields[name] = forms.MultipleChoiceField(
                choices=choices, widget=forms.CheckboxSelectMultiple, **common
            )
        else:
            self.fields[name] = forms.ChoiceField(choices=[_AUTOMATIC, *choices], **common)

    def _offer_kinds(self, name: str, category: dict[str, Any]) -> None:
        kind = category["kind"]
        own = {kind: kind} if kind and kind not in KIND_LABELS else {}
        self.fields[name] = forms.ChoiceField(
            label=f"{category['name']} ({category['count']})",
            label_suffix="",
            choices=[("", _("Guess room by room")), *KIND_LABELS.items(), *own.items()],
            initial=kind,
            required=False,
        )
