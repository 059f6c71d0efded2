"""Finding the office, the desk or the pools that a row of a staff table means."""

from collections import defaultdict
from functools import cached_property

from django.utils.translation import gettext as _

from buildings import store
from buildings.floorplan import FloorPlan
from buildings.models import Building, Desk, Space
from buildings.pools import ANY, find_pool, pool_names
from buildings.wording import listing
from scheduling.staff.table.cells import says_nothing
from scheduling.staff.table.offices import OfficeFinder, is_away, is_hot_desk
from spreadsheets import fold


class Places:
    """A building's places. Each finder raises ValueError with a message for the user."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self.offices = OfficeFinder(building)
        desks = Desk.objects.filter(floor__building=building).select_related("floor")
        desks = desks.order_by("floor__level", "position", "pk")
        self.desks = {desk.pk: desk for desk in desks.defer("floor__outline", "point", "nodes")}
        self._named: dict[str, list[Desk]] = defaultdict(list)
        for desk in self.desks.values():
            desk.space = self.offices.by_id.get(desk.space_id or 0)
            for name in {_loosely(desk.name), _loosely(f"{desk.room}{desk.name}")}:
                self._named[name].append(desk)

    @staticmethod
    def is_nowhere(text: str) -> bool:
        """Whether an office cell says that there is no office."""
        return says_nothing(text) or is_away(text) or is_hot_desk(text)

    def knows_desk(self, text: str) -> bool:
        return _loosely(text) in self._named

    def desk(self, text: str, office: Space | None, floor: str) -> Desk | None:
        if self.is_nowhere(text) and not self.knows_desk(text):
            return None
        alike = self._named.get(_loosely(text), [])
        if not alike and office:
            alike = self._named.get(_loosely(f"{office.room}{text}"), [])
        facts = {"desk": text, "office": office, "desks": listing(map(str, alike))}
        if not alike:
            raise ValueError(_("There is no desk “%(desk)s”.") % facts)
        here = [desk for desk in alike if desk.space and office in (None, desk.space)]
        if len(here) > 1 and floor:
            here = [desk for desk in here if desk.floor in self.offices.floors_named(floor)]
        here = [desk for desk in here if desk.name == text] or here
        if len(here) == 1:
            return here[0]
        if office and not here:
            raise ValueError(_("Desk “%(desk)s” is not in room %(office)s.") % facts)
        raise ValueError(_("“%(desk)s” could be any of %(desks)s. Give its office too.") % facts)

    def pools(self, text: str) -> list[str]:
        """Names of pools, floors or “any”, with “;” between them."""
        found = []
        for name in filter(None, map(str.strip, text.split(";"))):
            pool = find_pool(self._plan, name) or (ANY if is_hot_desk(name) else None)
            if pool is None and not says_nothing(name):
                known = [*pool_names(self._plan), *(floor.name for floor in self._plan.floors), ANY]
                raise ValueError(
                    _("There is no pool or floor “%(name)s”. Choose from %(known)s.")
                    % {"name": name, "known": listing(known)}
                )
            found.append(pool)
        return list(dict.fromkeys(filter(None, found)))

    @cached_property
    def _plan(self) -> FloorPlan:
        return store.load(self._building)[0]


def _loosely(name: str) -> str:
    return fold(name).removeprefix("desk")
