"""The lexicographic goals that come before overlap, as data in one ordered list.

Each says when it applies, what a plan scores on it, and how to write it in the model. No stage of
the search knows one goal from another.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from optimization.arrays import Floats
from optimization.problem import Access, Problem
from translation import gettext_noop

if TYPE_CHECKING:
    from optimization.instance import Assignment, Instance
    from optimization.milp.linear import Linear
    from optimization.model import Model

#: Gives a people × periods array.
Worth = Callable[["Instance"], Floats]


@dataclass(frozen=True)
class Goal(ABC):
    """Something to maximise, which is a sum over people."""

    #: The field of `Score` that holds its value.
    name: str
    #: What progress calls the pursuit of it.
    stage: str
    applies: Callable[[Problem], bool]

    #: What a user's figure is multiplied by so that more is better.
    sign = 1
    #: Whether reseating people, with everyone's periods as they are, can change it.
    depends_on_seats = False
    #: Whether its value is always a whole number.
    counts = False

    @abstractmethod
    def scores(self, instance: "Instance", plan: "Assignment") -> Floats:
        """Give what each person adds."""

    @abstractmethod
    def expression(self, model: "Model") -> "Linear":
        """Give the goal in a model's variables. In a pooled model it may be too high."""

    def margins(self, instance: "Instance") -> tuple[Floats, Floats] | None:
        """Give the worth of each further turn and of each slot, if the goal is just their sum."""
        return None

    def ceiling(self, instance: "Instance") -> float:
        """Give its value if nobody were in anybody's way, or infinity if that is not known."""
        if (margins := self.margins(instance)) is None:
            return np.inf
        turns, slots = margins
        best_first = -np.sort(-(slots * instance.available).clip(0), axis=1)
        possible = np.arange(instance.periods) < instance.most[:, None]
        return float(((turns + best_first) * possible).sum())


@dataclass(frozen=True)
class TurnGoal(Goal):
    """A goal that depends only on how many turns each person has."""

    #: What a person's first, second, ... turn adds. It never rises.
    worth: Worth

    def scores(self, instance: "Instance", plan: "Assignment") -> Floats:
        taken = np.arange(instance.periods) < plan.turns[:, None]
        return (self.worth(instance) * taken).sum(axis=1)

    def expression(self, model: "Model") -> "Linear":
        return model.worth_of_turns(self.worth(model.instance)).total()

    def margins(self, instance: "Instance") -> tuple[Floats, Floats]:
        return self.worth(instance), np.zeros(instance.available.shape)


@dataclass(frozen=True)
class SlotGoal(Goal):
    """A goal to which each slot adds something of its own."""

    worth: Worth

    def scores(self, instance: "Instance", plan: "Assignment") -> Floats:
        return (self.worth(instance) * plan.present).sum(axis=1)

    def expression(self, model: "Model") -> "Linear":
        return model.worth_of_slots(self.worth(model.instance))

    def margins(self, instance: "Instance") -> tuple[Floats, Floats]:
        return np.zeros(instance.available.shape), self.worth(instance)


class FewestJourneys(Goal):
    sign = -1
    counts = True

    def scores(self, instance: "Instance", plan: "Assignment") -> Floats:
        return -instance.days_in(plan.present).sum(axis=1).astype(float)

    def expression(self, model: "Model") -> "Linear":
        return -model.journeys()


class KeptSeats(Goal):
    depends_on_seats = True
    counts = True

    def scores(self, instance: "Instance", plan: "Assignment") -> Floats:
        seated = plan.place >= 0
        kept = instance.offices_in(plan) == instance.pools.previous
        return (seated & kept).sum(axis=1).astype(float)

    def expression(self, model: "Model") -> "Linear":
        return model.kept_seats()


def _each_turn(instance: "Instance") -> Floats:
    return instance.priority[:, None] * np.ones(instance.periods)


def _first_turn(instance: "Instance") -> Floats:
    return _each_turn(instance) * (np.arange(instance.periods) == 0)


def _harmonic(instance: "Instance") -> Floats:
    return _each_turn(instance) / (instance.had[:, None] + np.arange(1, instance.periods + 1))


SERVED = TurnGoal(
    "served",
    gettext_noop("Giving as many people as possible a turn"),
    lambda problem: problem.access == Access.FAIR,
    _first_turn,
)
BENEFIT = TurnGoal(
    "benefit",
    gettext_noop("Fitting in as many turns as possible"),
    lambda problem: problem.access == Access.MOST,
    _each_turn,
)
KEPT = SlotGoal(
    "kept",
    gettext_noop("Keeping the previous plan"),
    lambda problem: any(problem.previous.get(person.id) for person in problem.people),
    lambda instance: instance.previous.astype(float),
)
SHARE = TurnGoal(
    "share",
    gettext_noop("Sharing out further turns"),
    lambda problem: problem.access == Access.FAIR,
    _harmonic,
)
WISHES = SlotGoal(
    "wishes",
    gettext_noop("Meeting wishes"),
    lambda problem: any(person.prefers != person.avoids for person in problem.people),
    lambda instance: instance.priority[:, None] * instance.liking,
)
JOURNEYS = FewestJourneys(
    "journeys",
    gettext_noop("Saving journeys"),
    lambda problem: problem.fewest_journeys and bool(problem.days),
)
KEPT_SEATS = KeptSeats(
    "kept_seats",
    gettext_noop("Keeping people at their desks"),
    lambda problem: any(problem.previous_seats) and any(p.pool for p in problem.people),
)

#: In strict order. Under equal access, the level of turns is settled before them all.
GOALS: tuple[Goal, ...] = (SERVED, BENEFIT, KEPT, SHARE, WISHES, JOURNEYS, KEPT_SEATS)
