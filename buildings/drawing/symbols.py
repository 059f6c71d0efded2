"""The symbols for stairs, lifts and facilities, and the key that explains them."""

from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from buildings.drawing.palette import KIND_FILLS, fill_of
from buildings.floorplan import Kind


class Pictogram(NamedTuple):
    """White lines on a coloured tile that reaches from -10 to 10."""

    name: StrOrPromise
    colour: str
    path: str


ENTRANCE = Pictogram(_("Entrance"), "#1d272b", "M-6.5 0H2M-1.5-3.5 2 0-1.5 3.5M2-6H6V6H2")
PICTOGRAMS: dict[str, Pictogram] = {
    Kind.STAIRS: Pictogram(_("Stairs"), "#6a4aa0", "M-6.5 5.5H-3V1.8H0V-1.8H3V-5.5H6.5"),
    Kind.LIFT: Pictogram(_("Lift"), "#6a4aa0", "M-3.5-2 0-6 3.5-2ZM-3.5 2 0 6 3.5 2Z"),
    Kind.RESTROOM: Pictogram(
        _("Restroom"), "#2569a3", "M-7.5-3-5.8 3-3.8-2-1.8 3-.1-3M7.2-2.1A2.9 3.1 0 1 0 7.2 2.1"
    ),
    Kind.LOUNGE: Pictogram(
        _("Lounge"),
        "#8f6200",
        "M-5.5-4H3V0A3 3 0 0 1 0 3H-2.5A3 3 0 0 1-5.5 0ZM3-3H4.5A2 2 0 0 1 4.5 1H3M-6 6H4",
    ),
}


def draw_key() -> SafeString:
    """What the colours and symbols of a floor mean, as a line of HTML."""
    context = {
        "fills": [
            (_("Office"), KIND_FILLS[Kind.OFFICE]),
            (_("Other room"), KIND_FILLS[Kind.OTHER]),
        ],
        "pictograms": [
            *((each, fill_of(kind)) for kind, each in PICTOGRAMS.items()),
            (ENTRANCE, "none"),
        ],
    }
    return render_to_string("buildings/key.html", context)
