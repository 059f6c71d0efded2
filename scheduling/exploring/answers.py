"""A study's answers while someone waits: found in a moment, remembered, or left by a job."""

import json
from collections.abc import Callable, Mapping
from functools import cached_property
from hashlib import sha256
from typing import Any, TypeVar, cast

from django.core.cache import cache

from optimization import Frontier, Point, Rotation, SeparationCurve, problem_to_json
from optimization.frontiers.points import frontier_from_json
from optimization.separation.curve import curve_from_json
from scheduling.exploring.study import Study

Answer = TypeVar("Answer")

#: Seconds for the frontier of a floor, which has to follow a slider.
MOMENT = 0.8
#: Seconds for anything that is asked less often.
PAUSE = 4.0
#: Long enough to click through an answer. One that was cut short then gets another try.
REMEMBERED_SECONDS = 300


def fingerprints(study: Study) -> dict[str, str]:
    """Digests of all that the curve depends on, and of all that the other answers do."""
    policy, offices = study.policy, list(study.posed.offices)
    inputs = {
        "curve": [
            str(study.building.revision),
            policy.measure,
            policy.no_shared_walls,
            policy.cautious_doors,
            offices,
        ],
        "problem": problem_to_json(study.posed.problem),
    }
    return {name: sha256(json.dumps(each).encode()).hexdigest() for name, each in inputs.items()}


class Answers:
    """`finished` is the result of an exploring job. What in it is out of date is passed over."""

    def __init__(self, study: Study, finished: Mapping[str, Any] | None = None) -> None:
        self.study, self._finished = study, finished or {}
        self._fingerprints = fingerprints(study)

    @cached_property
    def curve(self) -> SeparationCurve:
        if self._still_holds("curve"):
            return curve_from_json(self._finished["separations"])
        return self._remembered("curve", "steps", lambda: self.study.curve(time_limit=PAUSE))

    @cached_property
    def frontier(self) -> Frontier:
        if self._still_holds("problem"):
            return frontier_from_json(self._finished["frontier"])
        seconds = PAUSE if self.study.floor is None else MOMENT
        return self._remembered(
            "problem", "points", lambda: self.study.frontier(time_limit=seconds)
        )

    def alternatives(self, point: Point) -> tuple[Point, ...]:
        name = sha256(repr(point.people).encode()).hexdigest()
        return self._remembered(
            "problem", name, lambda: self.study.alternatives(point, time_limit=PAUSE)
        )

    def rotation(self) -> Rotation:
        return self._remembered("problem", "turns", lambda: self.study.rotation(time_limit=PAUSE))

    def _still_holds(self, inputs: str) -> bool:
        return bool(
            self._finished.get("fingerprints", {}).get(inputs) == self._fingerprints[inputs]
        )

    def _remembered(self, inputs: str, name: str, find: Callable[[], Answer]) -> Answer:
        key = f"explore:{self._fingerprints[inputs]}:{name}"
        return cast(Answer, cache.get_or_set(key, find, REMEMBERED_SECONDS))
