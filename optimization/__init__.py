"""Problem in, plan out. Nothing here knows about Django or about floor plans.

Importing this is cheap. Whatever needs OR-Tools, SciPy or pandas loads when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import renames
from optimization.checker import check
from optimization.frontiers.points import Frontier, Point, frontier_to_json, point_to_json
from optimization.plan import Plan, Progress, Reason, Rule, Status, plan_to_json
from optimization.problem import Access, Limit, Person, Problem, ProblemError, ProblemWarning, Team
from optimization.problem_file import problem_from_json, problem_to_json, read_problem
from optimization.reasons.shortfalls import shortfalls
from optimization.validation import validate
from optimization.verdict import Score, Verdict, Violation

renames.install()

if TYPE_CHECKING:
    from optimization.frontiers.sweep import alternatives, frontier
    from optimization.rotation import Rotation, fewest_periods
    from optimization.separation.curve import (
        SeparationCurve,
        curve_to_json,
        separation_curve,
        sufficient_separation,
    )
    from optimization.solver import solve

_LOADED_ON_USE = {
    "alternatives": "frontiers.sweep",
    "frontier": "frontiers.sweep",
    "SeparationCurve": "separation.curve",
    "curve_to_json": "separation.curve",
    "separation_curve": "separation.curve",
    "sufficient_separation": "separation.curve",
    "Rotation": "rotation",
    "fewest_periods": "rotation",
    "solve": "solver",
}

__all__ = [
    "Access",
    "Frontier",
    "Limit",
    "Person",
    "Plan",
    "Point",
    "Problem",
    "ProblemError",
    "ProblemWarning",
    "Progress",
    "Reason",
    "Rotation",
    "Rule",
    "Score",
    "SeparationCurve",
    "Status",
    "Team",
    "Verdict",
    "Violation",
    "alternatives",
    "check",
    "curve_to_json",
    "fewest_periods",
    "frontier",
    "frontier_to_json",
    "plan_to_json",
    "point_to_json",
    "problem_from_json",
    "problem_to_json",
    "read_problem",
    "separation_curve",
    "shortfalls",
    "solve",
    "sufficient_separation",
    "validate",
]


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LOADED_ON_USE[name]}"), name)
