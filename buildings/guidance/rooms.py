"""Ask which rooms are stairs, lifts, restrooms and offices."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import Any, ClassVar

from buildings.floorplan import Kind, Space
from buildings.geometry import behind_offices
from buildings.geometry.completion.stairs import fits_stairs, is_plain, stacks, unnumbered
from buildings.geometry.primitives.room_numbers import same_suite
from buildings.geometry.primitives.shapes import WALL, XY, middle, sides, xy
from buildings.geometry.vertical.shafts import is_assumed
from buildings.guidance.question import Option, Question
from buildings.wording import listing
from translation import gettext as _

MOST_OFFERED = 12
#: Square metres of a lift shaft and of a restroom.
LIFT_AREA, RESTROOM_AREA = (2.5, 9.0), (6.0, 35.0)
#: A lift shaft is at most this many times as long as it is wide.
LIFT_ELONGATION = 1.6
#: Rooms whose areas are within this ratio are twins.
TWIN = 1.1
#: Metres between the two restrooms of a pair, which often face each other across a corridor.
RESTROOM_PAIR = 6.0

Stack = Sequence[Space]


class Odds(IntEnum):
    NONE = 0
    POSSIBLE = 1
    LIKELY = 2


class _OfKind(Question):
    """Which rooms are of one kind. An option is a room, with the like rooms above and below it."""

    kind: ClassVar[Kind]

    @abstractmethod
    def _likelihood(self, stack: Stack) -> Odds:
        """Judge whether these rooms are of the kind."""

    def offered(self) -> list[Option]:
        return self._offers

    def option(self, value: str) -> Option | None:
        room = next((room for room in self.rooms if room.key == value), None)
        return self._option(self._stack_of(room)) if room else None

    def at(self, floor: str, point: XY) -> Option | None:
        room = self.room_at(floor, point)
        return self.option(room.key) if room else None

    def edits(self, chosen: Sequence[Option]) -> list[dict[str, Any]]:
        kinds = {
            room: Kind.OTHER
            for option in self.offered()
            for room in option.rooms
            if room.kind == self.kind and room.guessed
        }
        kinds |= {room: self.kind for option in chosen for room in option.rooms}
        return [
            {
                "op": "set_space",
                "floor": room.floor,
                "room": room.room,
                "values": {"kind": kind.value},
            }
            for room, kind in kinds.items()
            if room.guessed or room.kind != kind
        ]

    @cached_property
    def _offers(self) -> list[Option]:
        found = dict.fromkeys(tuple(self._stack_of(room)) for room in self.rooms if room.guessed)
        ranked = sorted(
            ((self._likelihood(s), len(s), s) for s in found), key=lambda r: (-r[0], -r[1])
        )
        offers = [
            replace(self._option(s), likely=odds == Odds.LIKELY)
            for odds, _floors, s in ranked
            if odds
        ]
        return offers[:MOST_OFFERED]

    @cached_property
    def _stacks(self) -> dict[Space, list[Space]]:
        return {room: stack for stack in stacks(self.floors, self.rooms) for room in stack}

    @cached_property
    def _unnumbered(self) -> set[Space]:
        return unnumbered(self.rooms)

    def _stack_of(self, room: Space) -> Stack:
        """A kind that someone stated is never changed along with another room's."""
        alike = [r for r in self._stacks.get(room, ()) if r.guessed or r.kind == self.kind]
        return alike if room in alike else [room]

    def _is_odd(self, stack: Stack) -> bool:
        return 2 * len(self._unnumbered.intersection(stack)) > len(stack)

    def _is_partly_known(self, stack: Stack) -> bool:
        known = [room.kind == self.kind and not is_assumed(room) for room in stack]
        return any(known) and not all(known)

    def _has_twin(self, stack: Stack, within: float) -> bool:
        room = stack[0]
        return any(
            other.floor == room.floor
            and other is not room
            and 1 / TWIN <= other.shape.area / room.shape.area <= TWIN
            and other.shape.dwithin(room.shape, within)
            for other in self._unnumbered
        )

    def _option(self, stack: Stack) -> Option:
        words = {"room": stack[0].room, "floor": stack[0].floor}
        label = _("%(room)s on floor %(floor)s") % words
        if len(stack) > 1:
            words["others"] = listing(room.floor for room in stack[1:])
            label = _("%(room)s on floor %(floor)s, and the same place on floor %(others)s") % words
        places = tuple((room.floor, xy(middle(room.shape))) for room in stack)
        return Option(value=stack[0].key, label=label, places=places, rooms=tuple(stack))

    def _lacks_kind(self) -> bool:
        return all(room.kind != self.kind for room in self.rooms)

    def _has_likely(self) -> bool:
        return any(option.likely for option in self.offered())


class Stairs(_OfKind):
    topic, kind = "stairs", Kind.STAIRS

    @property
    def is_open(self) -> bool:
        is_unlinked = self._lacks_kind() and any(link.assumed for link in self.network.segments)
        return is_unlinked or (len(self.floors) > 1 and self._has_likely())

    def _likelihood(self, stack: Stack) -> Odds:
        if self._is_partly_known(stack) or any(
            r.kind == self.kind and is_assumed(r) for r in stack
        ):
            return Odds.LIKELY
        is_free = all(room.kind in (Kind.OFFICE, Kind.OTHER) for room in stack)
        could_be = is_free and self._is_odd(stack) and fits_stairs(stack[0].shape)
        return Odds.POSSIBLE if could_be else Odds.NONE


class Lifts(_OfKind):
    topic, kind = "lifts", Kind.LIFT

    @property
    def is_open(self) -> bool:
        return len(self.floors) > 1 and (
            self._has_likely() or (self._lacks_kind() and bool(self.offered()))
        )

    def _likelihood(self, stack: Stack) -> Odds:
        if self._is_partly_known(stack):
            return Odds.LIKELY
        shape = stack[0].shape
        width, length = sides(shape.minimum_rotated_rectangle)
        fits = LIFT_AREA[0] <= shape.area <= LIFT_AREA[1] and length <= LIFT_ELONGATION * width
        if not (fits and len(stack) > 1 and all(room.kind == Kind.OTHER for room in stack)):
            return Odds.NONE
        return Odds.LIKELY if self._lacks_kind() and self._has_twin(stack, WALL) else Odds.POSSIBLE


class Restrooms(_OfKind):
    topic, kind = "restrooms", Kind.RESTROOM

    @property
    def is_open(self) -> bool:
        return (self._lacks_kind() and bool(self.rooms)) or self._has_likely()

    def _likelihood(self, stack: Stack) -> Odds:
        if self._is_partly_known(stack):
            return Odds.LIKELY
        shape = stack[0].shape
        is_free = all(room.kind in (Kind.OFFICE, Kind.OTHER) for room in stack)
        if not (
            is_free and self._is_odd(stack) and RESTROOM_AREA[0] <= shape.area <= RESTROOM_AREA[1]
        ):
            return Odds.NONE
        # Cubicles and screens make an outline intricate, and restrooms come in pairs.
        looks_it = not is_plain(shape) and self._has_twin(stack, RESTROOM_PAIR)
        return Odds.LIKELY if looks_it and self._lacks_kind() else Odds.POSSIBLE


class Offices(_OfKind):
    """Of the rooms guessed to be offices, those that have no number or lead to others."""

    topic, kind = "offices", Kind.OFFICE

    @property
    def is_open(self) -> bool:
        return bool(self.offered())

    def _stack_of(self, room: Space) -> Stack:
        return [room]

    def _likelihood(self, stack: Stack) -> Odds:
        (room,) = stack
        if room.kind != Kind.OFFICE or not is_assumed(room):
            return Odds.NONE
        if room in self._unnumbered:
            return Odds.POSSIBLE
        return Odds.LIKELY if room.key in self._walked_through else Odds.NONE

    @cached_property
    def _walked_through(self) -> set[str]:
        numbers = {room.key: room.room for room in self.rooms}
        behind = behind_offices(self.plan, self.network).items()
        return {outer for inner, outer in behind if not same_suite(numbers[inner], numbers[outer])}
