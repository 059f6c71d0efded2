"""How near a rota is to the best possible, and what another setting or more time could gain."""

import math

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Rota

#: A share of the best value. Nobody would notice a gain below this, so it is not worth waiting for.
WORTH_WAITING = 0.005
# Rounding in the solver must not push 0.02% up to 0.03%.
_NOISE = 1e-9


def gap(rota: Rota) -> float | None:
    """How far the first goal that is not proven may be from its best, as a share of it."""
    if rota.status != Rota.Status.FEASIBLE:
        return 0.0 if rota.status == Rota.Status.OPTIMAL else None
    if rota.gap is not None:
        return rota.gap
    if rota.unproven in ("", "overlap") and rota.overlap and rota.overlap_bound:
        return max(0.0, 1 - rota.overlap_bound / rota.overlap)
    return None


def proof_words(rota: Rota) -> str:
    """Such as "Proven best" or "Within 0.02% of the best possible"."""
    share = gap(rota)
    if rota.status != Rota.Status.FEASIBLE or share is None or share >= 1:
        return rota.get_status_display()
    # Rounded up, so that it stays true.
    steps = 100 if share < 0.01 else 10
    percent = max(1, math.ceil(100 * share * steps - _NOISE)) / steps
    return _("Within %(percent)g%% of the best possible") % {"percent": percent}


def more_time_may_help(rota: Rota) -> bool:
    """Whether the time limit ended the search while a gain worth having was still possible."""
    share = gap(rota)
    return rota.cut_short and (share is None or share >= WORTH_WAITING)


def journeys_to_save(rota: Rota) -> int:
    """The most journeys a week that `fewest_journeys` could save, where it is off."""
    if rota.as_planned.fewest_journeys:
        return 0
    timetable, journeys, least = rota.timetable, rota.journeys, rota.journeys_bound
    if journeys is None or least is None:
        parts, everyone = len(timetable.hours), rota.allocations.values_list("periods", flat=True)
        journeys = sum(len({index // parts for index in periods}) for periods in everyone)
        least = sum(math.ceil(len(periods) / parts) for periods in everyone)
    return (journeys - least) // timetable.cycle


def saving_words(rota: Rota) -> str:
    """A sentence on `journeys_to_save`, or nothing if there are none."""
    count = journeys_to_save(rota)
    sentence = ngettext(
        "Giving whole days could save up to %(count)d journey a week. Turn on “fewest journeys” "
        "in the rules, and plan again.",
        "Giving whole days could save up to %(count)d journeys a week. Turn on “fewest journeys” "
        "in the rules, and plan again.",
        count,
    )
    return sentence % {"count": count} if count > 0 else ""
