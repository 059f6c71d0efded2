"""What the solvers are asked. Periods count from 0 and lengths are metres."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from translation import gettext as _
from translation import gettext_noop

#: Alternative sets of segment ids, shortest first.
Routes = tuple[frozenset[str], ...]

TOO_CLOSE = gettext_noop("too close to each other")


class ProblemError(ValueError):
    """The problem is malformed. The message says where."""


class ProblemWarning(UserWarning):
    """A problem file has a field that is not read. The message names the nearest that is."""


class Access(StrEnum):
    """How the building is shared out, which decides the first of the lexicographic goals."""

    #: A turn for as many people as possible, then further turns with diminishing worth.
    FAIR = "fair"
    #: The same number of turns for everyone, as high as fits.
    EQUAL = "equal"
    #: As many turns as possible, weighted by priority.
    MOST = "most"


@dataclass(frozen=True, kw_only=True)
class Person:
    """Someone to plan for. They have either an `office` or a `pool`.

    Attributes:
        id: Unique in the problem.
        office: Their own office or desk.
        name: What messages call them, where that is not their id.
        priority: Their weight in the goals.
        minimum: The fewest periods that they must be given.
        wanted: The most periods that they are given. None means every period.
        unavailable: Periods in which they must be out.
        pinned: Periods in which they must be in.
        routes: Their alternatives, of which one is chosen for the whole plan. With none, they
            have those of the office in which they sit.
        pool: A key of `Problem.pools`. The plan gives them one of its offices for each day.
        prefers: Periods that add their priority to the goal `wishes`.
        avoids: Periods that take their priority from it.
        had: Periods that they had before. Each lowers the `share` of their turns in this plan.
        pattern: A key of `Problem.patterns`. Empty lets the plan choose.
    """

    id: str
    office: str = ""
    name: str = ""
    priority: float = 1
    minimum: int = 0
    wanted: int | None = None
    unavailable: frozenset[int] = frozenset()
    pinned: frozenset[int] = frozenset()
    routes: Routes = ()
    pool: str = ""
    prefers: frozenset[int] = frozenset()
    avoids: frozenset[int] = frozenset()
    had: float = 0
    pattern: str = ""

    @property
    def label(self) -> str:
        """What messages call them."""
        return self.name or self.id


@dataclass(frozen=True, kw_only=True)
class Limit:
    """A head count that holds in every period.

    Attributes:
        name: What messages call it, such as "floor 2".
        people: The ids of those who count, wherever they sit.
        most: The most who may count at once.
        offices: Whoever sits in one of these counts too.
    """

    name: str
    people: frozenset[str] = frozenset()
    most: int
    offices: frozenset[str] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Team:
    """People who must meet, and who are seated near each other where they share desks.

    Attributes:
        name: What messages call it.
        people: Its members' ids.
        together: The fewest periods in which it meets. Unless that is 0, all its members keep
            to the same pattern.
        periods: The periods in which a meeting counts. Empty means any.
        at_least: How many members make a meeting. None means all of them.
        pattern: The pattern that all its members keep to. Empty lets the plan choose.
    """

    name: str
    people: frozenset[str]
    together: int = 1
    periods: frozenset[int] = frozenset()
    at_least: int | None = None
    pattern: str = ""

    @property
    def quorum(self) -> int:
        """How many members make a meeting."""
        return len(self.people) if self.at_least is None else self.at_least


@dataclass(frozen=True, kw_only=True)
class Problem:
    """People, the places where they may sit, and the rules. To the solver a desk is an office.

    Attributes:
        periods: How many periods the plan has.
        people: Everyone to plan for.
        access: How the building is shared out.
        segments: The length of each segment.
        conflicts: Pairs of offices that may not be occupied in the same period.
        office_capacity: How many people each office holds, where that is not one.
        limits: Head counts on groups of people or of offices.
        segment_limits: The most people whose routes use a segment in one period.
        teams: Who must meet.
        previous: Each person's periods in an earlier plan, to keep as far as possible.
        conflict_words: For messages: completes "offices 1 and 2 are ...".
        segment_names: For messages: what to call a limited segment, such as "stair B".
        period_names: For messages: what to call each period, such as "Mon 08:00-12:00".
        days: The periods of each day. A period that is in none is a day by itself.
        fewest_journeys: Whether `days` turns the goal `journeys` on. If not, journeys are only
            counted and bounded, and people in pools still keep one desk for a day.
        patterns: Named sets of periods. If there are any, each person keeps to one.
        pools: Named sets of offices that people share. They may overlap.
        office_routes: The routes of whoever sits in an office and has none of their own.
        pool_routes: By pool and office, routes that replace `office_routes` for the people of
            that pool, such as step-free ones.
        previous_seats: The `seats` of an earlier plan. People in pools keep them as far as
            the goals before overlap allow.
        office_positions: Coordinates in metres, for seating teams together. Where some are
            missing, offices are as near as their routes are alike.
        desk_rooms: For messages: the room of each office that is a desk.
        desk_conflict_words: For messages: `conflict_words` for two desks of one room.
    """

    periods: int
    people: tuple[Person, ...]
    access: Access = Access.FAIR
    segments: Mapping[str, float] = field(default_factory=dict)
    conflicts: tuple[tuple[str, str], ...] = ()
    office_capacity: Mapping[str, int] = field(default_factory=dict)
    limits: tuple[Limit, ...] = ()
    segment_limits: Mapping[str, int] = field(default_factory=dict)
    teams: tuple[Team, ...] = ()
    previous: Mapping[str, frozenset[int]] = field(default_factory=dict)
    conflict_words: str = TOO_CLOSE
    segment_names: Mapping[str, str] = field(default_factory=dict)
    period_names: tuple[str, ...] = ()
    days: tuple[frozenset[int], ...] = ()
    fewest_journeys: bool = True
    patterns: Mapping[str, frozenset[int]] = field(default_factory=dict)
    pools: Mapping[str, frozenset[str]] = field(default_factory=dict)
    office_routes: Mapping[str, Routes] = field(default_factory=dict)
    pool_routes: Mapping[str, Mapping[str, Routes]] = field(default_factory=dict)
    previous_seats: tuple[Mapping[str, str], ...] = ()
    office_positions: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    desk_rooms: Mapping[str, str] = field(default_factory=dict)
    desk_conflict_words: str = TOO_CLOSE

    def without_calendar(self) -> "Problem":
        """Give the problem of one period that has just the rules on space.

        Minimums, absences, pins, wishes, days, patterns, teams and the previous plan all go.
        """
        people = tuple(
            Person(
                id=p.id,
                office=p.office,
                name=p.name,
                priority=p.priority,
                routes=p.routes,
                pool=p.pool,
            )
            for p in self.people
        )
        return replace(
            self,
            periods=1,
            people=people,
            teams=(),
            previous={},
            period_names=(),
            days=(),
            patterns={},
            previous_seats=(),
        )

    def too_close(self, *offices: str) -> str:
        """Give what messages say of offices in conflict, after "are"."""
        rooms = {self.desk_rooms.get(office) for office in offices}
        in_one_room = len(rooms) == 1 and None not in rooms
        words = self.desk_conflict_words if in_one_room else self.conflict_words
        return _(TOO_CLOSE) if words == TOO_CLOSE else words

    def period_name(self, period: int) -> str:
        """Give what messages call a period."""
        if self.period_names:
            return self.period_names[period]
        return _("period %(number)d") % {"number": period}

    def segment_name(self, segment: str) -> str:
        """Give what messages call a segment."""
        return self.segment_names.get(segment) or _("segment %(name)s") % {"name": segment}

    def routes_at(self, person: Person, office: str) -> Routes:
        """Give the alternatives that a person has when they sit in an office."""
        if office in (own := self.pool_routes.get(person.pool, {})):
            return own[office]
        return person.routes or self.office_routes.get(office, ())
