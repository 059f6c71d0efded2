"""A rota's result in terms that a committee can judge."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.models import Building
from buildings.units import METRES_PER_UNIT
from scheduling.charts import Column, draw_columns
from scheduling.models import Person, Rota
from scheduling.planning.comparing import Measures
from scheduling.planning.yardsticks import pair_overlap

#: Per cent. Two plain rotas differ by about as much, so a smaller gain is none.
NOTICEABLE_GAIN = 2
#: Per cent. Below this, the page says that the rules and not the planning do the work.
SMALL_GAIN = 10


class LeftOut(NamedTuple):
    why: str
    mend: str
    url: str


def shared_corridor(measures: Measures) -> float | None:
    """The metres of corridor that someone shares with an average colleague of their period."""
    return pair_overlap(measures.rota.overlap, measures.head_counts)


def corridor_words(metres: float | None, building: Building) -> str:
    if metres is None:
        return "–"
    length = metres / METRES_PER_UNIT[building.units]
    return f"{length:,.{1 if length < 100 else 0}f} {building.units}"


def left_out_of(rota: Rota) -> list[LeftOut]:
    """Today's staff who have no part in a rota, or with no staff the offices, and the mend."""
    building = rota.building
    editor = reverse("admin:floor_plan_editor", args=[building.pk])
    staff = building.people.current(building.today())
    missing = staff.exclude(pk__in=rota.allocations.values("person")).select_related("office")
    found = [_left_out(rota, person, editor) for person in missing.order_by("name")]
    places = (why for key, why in rota.left_out.items() if not _is_staff_key(key))
    return [*found, *(LeftOut(why, _("Mend the floor plan"), editor) for why in places)]


def _is_staff_key(key: str) -> bool:
    return key.removeprefix("p").isdecimal()


def _left_out(rota: Rota, person: Person, editor: str) -> LeftOut:
    why, office = rota.left_out.get(person.key), person.office
    page = reverse("admin:scheduling_person_change", args=[person.pk])
    unplanned = why or _("%(name)s is not in this rota.") % {"name": person.name}
    if not (office or person.pools):
        return LeftOut(unplanned, _("Give them an office"), page)
    if office and office.why_unreachable:
        return LeftOut(unplanned, _("Mend the floor plan"), editor)
    if why:
        return LeftOut(why, _("Move them"), page)
    return LeftOut(unplanned, _("Plan again"), reverse("admin:policies", args=[rota.building_id]))


@dataclass(frozen=True)
class Overlap:
    measures: Measures

    @property
    def shared(self) -> str:
        return corridor_words(shared_corridor(self.measures), self.measures.rota.building)

    @property
    def plain(self) -> str:
        rota = self.measures.rota
        return corridor_words(rota.plain_pair_overlap, rota.building)

    @cached_property
    def gain(self) -> float | None:
        """Per cent less than in a plain rota. Negative where it is more."""
        shared, plain = shared_corridor(self.measures), self.measures.rota.plain_pair_overlap
        return 100 * (1 - shared / plain) if shared is not None and plain else None

    @property
    def is_small_gain(self) -> bool:
        return self.gain is not None and self.gain < SMALL_GAIN

    @property
    def against_plain(self) -> str:
        if self.gain is None:
            return ""
        if abs(self.gain) < NOTICEABLE_GAIN:
            return _("Much like a plain rota")
        less = _("%d%% less than a plain rota")
        return (less if self.gain > 0 else _("%d%% more than a plain rota")) % round(abs(self.gain))

    @property
    def saved_by_routes(self) -> float | None:
        """Per cent less than with the same cohorts on their shortest routes."""
        rota = self.measures.rota
        shortest = rota.overlap_on_shortest_routes
        return 100 * (1 - rota.overlap / shortest) if shortest and shortest > rota.overlap else None


class Spread:
    """How the periods of a cycle are shared out."""

    def __init__(self, rota: Rota) -> None:
        self._cycle = cycle = rota.timetable.cycle
        rows = rota.allocations.values_list("periods", "person__priority", "person__wanted")
        self._people = Counter(len(periods) for periods, _priority, _wanted in rows)
        # Those who have all that they asked for say nothing about fairness.
        open_ended = [
            (priority, len(periods))
            for periods, priority, wanted in rows
            if wanted is None or len(periods) < wanted * cycle
        ]
        usual = Counter(priority for priority, _count in open_ended).most_common(1)
        counts = [count for priority, count in open_ended if priority == usual[0][0]]
        self.fewest, self.most = min(counts, default=0), max(counts, default=0)

    @property
    def is_uneven(self) -> bool:
        """A difference of one is no more than what is left over."""
        return self.most - self.fewest > 1

    @property
    def words(self) -> str:
        if not self.most:
            return ""
        if self.fewest == self.most:
            one = ngettext(
                "At equal priority, everyone who would come more has %d period.",
                "At equal priority, everyone who would come more has %d periods.",
                self.most,
            )
            return one % self.most
        return _("At equal priority, people have from %(fewest)d to %(most)d periods.") % vars(self)

    @property
    def chart(self) -> SafeString:
        span = _("a week") if self._cycle == 1 else _("in %d weeks") % self._cycle
        columns = [
            Column(
                str(count),
                people,
                _("%(people)d with %(count)d") % {"people": people, "count": count},
            )
            for count in range(max(self._people, default=0) + 1)
            for people in [self._people[count]]
        ]
        label = _("People, by their periods %(span)s") % {"span": span}
        return draw_columns(label, columns, label)
