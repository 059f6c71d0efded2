"""How fast and how well are whole days, wishes, patterns, pools and dense conflicts planned?"""

import argparse
import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

from benchmarks import towers, week_cases
from benchmarks.shared import PROBLEMS, present
from benchmarks.solver import Run, measure
from benchmarks.textbook import textbook_program
from optimization import Problem, read_problem, solve

FILES = ("tower-276-days", "tower-276-wishes", "tower-276-patterns", "tower-300-pooled")
FILES_WITH_DESKS = ("asocio-1", "asocio-7")
#: Beyond this many people × desks, T has millions of columns and would only fill the memory.
LARGEST_BASELINE = 100_000

#: A name, how to make the problem, and the time limits to try.
Case = tuple[str, Callable[[], Problem], tuple[float, ...]]


def week(floors: int, offices: int) -> Problem:
    return week_cases.in_days(towers.tight(towers.tower(floors, offices)))


def shared_desks(*, scattered: bool = False) -> Problem:
    """3,000 people who want two days each, on 2,000 desks in 40 overlapping pools."""
    tower = week_cases.in_days(towers.tower(20, 100))
    tower = replace(tower, people=tuple(replace(person, wanted=4) for person in tower.people))
    return week_cases.pooled(tower, 3000, 40, scattered=scattered)


def cases(graphs: list[Path]) -> Iterator[Case]:
    for name in (*FILES, *FILES_WITH_DESKS):
        if present(path := PROBLEMS / f"{name}.json", name):
            yield name, partial(read_problem, path), (60,)
        else:
            print(f"| {name} | | | Not run: {path} is missing. |")
    yield "generated-276-days", partial(week, 6, 46), (60,)
    yield "generated-276-wishes", lambda: week_cases.with_wishes(week(6, 46)), (60,)
    yield "generated-276-patterns", lambda: week_cases.with_patterns(week(6, 46)), (10,)
    yield "generated-2000-wishes", lambda: week_cases.with_wishes(week(20, 100)), (30,)
    yield "generated-3000-pooled", shared_desks, (10, 120)
    yield "generated-3000-scattered", partial(shared_desks, scattered=True), (10, 120)
    yield "keller4", week_cases.keller, (5,)
    yield from ((path.stem, partial(week_cases.dimacs, path), (5,)) for path in graphs)


def row(name: str, method: str, run: Run, note: str) -> None:
    plan, score = run.plan, run.score
    cells = [name, method, f"{plan.seconds:.2f}"]
    if score is None:
        cells += ["not valid" if plan.found else plan.status, *[""] * 6]
    else:
        gap = "" if not plan.gap else f", {plan.unproven} within {plan.gap:.3%}"
        bound = f" ≥ {plan.journeys_bound}" if plan.journeys_bound else ""
        excess = f"{score.overlap / plan.overlap_bound - 1:.3%}" if plan.overlap_bound else ""
        cells += [f"{plan.status}{gap}", f"{score.served:g}", f"{score.share:.4f}"]
        cells += [f"{score.wishes:g}", f"{score.journeys}{bound}", f"{score.overlap:,.0f}", excess]
    print("|", " | ".join([*cells, f"{run.megabytes:.0f}", note]), "|", flush=True)


def against_expected(name: str, run: Run) -> str:
    """Compare with the answers that come with the problem files."""
    path = PROBLEMS / "expected.json"
    expected = json.loads(path.read_text()).get(name, {}) if path.exists() else {}
    if run.score is None or not expected:
        return ""
    found = vars(run.score) | {"slots": sum(map(len, run.plan.periods))}
    found["overlap_at_most"] = max(run.score.overlap, expected.get("overlap_at_most", 0))
    wrong = [goal for goal, value in expected.items() if abs(found[goal] - value) > 1e-3]
    return f"{', '.join(wrong)} NOT as expected" if wrong else "as expected"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", default=["*"], help="such as 'tower-*' or '*-pooled'")
    parser.add_argument(
        "--baseline-limit", type=float, default=40, help="seconds for T; 0 leaves it out"
    )
    parser.add_argument(
        "--graph",
        type=Path,
        action="append",
        default=[],
        help="a DIMACS clique file, such as brock200_2.clq",
    )
    options = parser.parse_args()

    print(
        "| Problem | Method | Seconds | Status | Served | Share | Wishes | Journeys | Overlap "
        "| Above its bound | MB | Notes |\n|---|---|--:|---|--:|--:|--:|--:|--:|--:|--:|---|"
    )
    for name, make, limits in cases(options.graph):
        if not any(fnmatch(name, pattern) for pattern in options.only):
            continue
        problem = make()
        for seconds in limits:
            ours = measure(problem, partial(solve, time_limit=seconds))
            row(name, f"Wideberth, {seconds} s", ours, against_expected(name, ours))
        size = sum(len(problem.pools.get(person.pool, "1")) for person in problem.people)
        if options.baseline_limit and size <= LARGEST_BASELINE:
            run = measure(problem, partial(textbook_program, time_limit=options.baseline_limit))
            ratio = f"{run.plan.seconds / ours.plan.seconds:.1f} times as long"
            row(
                name,
                "T, without overlap",
                run,
                ratio if run.plan.status == "optimal" else "cut short",
            )


if __name__ == "__main__":
    main()
