"""How fast is a whole frontier proven, beside the paper's pairwise model?"""

import argparse
import json
from math import isclose
from statistics import median

from benchmarks import towers
from benchmarks.frontier.pairwise import SOLVERS, least_overlap
from benchmarks.shared import PROBLEMS, present
from optimization import Frontier, Problem, frontier, read_problem

ELLISON = ("ellison-4-40.36ft", "ellison-4-20.12ft", "ellison-4-9ft")
REPEATS = 3
#: The numbers of offices on which the solvers compete to be the baseline.
TRIAL = (3, 5, 7)


def timed(problem: Problem) -> tuple[Frontier, float]:
    runs = [frontier(problem) for _ in range(REPEATS)]
    return runs[0], median(run.seconds for run in runs)


def require_same(name: str, found: list[float], other: list[float | None]) -> None:
    if len(found) != len(other) or not all(
        b is None or isclose(a, b, rel_tol=1e-5, abs_tol=1e-3)
        for a, b in zip(found, other, strict=True)
    ):
        raise SystemExit(f"The frontier of {name} is {found}, but should be {other}.")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")


def fastest_solver(name: str, problem: Problem, cap: float) -> str:
    least_overlap(problem, 1, "HiGHS", 30)  # Loads OR-Tools.
    header(f"Baseline A on {name}", *(f"{offices} offices" for offices in TRIAL))
    totals = {}
    for solver in SOLVERS:
        attempts = [least_overlap(problem, offices, solver, cap) for offices in TRIAL]
        totals[solver] = sum(attempt.seconds for attempt in attempts)
        row(solver, *("capped" if a.overlap is None else f"{a.seconds:.2f} s" for a in attempts))
    return min(totals, key=totals.__getitem__)


def compare(
    floors: dict[str, Problem], expected: dict[str, list[float | None]], cap: float
) -> None:
    name = list(floors)[len(floors) // 2]
    solver = fastest_solver(name, floors[name], cap)
    header("Floor", "Proven", "Time", f"A on {solver}: proven", "A: time", "Speed-up")
    for name, problem in floors.items():
        found, seconds = timed(problem)
        overlaps = [point.overlap for point in found.points]
        attempts = [least_overlap(problem, len(p.people), solver, cap) for p in found.points]
        require_same(name, overlaps, [attempt.overlap for attempt in attempts])
        if name in expected:
            require_same(name, overlaps, expected[name])
        proven = sum(attempt.overlap is not None for attempt in attempts)
        theirs = sum(attempt.seconds for attempt in attempts)
        over = "" if proven == len(attempts) else "over "
        row(
            name,
            _proven(found),
            f"{seconds:.3f} s",
            f"{proven} of {len(attempts)}",
            f"{over}{theirs:.1f} s",
            f"{over}{theirs / seconds:,.0f} times",
        )
    print(
        f"\nA is stopped after {cap:g} s at each point. Where it was, “over” marks its time and "
        "the speed-up as only lower bounds. Targets: 0.1 s for each floor, and 1,000 times at 9 ft."
    )


def _proven(found: Frontier) -> str:
    proven = f"{sum(point.proven for point in found.points)} of {len(found.points)}"
    return proven if found.complete else f"{proven}, incomplete"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=3, help="seconds for A at each point")
    cap = parser.parse_args().cap

    buildings = {
        "generated-276": towers.tower(),
        "generated-276, unequal priorities": towers.tight(towers.tower()),
    }
    if present(PROBLEMS, "the Ellison floor and the shared towers"):
        answers = json.loads((PROBLEMS / "expected.json").read_text())
        floors = {name: read_problem(PROBLEMS / f"{name}.json") for name in ELLISON}
        compare(floors, {name: answers[name]["frontier"] for name in ELLISON}, cap)
        for name in ("tower-276-equal", "tower-276-tight"):
            buildings[name] = read_problem(PROBLEMS / f"{name}.json")
    else:
        compare({"generated-46": towers.tower(floors=1)}, {}, cap)

    header("Building", "Proven", "Time", "Target")
    for name, problem in buildings.items():
        found = frontier(problem, time_limit=10)
        row(name, _proven(found), f"{found.seconds:.2f} s", "all proven in 3 s")


if __name__ == "__main__":
    main()
