"""Where each person may sit, and the routes that they would walk from there."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from buildings import store
from buildings.pools import find_pool
from buildings.routing import Route, Router, Unreachable
from buildings.wording import listing
from scheduling.models import Person, Policy
from scheduling.planning.workplaces import Workplace, workplaces_for, workplaces_of

#: A person's route from a place if it is known already, which saves the search.
KnownRoute = Callable[[Person, Workplace], Route | None]


@dataclass(frozen=True, eq=False)
class Choice:
    """The places open to someone, and their routes from each. People with the same share one."""

    routes: Mapping[Workplace, tuple[Route, ...]]
    #: What messages call these places, where there are several.
    name: str = ""
    #: The routes are not everybody's: they are step-free, or lead to a team's own facility.
    special: bool = False

    @property
    def is_pool(self) -> bool:
        return len(self.routes) > 1


class Seating:
    """Finds each person's `Choice`, or says why they have none."""

    def __init__(
        self,
        policy: Policy,
        owned: Collection[str],
        *,
        floor: str | None = None,
        whole_rooms: bool = False,
        known: KnownRoute | None = None,
    ) -> None:
        self._building, self._owned = policy.building, owned
        self._floor, self._whole_rooms, self._known = floor, whole_rooms, known
        self._workplaces = workplaces_of(policy.building)
        self._router = router_for(policy)
        self._keeps_facilities = any(space.team for space in self._router.plan.spaces)
        self._places: dict[tuple[object, ...], tuple[Workplace, ...]] = {}
        self._choice = cache(self._route)

    def seat(self, people: Iterable[Person]) -> tuple[dict[str, Choice], dict[str, str]]:
        """By person's key: their choice, or else a sentence on why they are left out."""
        choices, left_out = {}, {}
        for person in people:
            if self._floor is not None and not self._is_on_floor(person):
                continue
            try:
                choices[person.key] = self.choice_of(person)
            except Unreachable as error:
                who = person.name or self._own_place(person)
                sentence = _("%(who)s is left out. %(why)s")
                left_out[person.key] = sentence % {"who": who, "why": error}
        return choices, left_out

    def choice_of(self, person: Person) -> Choice:
        """Raises `Unreachable` if no place is open to them, or they can walk from none."""
        places = self._places_of(person)
        if not places:
            raise Unreachable(self._why_nowhere(person))
        if len(places) == 1 and self._known and (route := self._known(person, places[0])):
            return Choice({places[0]: (route,)})
        team = person.team.name if person.team and self._keeps_facilities else ""
        return self._choice(places, self._name(person, places), person.step_free, team)

    def _own_place(self, person: Person) -> Workplace | None:
        return self._workplaces.find(person.office_id, person.desk_id)

    def _places_of(self, person: Person) -> tuple[Workplace, ...]:
        key = (person.office_id, person.desk_id, *person.pools)
        if key not in self._places:
            places = workplaces_for(person, self._workplaces, self._owned)
            if self._whole_rooms:
                places = [self._workplaces[place.office.key] for place in places]
                # A study is of rooms, each with its own people.
                places = [p for p in places if person.office_id in (None, p.office.pk)]
            here = (place for place in places if self._floor in (None, place.floor))
            self._places[key] = tuple(dict.fromkeys(here))
        return self._places[key]

    def _is_on_floor(self, person: Person) -> bool:
        own = self._own_place(person)
        return bool(self._places_of(person)) or bool(own and own.floor == self._floor)

    def _name(self, person: Person, places: tuple[Workplace, ...]) -> str:
        own = self._own_place(person)
        if own and own.office == places[0].office:
            return _("room %s") % own.office
        floors = {floor.name for floor in self._router.plan.floors}
        return " + ".join(_("floor %s") % pool if pool in floors else pool for pool in person.pools)

    def _route(
        self, places: tuple[Workplace, ...], name: str, step_free: bool, team: str
    ) -> Choice:
        routes, errors = {}, []
        for place in places:
            try:
                routes[place] = self._router.routes(place.key, step_free=step_free, team=team)
            except Unreachable as error:
                errors.append(error)
        if not routes:
            raise errors[0]
        notes = [*([_("step-free")] if step_free else []), *([team] if team else [])]
        return Choice(routes, f"{name} ({', '.join(notes)})" if notes else name, bool(notes))

    def _why_nowhere(self, person: Person) -> str:
        if own := self._own_place(person):
            if own.office.closed:
                return _("Office %(office)s is closed.") % {"office": own.office}
            return _("Every desk in office %(office)s is closed.") % {"office": own.office}
        if not person.pools:
            return _("They have no office.")
        plan = store.load(self._building)[0]
        if unknown := [pool for pool in person.pools if not find_pool(plan, pool)]:
            return _("The floor plan has no pool called %s.") % listing(unknown, quote=True)
        return _("No desk or office is open in %s.") % listing(person.pools, quote=True)


def router_for(policy: Policy) -> Router:
    return store.router(policy.building, visits_of(policy), policy.detour)


def visits_of(policy: Policy) -> tuple[str, ...]:
    """The kinds that people walk to, in lower case, as a policy from the API may not have them."""
    return tuple(dict.fromkeys(kind.strip().casefold() for kind in policy.visits))
