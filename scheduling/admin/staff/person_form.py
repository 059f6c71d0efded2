"""One person's form, where their pools are ticked among the building's."""

from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.models import Building
from buildings.pools import ANY, pool_names


class PersonForm(forms.ModelForm):
    #: The admin sets it on the class that it makes for each request.
    of_building: Building | None = None

    pools = forms.MultipleChoiceField(
        label=_("Shares desks in"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("For someone without an office. The plan finds them a desk for each day."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices: dict[str, Any] = {ANY: _("Anywhere")}
        if self.of_building:
            plan = store.load(self.of_building)[0]
            choices |= {name: name for name in pool_names(plan)}
            choices |= {f.name: _("Floor %(floor)s") % {"floor": f.name} for f in plan.floors}
        # A pool that has gone from the floor plan stays until someone unticks it.
        choices |= {name: name for name in self.instance.pools if name not in choices}
        cast("forms.ChoiceField", self.fields["pools"]).choices = list(choices.items())

    def clean(self) -> Any:
        """A desk brings its room with it, and a move to another room gives the desk up."""
        cleaned = self.cleaned_data
        if (desk := cleaned.get("desk")) and desk.space != cleaned.get("office"):
            if "desk" in self.changed_data:
                cleaned["office"] = desk.space
            else:
                cleaned["desk"] = None
        return super().clean()
