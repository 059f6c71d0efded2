"""The policy in plain words."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.dates import WEEKDAYS
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from buildings.floorplan import Kind
from buildings.models import Building, Space
from buildings.routing.route import ENTRANCE
from buildings.units import format_length, parse_length
from scheduling.models import Policy
from scheduling.models.policy import LONGEST_CYCLE, usual_visits
from scheduling.models.validators import as_validation_error
from scheduling.periods.patterns import USUAL_PATTERNS
from scheduling.periods.timetable import DAYS
from scheduling.policies.values import LENGTHS, cycle_for, read_rule, starting_rules

LIMITS = ("floor_limit", "building_limit", "zone_limit", "stairwell_limit", "corridor_limit")
_NOT_FACILITIES = (Kind.OFFICE, Kind.CORRIDOR, Kind.STAIRS, Kind.LIFT, Kind.OTHER)
#: For each length's help, a round figure in each unit.
_EXAMPLES = {
    "separation": {"m": "6 m", "ft": "20 ft"},
    "desk_separation": {"m": "2 m", "ft": "6 ft"},
    "detour": {"m": "15 m", "ft": "50 ft"},
}


class LengthField(forms.Field):
    """Stores metres. A bare number is in the building's unit."""

    unit = "m"

    def prepare_value(self, value: Any) -> Any:
        return format_length(value, self.unit) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        with as_validation_error():
            return parse_length(value, self.unit) if value else None


class PeriodsField(forms.Field):
    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        with as_validation_error():
            return read_rule("periods", value or "")


class PatternsWidget(forms.Textarea):
    """Lines of text, under buttons that fill them in with the usual patterns."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        usual = [{"lines": _lines(each), "sides": each.values()} for each in USUAL_PATTERNS]
        box = super().render(name, value, attrs, renderer)
        return render_to_string(
            "admin/scheduling/policy/patterns.html", {"usual": usual, "box": box}
        )


class PatternsField(forms.Field):
    widget = PatternsWidget({"rows": 2, "cols": 40})

    def prepare_value(self, value: Any) -> Any:
        return _lines(value) if isinstance(value, dict) else value

    def to_python(self, value: Any) -> dict[str, str]:
        with as_validation_error():
            return read_rule("patterns", value or "")


def _lines(patterns: dict[str, str]) -> str:
    return "\n".join(f"{name}: {text}" for name, text in patterns.items())


def _label(name: str) -> str:
    return Policy._meta.get_field(name).verbose_name.capitalize()  # type: ignore[union-attr]


class PolicyForm(forms.ModelForm):
    """The admin sets `building` on the class before it makes the form."""

    building: Building

    separation = LengthField(
        label=_label("separation"), help_text=_("For example %(length)s. 0 for no such rule.")
    )
    desk_separation = LengthField(
        label=_label("desk_separation"),
        required=False,
        help_text=_(
            "In a straight line, for example %(length)s. Empty lets people sit side by side."
        ),
    )
    patterns = PatternsField(
        label=_label("patterns"),
        required=False,
        help_text=_(
            "Each person keeps to one, so cohorts with no day in common never meet. The plan "
            "divides people, unless a person or a team is given a pattern's name."
        ),
    )
    detour = LengthField(
        label=_label("detour"),
        initial=0,
        help_text=_(
            "People may be sent this much farther than their nearest restroom, stairs or entrance, "
            "where that keeps them apart. This cuts overlap more than anything else: try "
            "%(length)s."
        ),
    )
    days = forms.MultipleChoiceField(
        label=_label("days"),
        choices=[(name, WEEKDAYS[number]) for number, name in enumerate(DAYS)],
        widget=forms.CheckboxSelectMultiple,
    )
    periods = PeriodsField(
        label=_label("periods"),
        widget=forms.TextInput({"class": "vTextField"}),
        help_text=_("With commas between them. For whole days, give one: 08:00-18:00."),
    )
    visits = forms.MultipleChoiceField(
        label=_label("visits"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Overlap is the length of corridor that two people's walks to these share."),
    )

    class Meta:
        model = Policy
        fields = ["name", *Policy.rule_names()]
        widgets = {
            "measure": forms.RadioSelect,
            "access": forms.RadioSelect,
            "cycle": forms.Select(choices=[(n, n) for n in range(1, LONGEST_CYCLE + 1)]),
            **{name: forms.TextInput({"size": 10, "data-limit": True}) for name in LIMITS},
        }
        labels = {"fewest_journeys": _("Fewest journeys: give whole days where that fits")}
        help_texts = {
            "cautious_doors": _(
                "Some doors are guessed. This keeps the rule even if they are wrong."
            ),
            "carry_over": _("Where room is short, it evens out from one rota to the next."),
            "keep_published": _("For the command line and the API. Here you choose each time."),
            "together": _("Teams come from the staff table. A team can have a number of its own."),
            "cycle": _("More weeks give everyone a turn where one week has too little room."),
            "stairs_at_once": _("With a number here, each person is given a time to come and go."),
            "walking_speed": _("Metres a second, like the two below."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.building = self.building
        fields: dict[str, Any] = self.fields
        for name in LENGTHS:
            fields[name].unit = self.building.units
            fields[name].help_text %= {"length": _EXAMPLES[name][self.building.units]}
        spaces = Space.objects.filter(floor__building=self.building)
        kinds = {ENTRANCE, *spaces.exclude(kind__in=_NOT_FACILITIES).values_list("kind", flat=True)}
        if self.instance.pk is None:
            usual = {
                "name": str(_("Usual rules")),
                "days": self.instance.days,
                "periods": self.instance.periods,
                "visits": [kind for kind in usual_visits() if kind in kinds],
                **starting_rules(self.building),
            }
            self.initial = {**usual, **self.initial}
        else:
            self.initial["visits"] = read_rule("visits", self.instance.visits)
            kinds.update(self.initial["visits"])
        if not self.initial.get("desk_separation"):
            self.initial["desk_separation"] = None
        fields["visits"].choices = [(kind, kind.capitalize()) for kind in sorted(kinds)]

    def clean_desk_separation(self) -> float:
        return self.cleaned_data["desk_separation"] or 0

    def clean(self) -> None:
        """Lengthen the cycle to fit the patterns, and keep exact a length that is shown rounded."""
        super().clean()
        if cycle := self.cleaned_data.get("cycle"):
            self.cleaned_data["cycle"] = cycle_for(self.cleaned_data.get("patterns", {}), cycle)
        for name in LENGTHS if self.instance.pk else ():
            stored = getattr(self.instance, name)
            if self.data.get(name) == format_length(stored, self.building.units):
                self.cleaned_data[name] = stored
