"""Reduce overlap among the plans that do as well on the earlier goals, and bound what is left."""

from dataclasses import replace

import numpy as np

from optimization.arrays import Floats
from optimization.instance import Assignment
from optimization.milp.faces import TOLERANCE, Effort, relax_in_parts
from optimization.model import Model
from optimization.pools.reseating import reseat
from optimization.search.goals import Fitted
from optimization.search.kempe import balance
from optimization.search.pieces import cut_out
from optimization.search.pooling import pooled_ideal
from optimization.search.regions import FREE_SLOTS
from optimization.search.rerouting import reroute
from optimization.search.sweeps import clusters, settle_piece
from optimization.watch import Watch

#: Overlap is proven when it is within this fraction of its bound.
PROOF_GAP = 1e-6
#: Nobody would notice a smaller gap than this.
NEGLIGIBLE_GAP = 1e-3
#: The gaps that are worth solving neighbourhoods for: on their faces, and by branching.
NARROW_GAP = 3e-3
WIDE_GAP = 1e-2
#: Each part's tangent is minimised to within this fraction of the whole overlap.
PRICING_GAP = 2e-4

#: A neighbourhood that saves a smaller fraction of the overlap counts as gaining nothing.
WORTHWHILE_GAIN = 5e-5
IDLE_ROUNDS = 20
#: The part of the usual time that a proof gets where it is unlikely and the gap is narrow.
BRIEFLY = 0.1

# A model's size is its open slots and, for each period, its alternative routes and its segments.
#: Up to this, the exact relaxation takes about a second. Beyond it, branching gets nowhere.
QUICK_SIZE = 3800
#: Up to this, a neighbourhood would be most of the model.
SMALL_SIZE = 600


class OverlapSearch:
    """Holds the best plan and the best bound, which each step tries to bring together."""

    def __init__(self, fitted: Fitted, stage: str, rng: np.random.Generator, watch: Watch) -> None:
        self.fitted, self.stage, self.rng, self.watch = fitted, stage, rng, watch
        self.instance = instance = fitted.inner.instance
        self.plan = fitted.plan
        self.overlap = instance.overlap(self.plan)
        self.bound = 0.0
        extra_rows = len(instance.lengths) + len(instance.walker) - instance.people
        model = fitted.inner.model
        self.size = model.program.freedom + extra_rows * instance.periods if model else np.inf
        #: Segments × 1: the loads of an average period in the pooled relaxation.
        self._ideal_loads: Floats | None = None

    @property
    def proven(self) -> bool:
        return self.overlap <= self._good_enough

    def improve(self) -> None:
        """Take the steps that are quick, and that usually leave next to no gap."""
        steps = [self._plan_turns, self._price]
        # Where periods are alike, the pooled relaxation is just as tight and far quicker.
        periods_alike = self.instance.available.all() and not self.instance.pinned.any()
        steps.insert(1 if periods_alike else 0, self._try_the_face)
        for step in steps:
            if not self._finished():
                step()

    def search_neighbourhoods_and_branch(self) -> None:
        """Take the slow steps, for as long as they show promise."""
        while self.size > SMALL_SIZE:
            before = self.overlap
            with self.watch.within(2 * self.watch.patience):
                self._solve_neighbourhoods(NARROW_GAP, IDLE_ROUNDS, nodes=0)
                if self.fitted.proven:  # Otherwise a wide gap says more about the bound.
                    self._solve_neighbourhoods(WIDE_GAP, IDLE_ROUNDS // 4, nodes=1)
                pressed = self.watch.expired()
            if not pressed:
                break
            # It was stopped before it had run dry, so it goes on if that is worth it.
            if self.gap <= WIDE_GAP or self.overlap > before * (1 - NEGLIGIBLE_GAP):
                return
        if self.size <= QUICK_SIZE:
            briefly = self._proof_unlikely and self.gap < NARROW_GAP
            with self.watch.within(self.watch.patience * (BRIEFLY if briefly else 1)):
                self._branch()
        self._finished()

    def shorten_walks(self) -> None:
        """Among plans of equal overlap, take one with less walking."""
        instance = self.instance
        if not instance.has_route_choice or self.watch.expired():
            return
        self.offer(reroute(instance, self.plan, self.watch))
        if self.proven and self.size <= SMALL_SIZE:
            model = self._model()
            overlap = model.overlap(instance.loads(self.plan), reach=instance.people)
            model.program.hold(overlap, self.overlap)
            with self.watch.within(self.watch.patience):
                self.offer(
                    model.minimise(model.detours(), self.plan, self.watch, Effort(nodes=100))[0]
                )

    def offer(self, plan: Assignment) -> None:
        """Take a valid plan if it is as good in every way."""
        instance, overlap = self.instance, self.instance.overlap(plan)
        as_good = all(
            instance.value(goal, plan) >= instance.value(goal, self.plan) - 2 * TOLERANCE
            for goal in instance.goals
        )
        in_range = ((instance.least <= plan.turns) & (plan.turns <= instance.most)).all()
        if as_good and in_range and overlap <= self.overlap + TOLERANCE:
            self.plan, self.overlap = plan, overlap

    # The steps

    def _try_the_face(self) -> None:
        """Look for a plan that meets the exact model's relaxation."""
        if self.size <= QUICK_SIZE:
            loads = self.instance.loads(self.plan)
            even = np.broadcast_to(loads.mean(axis=1, keepdims=True), loads.shape)
            with self.watch.within(min(self.watch.remaining / 2, 2 * self.watch.patience)):
                self._solve_whole(even, reach=3, nodes=0)

    def _plan_turns(self) -> None:
        """Let the pooled model say how many turns each should have, and get as near as can be."""
        with self.watch.within(self.watch.remaining / 3):
            ideal = pooled_ideal(self.fitted.outer, self.plan, self.watch)
        self.bound, self._ideal_loads = max(self.bound, ideal.bound), ideal.loads
        plan = self.plan
        differs = (ideal.turns != plan.turns).any() or self.instance.routes_matter
        if differs and self.fitted.inner.model and not self._finished():
            model = self._model()
            departure = model.departure_from(ideal.turns, ideal.routes)
            with self.watch.within(self.watch.remaining / 2):
                plan, _ = model.minimise(departure, plan, self.watch, Effort(nodes=0))
        self._polish(plan)

    def _price(self) -> None:
        """Bound the overlap by its tangent at the present loads, one independent part at a time."""
        instance, outer = self.instance, self.fitted.outer
        if self.gap <= NEGLIGIBLE_GAP or not outer.model or instance.in_pool.any():
            return
        model = outer.model.copy()
        tangent = model.priced_overlap(instance.loads(self.plan))
        with self.watch.within(self.watch.remaining / 2):
            if not len(instance.patterns):
                self.bound = max(
                    self.bound, relax_in_parts(model.program, tangent, self.watch).bound
                )
                return
            # People who are half in each pattern make the linear relaxation far too low.
            plan, outcome = model.minimise(
                tangent, self.plan, self.watch, Effort(20, gap=self.overlap * PRICING_GAP)
            )
        self.bound = max(self.bound, outcome.bound)
        if outer is self.fitted.inner:
            self._polish(plan)

    def _solve_neighbourhoods(self, gap: float, rounds: int, nodes: int) -> None:
        at_first, idle = self.overlap, 0
        while idle < rounds and self.gap > gap and not self._finished():
            before = self.overlap
            self.offer(self._solve_neighbourhood(Effort(nodes)))
            idle = 0 if before - self.overlap > before * WORTHWHILE_GAIN else idle + 1
        if self.overlap < at_first:
            self._polish(self.plan)

    def _solve_neighbourhood(self, effort: Effort) -> Assignment:
        instance, plan, rng, watch = self.instance, self.plan, self.rng, self.watch
        if self.fitted.inner.model:
            near = self.fitted.inner.around(plan, int(rng.integers(instance.people)), rng)
            return near.minimise(near.overlap(instance.loads(plan)), plan, watch, effort)[0]
        piece = cut_out(instance, plan, next(clusters(instance, rng, FREE_SLOTS)), rng)
        own = settle_piece(model := Model(piece.instance), piece.plan, watch)
        overlap = model.overlap(piece.instance.loads(piece.plan))
        return piece.put_back(
            model.minimise(overlap, own, watch, replace(effort, most_rows=0))[0], plan
        )

    def _branch(self) -> None:
        """Solve the whole model, with ever more of the overlap exact until its optimum is."""
        reach = 2
        while reach <= 4 * self.instance.people and not self._finished():
            if not self._solve_whole(self.instance.loads(self.plan), reach, nodes=None):
                break
            reach *= 2

    # What the steps share

    @property
    def _good_enough(self) -> float:
        return self.bound * (1 + PROOF_GAP) + TOLERANCE

    @property
    def _proof_unlikely(self) -> bool:
        """Whole days seldom split evenly, and it would take long to prove that they cannot."""
        return len(self.instance.days) < self.instance.periods and self.size > SMALL_SIZE

    @property
    def gap(self) -> float:
        return 1 - self.bound / self.overlap if self.overlap else 0.0

    def _model(self) -> Model:
        """Give a copy of the exact model, which any region of a finite `size` has."""
        assert self.fitted.inner.model
        return self.fitted.inner.model.copy()

    def _finished(self) -> bool:
        self.watch.report(self.stage, self.overlap, min(self.bound, self.overlap))
        return self.watch.expired() or self.proven

    def _polish(self, plan: Assignment) -> None:
        """Change desks, change routes and exchange chains by turns, for as long as it pays."""
        instance, overlap, pools = self.instance, np.inf, self.instance.in_pool.any()
        self.offer(plan)
        while not self._finished():
            if pools:
                plan = self._reseat(plan)
            if instance.has_route_choice:
                plan = reroute(instance, plan, self.watch)
            target = self._good_enough * (1 + NEGLIGIBLE_GAP / 2 * self._proof_unlikely)
            plan = balance(instance, plan, self.rng, self.watch, target=target)
            self.offer(plan)
            before, overlap = overlap, instance.overlap(plan)
            if overlap <= target:
                break
            if not (pools or instance.has_route_choice) or overlap >= before * (1 - NEGLIGIBLE_GAP):
                break

    def _reseat(self, plan: Assignment) -> Assignment:
        """The first time, loads are expected to go where the pooled relaxation has them."""
        loads = self.instance.loads(plan)
        if self._ideal_loads is not None:
            heads = plan.present.sum(axis=0)
            loads, self._ideal_loads = self._ideal_loads * heads / max(1, heads.mean()), None
        self.offer(plan := reseat(self.instance, plan, self.watch, loads))
        return plan

    def _solve_whole(self, loads: Floats, reach: int, nodes: int | None) -> bool:
        """Say whether the model was solved, even if it was too low at its solution."""
        model = self._model()
        gap = max(TOLERANCE, self.overlap * PROOF_GAP / 10)
        overlap = model.overlap(loads, reach)
        plan, outcome = model.minimise(overlap, self.plan, self.watch, Effort(nodes, gap))
        self.offer(plan)
        if self.fitted.outer is self.fitted.inner:
            self.bound = max(self.bound, outcome.bound)
        return outcome.proven
