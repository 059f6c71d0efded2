"""What the checker answers."""

from dataclasses import dataclass, field

from optimization.plan import Rule


@dataclass(frozen=True)
class Violation:
    """One rule that a plan breaks.

    Attributes:
        rule: Its kind.
        text: A sentence. It leaves the period out, so that a page can give it as a date.
        period: None for a rule about the whole plan.
        people: The ids of the people concerned.
        offices: Where they sit.
    """

    rule: Rule
    text: str
    period: int | None = None
    people: tuple[str, ...] = ()
    offices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Score:
    """A plan's value on every goal, whether or not the problem pursues it.

    Attributes:
        served: The priorities of those who have a period.
        share: Each priority × (1/(h+1) + ... + 1/(h+n)), for n periods after h had before.
        benefit: Each priority × the number of periods.
        overlap: Metres of shared route, summed over each cohort's pairs.
        kept: How many slots of the previous plan are kept.
        period_overlaps: The overlap of each period.
        wishes: The priorities of preferred slots, less those of avoided ones.
        journeys: The number of (person, day) pairs with a slot.
        kept_seats: How many slots of people in pools are at their previous seat.
    """

    served: float
    share: float
    benefit: float
    overlap: float
    kept: int
    period_overlaps: tuple[float, ...]
    wishes: float = 0.0
    # Not compared, so that a score made from the first six values equals that of its plan.
    journeys: int = field(default=0, compare=False)
    kept_seats: int = 0


@dataclass(frozen=True)
class Verdict:
    """The result of `check`: every `Violation`, and the plan's `Score` even if it has some."""

    violations: tuple[Violation, ...]
    score: Score

    @property
    def valid(self) -> bool:
        """Whether the plan keeps every hard rule."""
        return not self.violations
