"""What the solver answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    """What a solve has found and proven."""

    #: Every goal is proven, to one part in a million.
    OPTIMAL = "optimal"
    #: The plan keeps every rule, but a better one may exist.
    FEASIBLE = "feasible"
    #: It is proven that no plan keeps every rule.
    INFEASIBLE = "infeasible"
    #: Time ran out, or the solve was cancelled, with no plan and no proof that there is none.
    TIMEOUT = "timeout"


class Rule(StrEnum):
    """The kind of rule behind a reason or a violation."""

    SEPARATION = "separation"
    CAPACITY = "capacity"
    LIMIT = "limit"
    SEGMENT_LIMIT = "segment_limit"
    MINIMUM = "minimum"
    WANTED = "wanted"
    ABSENCE = "absence"
    PIN = "pin"
    TEAM = "team"
    #: No hard rule, but the way in which the building is shared out.
    ACCESS = "access"
    #: The plan does not belong to the problem: an unknown person or route, say.
    MALFORMED = "malformed"
    #: Someone does not keep to one pattern, to their own or to their team's.
    PATTERN = "pattern"
    #: Someone has no desk of their pool, or a pool has too few.
    POOL = "pool"
    #: Someone in a pool changes desks within a day.
    DESK = "desk"


@dataclass(frozen=True)
class Reason:
    """Why something does not fit and what would help, each as a sentence.

    Attributes:
        text: What is in the way.
        mend: What would end this conflict. The problem may have others.
        people: The ids of the people concerned.
        offices: The offices concerned.
        rule: The kind of rule that is most to blame.
    """

    text: str
    mend: str
    people: tuple[str, ...]
    offices: tuple[str, ...]
    rule: Rule

    def __str__(self) -> str:
        return f"{self.text} {self.mend}".strip()


@dataclass(frozen=True)
class Progress:
    """What a solve is doing.

    Attributes:
        stage: In words.
        best: The incumbent's value on the goal in hand, if there is one.
        bound: A proven bound on that goal, if there is one.
    """

    stage: str
    best: float | None = None
    bound: float | None = None


@dataclass(frozen=True)
class Plan:
    """The result of `solve`. Where no plan was `found`, only status, seconds and reasons are set.

    Attributes:
        status: What is proven.
        periods: The ids of each period's cohort.
        routes: Each person's route, as an index into `Problem.routes_at` wherever they sit.
        overlap: Metres of shared route, summed over each cohort's pairs.
        overlap_bound: No plan that does as well on the earlier goals has less overlap.
        seconds: The time taken.
        reasons: Why there is no plan.
        overlap_on_shortest_routes: That of the best plan found with everyone on their first
            route, if there was one.
        seats: For each period, the office of everyone in its cohort.
        patterns: The pattern that each person keeps to, if the problem has patterns.
        wishes: The priorities of preferred slots, less those of avoided ones.
        journeys: The number of (person, day) pairs with a slot.
        journeys_bound: No plan that does as well on the earlier goals takes fewer journeys.
            It needs `Problem.days`, and is given even where `fewest_journeys` is off.
        unproven: The name of the first goal that is not proven, such as "share" or "overlap".
        gap: How far from its bound that goal is, as a fraction. It is 0 for an optimal plan.
        cut_short: Whether the time limit or cancelling ended the search. If not, the search had
            stopped gaining, and more time is unlikely to help.
    """

    status: Status
    periods: tuple[tuple[str, ...], ...] = ()
    routes: Mapping[str, int] = field(default_factory=dict)
    overlap: float | None = None
    overlap_bound: float | None = None
    seconds: float = 0.0
    reasons: tuple[Reason, ...] = ()
    overlap_on_shortest_routes: float | None = None
    seats: tuple[Mapping[str, str], ...] = ()
    patterns: Mapping[str, str] = field(default_factory=dict)
    wishes: float | None = None
    journeys: int | None = None
    journeys_bound: int | None = None
    unproven: str = ""
    gap: float | None = None
    cut_short: bool = False

    @property
    def found(self) -> bool:
        """Whether there is a plan, optimal or not."""
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)


def plan_to_json(plan: Plan) -> dict[str, Any]:
    """Give a plan as the document that `wideberth solve` writes, with its reasons as sentences."""
    return {
        "status": plan.status.value,
        "periods": [list(cohort) for cohort in plan.periods],
        "routes": dict(plan.routes),
        "seats": [dict(seats) for seats in plan.seats],
        "patterns": dict(plan.patterns),
        "wishes": _rounded(plan.wishes),
        "journeys": plan.journeys,
        "journeys_bound": plan.journeys_bound,
        "overlap": _rounded(plan.overlap),
        "overlap_bound": _rounded(plan.overlap_bound),
        "overlap_on_shortest_routes": _rounded(plan.overlap_on_shortest_routes),
        "unproven": plan.unproven or None,
        "gap": _rounded(plan.gap),
        "cut_short": plan.cut_short,
        "seconds": _rounded(plan.seconds),
        "reasons": [str(reason) for reason in plan.reasons],
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 6)
