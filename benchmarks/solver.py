"""How fast and how well are cohorts planned, beside a plain integer program and a simple rota?"""

import argparse
import json
import resource
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import partial
from math import isclose
from multiprocessing import get_context

from benchmarks import towers
from benchmarks.baselines import balanced_rota, plain_program
from benchmarks.shared import PROBLEMS, present
from optimization import Plan, Problem, Score, check, read_problem, solve
from optimization.milp.process import shut_down

#: For each kind of problem: the seconds that the solver gets, and what it should do in them.
TARGETS = {
    "276-equal": [(60, "proven in 1 s")],
    "276-tight": [(60, "proven, 3 times faster than B")],
    "276-teams": [(60, "proven, 3 times faster than B")],
    "276-routes": [(10, "within 1% in 10 s")],
    "276-dense": [(60, "")],
    "2000-equal": [(5, "within 0.01% in 5 s")],
    "2000-tight": [(5, "valid in 5 s"), (45, "within 0.5% in 45 s, under 1 GB")],
    "2000-routes": [(120, "within 1% in 2 min")],
    "10000-tight": [(300, "within 1% in 5 min, under 3 GB")],
}
FLOORS_AND_OFFICES = {"276": (6, 46), "2000": (20, 100), "10000": (50, 200)}


@dataclass(frozen=True)
class Case:
    name: str
    kind: str
    make: Callable[[], Problem]


@dataclass(frozen=True)
class Run:
    plan: Plan
    #: None unless the plan is valid.
    score: Score | None
    megabytes: float


def generate(kind: str) -> Problem:
    size, variant = kind.split("-")
    tower = partial(towers.tower, *FLOORS_AND_OFFICES[size])
    match variant:
        case "equal":
            return towers.equal(tower())
        case "routes":
            return towers.equal(tower(detour=15 if size == "276" else 60))
        case "dense":
            return towers.capped(tower(separation=6.5), 25)
        case "teams":
            return towers.with_teams(towers.tight(tower()), 23)
    return towers.tight(tower())


def cases() -> Iterator[Case]:
    present(PROBLEMS, "the towers with independent answers")
    for kind in TARGETS:
        if (path := PROBLEMS / f"tower-{kind}.json").exists():
            yield Case(path.stem, kind, partial(read_problem, path))
        yield Case(f"generated-{kind}", kind, partial(generate, kind))


def measure(problem: Problem, method: Callable[[Problem], Plan]) -> Run:
    """Run in a fresh process, so that the peak memory is this run's own."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_measure_here, problem, method).result()


def _measure_here(problem: Problem, method: Callable[[Problem], Plan]) -> Run:
    solve(towers.tight(towers.tower(1, 6)))  # Leave start-up out of the time.
    plan = method(problem)
    shut_down()
    peaks = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = sum(usage.ru_maxrss for usage in peaks) / 1024
    verdict = check(problem, plan.periods, plan.routes, plan.seats)
    return Run(plan, verdict.score if verdict.valid else None, megabytes)


def row(case: Case, method: str, run: Run, note: str = "") -> None:
    plan, score = run.plan, run.score
    cells = [case.name, method, f"{plan.seconds:.2f}"]
    if score is None:
        cells += ["not valid" if plan.found else plan.status, "", "", "", ""]
    else:
        gap = f"{score.overlap / plan.overlap_bound - 1:.4%}" if plan.overlap_bound else ""
        cells += [
            plan.status,
            f"{score.served:g}",
            f"{score.share:.4f}",
            f"{score.overlap:,.2f}",
            gap,
        ]
    print("|", " | ".join([*cells, f"{run.megabytes:.0f}", note]), "|", flush=True)


def against_expected(case: Case, run: Run) -> list[str]:
    """Compare with the answers that come with the problem files."""
    path = PROBLEMS / "expected.json"
    expected = json.loads(path.read_text()).get(case.name, {}) if path.exists() else {}
    if run.score is None:
        return []
    notes = [
        f"{goal} {'as' if isclose(getattr(run.score, goal), value, abs_tol=1e-3) else 'NOT as'}"
        " expected"
        for goal, value in expected.items()
        if goal in ("served", "share", "overlap")
    ]
    if least := expected.get("overlap_at_least"):
        notes.append(f"{run.score.overlap / least - 1:.4%} above the expected bound")
    return notes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", default=["*"], help="such as 'tower-276-*' or '*-tight'")
    parser.add_argument(
        "--baseline-limit", type=float, default=25, help="seconds for B; 0 leaves it out"
    )
    options = parser.parse_args()

    print("| Problem | Method | Seconds | Status | Served | Share | Overlap | Gap | MB | Notes |")
    print("|---|---|--:|---|--:|--:|--:|--:|--:|---|")
    for case in cases():
        if not any(fnmatch(case.name, pattern) for pattern in options.only):
            continue
        problem = case.make()
        for seconds, target in TARGETS[case.kind]:
            ours = measure(problem, partial(solve, time_limit=seconds))
            notes = [f"target: {target}"] * bool(target) + against_expected(case, ours)
            if (ours.plan.overlap or 0) < (
                shortest := ours.plan.overlap_on_shortest_routes or 0
            ) - 1:
                notes.append(f"{1 - (ours.plan.overlap or 0) / shortest:.1%} below shortest routes")
            row(case, f"Wideberth, {seconds} s", ours, "; ".join(notes))
        # At 10,000 people B has millions of columns, and would only fill the memory.
        if options.baseline_limit and len(problem.people) < 10_000:
            run = measure(problem, partial(plain_program, time_limit=options.baseline_limit))
            ratio = f"{run.plan.seconds / ours.plan.seconds:.1f} times as long"
            row(
                case,
                "B, plain program",
                run,
                ratio if run.plan.status == "optimal" else "cut short",
            )
        row(case, "C, balanced rota", measure(problem, balanced_rota))


if __name__ == "__main__":
    main()
