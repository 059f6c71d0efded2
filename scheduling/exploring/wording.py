"""What the page and the commands say about a study's answers."""

from dataclasses import dataclass
from math import ceil, inf

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from optimization import Rotation, SeparationCurve
from scheduling.exploring.study import Study


@dataclass(frozen=True)
class Finding:
    text: str
    #: The separation that it names, in metres.
    separation: float | None = None


def rounded_up(metres: float, unit: float) -> float:
    """The next length that two decimals can show. Rounding to the nearest could undo a claim."""
    return ceil(round(metres / unit * 100, 6)) / 100 * unit


def just_below(metres: float, unit: float) -> float:
    return max(0.0, rounded_up(metres, unit) - unit / 100)


def findings(study: Study, curve: SeparationCurve, offices: int | None) -> list[Finding]:
    """The separations that matter to someone who has so many offices in mind, or no number."""

    def at(metres: float, text: str, fitting: int = 0) -> Finding:
        length = study.building.format_length(metres)
        words = {"length": length, "count": offices, "fitting": fitting}
        return Finding(text % words, metres)

    found = []
    if offices:
        widest = curve.widest_for(offices)
        if widest is None:
            found.append(Finding(_("No separation was found at which %d offices fit.") % offices))
        elif widest < inf:
            text = _("%(count)d offices fit at up to %(length)s.")
            found.append(at(just_below(widest, study.unit), text))
        if narrowest := curve.narrowest_for(offices):
            text = _("From %(length)s, no more than %(count)d fit.")
            found.append(at(rounded_up(narrowest, study.unit), text))
    if walls := study.sufficient(curve, None):
        text = _("From %(length)s, no two offices that share a wall are in use together.")
        found.append(at(rounded_up(walls, study.unit), text))
        if offices and (both := study.sufficient(curve, offices)):
            length = rounded_up(both, study.unit)
            text = _(
                "So %(length)s by itself keeps neighbours apart and lets in at most %(count)d."
            )
            # Parting the farthest neighbours can take a separation at which far fewer fit.
            if (fitting := curve.at(length).bound) < offices:
                text = _(
                    "But at %(length)s only %(fitting)d offices fit, not %(count)d. To have more, "
                    "choose a shorter separation and the rule on shared walls."
                )
            found.append(at(length, text, fitting))
    return found


def rotation_words(rotation: Rotation) -> str:
    periods, left_out = rotation.periods, len(rotation.left_out)
    if periods is None:
        text = _("It takes at least %d periods to give everyone a turn.") % rotation.bound
    elif rotation.proven:
        text = ngettext(
            "Everyone can have a turn in %d period.",
            "Everyone can have a turn in %d periods, and no fewer.",
            periods,
        )
        text %= periods
    else:
        text = _("Everyone can have a turn in %(found)d periods. It takes at least %(least)d.")
        text %= {"found": periods, "least": rotation.bound}
    if left_out:
        aside = ngettext(
            "That leaves out %d person whom a limit of 0 keeps away.",
            "That leaves out %d people whom a limit of 0 keeps away.",
            left_out,
        )
        text += " " + aside % left_out
    return text
