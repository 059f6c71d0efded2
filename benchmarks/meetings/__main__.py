"""Does overlap predict meetings? Simulate random and optimised rotas at equal attendance."""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from benchmarks.meetings.model import Tracks, simulate
from benchmarks.route_cases import Case, cases
from optimization import Problem, check, solve

DETOUR = 20
RANDOM, COHORTS, ROUTES = "Random valid rotas", "Optimised cohorts", "Cohorts and routes"
ATTEMPTS = 1000

Cohorts = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Trial:
    """One rota, simulated for some weeks."""

    #: Of each cohort.
    sizes: list[int]
    overlaps: list[float]
    #: By week and period.
    meetings: np.ndarray


def random_rota(problem: Problem, shares: Mapping[str, int], chance: random.Random) -> Cohorts:
    """Give everyone, in random order, their share of random periods that keep the rules."""
    near = defaultdict(set)
    for first, second in problem.conflicts:
        near[first].add(second)
        near[second].add(first)

    def admits(cohort: set[str], person: str) -> bool:
        limits = (limit for limit in problem.limits if person in limit.people)
        full = any(len(limit.people & cohort) >= limit.most for limit in limits)
        return not full and near[person].isdisjoint(cohort)

    for _ in range(ATTEMPTS):
        cohorts: list[set[str]] = [set() for _ in range(problem.periods)]
        for person in chance.sample(sorted(shares), len(shares)):
            free = [cohort for cohort in cohorts if admits(cohort, person)]
            if len(free) < shares[person]:
                break
            for cohort in chance.sample(free, shares[person]):
                cohort.add(person)
        else:
            return [sorted(cohort) for cohort in cohorts]
    raise SystemExit("No random rota keeps the rules.")


def run(case: Case, rotas: int, weeks: int, seconds: float) -> dict[str, list[Trial]]:
    """Each way of making rotas is simulated for `rotas` × `weeks` weeks in all."""
    routes, tracks = case.routes(DETOUR), Tracks(case.plan, case.network)
    problem = case.problem(routes)
    plain = case.problem({office: choices[:1] for office, choices in routes.items()})
    chance = np.random.default_rng(0)
    walkers = {(o, 0): tracks.walker(o, choices[0]) for o, choices in routes.items()}

    def trial(cohorts: Cohorts, chosen: Mapping[str, int], weeks: int) -> Trial:
        attendance = Counter(person for cohort in cohorts for person in cohort)
        if check(problem, cohorts, chosen).violations or attendance != shares:
            raise SystemExit(f"A rota of {case.name} breaks a rule or has other attendance.")
        walkers.update({(o, n): tracks.walker(o, routes[o][n]) for o, n in chosen.items() if n})
        empty: list[Sequence[str]] = [()] * (len(cohorts) - 1)
        overlaps = [check(problem, [c, *empty], chosen).score.overlap for c in cohorts]
        present = [[walkers[o, chosen.get(o, 0)] for o in cohort] for cohort in cohorts]
        meetings = [[simulate(cohort, chance) for cohort in present] for _ in range(weeks)]
        return Trial(list(map(len, cohorts)), overlaps, np.array(meetings))

    best, rerouted = (solve(each, time_limit=seconds) for each in (plain, problem))
    shares = Counter(person for cohort in best.periods for person in cohort)
    drawn = (random_rota(plain, shares, random.Random(seed)) for seed in range(rotas))
    return {
        RANDOM: [trial(cohorts, {}, weeks) for cohorts in drawn],
        COHORTS: [trial(best.periods, {}, rotas * weeks)],
        ROUTES: [trial(rerouted.periods, rerouted.routes, rotas * weeks)],
    }


def weekly(trials: Sequence[Trial]) -> np.ndarray:
    """Independent counts of meetings a week: one for each rota, or for each week of a lone one."""
    totals = np.array([trial.meetings.sum(axis=1) for trial in trials])
    return totals.mean(axis=1) if len(trials) > 1 else totals[0]


def print_counts(results: Mapping[str, Mapping[str, list[Trial]]]) -> None:
    print("| Building | Rota | Overlap | Against random | Meetings a week | Against random |")
    print("|---" * 6 + "|")
    for name, arms in results.items():
        overlap = {arm: np.mean([sum(t.overlaps) for t in trials]) for arm, trials in arms.items()}
        base = weekly(arms[RANDOM])
        for arm, trials in arms.items():
            counts = weekly(trials)
            low, high = stats.ttest_1samp(counts, 0).confidence_interval()
            change = stats.ttest_ind(counts, base, equal_var=False).confidence_interval()
            least, most = np.array(change) / base.mean()
            cells = [
                f"{overlap[arm]:,.0f} m",
                f"{overlap[arm] / overlap[RANDOM] - 1:+.1%}",
                f"{counts.mean():.0f} ({low:.0f} to {high:.0f})",
                f"{counts.mean() / base.mean() - 1:+.1%} ({least:+.1%} to {most:+.1%})",
            ]
            if arm == RANDOM:
                cells[1] = cells[3] = ""
            print("|", " | ".join([name, arm, *cells]), "|")


def print_correlations(results: Mapping[str, Mapping[str, list[Trial]]]) -> None:
    print("| Building | Compared | Count | Spearman's ρ of overlap and meetings |")
    print("|---" * 4 + "|")
    for name, arms in results.items():
        trials = [trial for trials in arms.values() for trial in trials]
        sizes = np.concatenate([trial.sizes for trial in trials])
        overlaps = np.concatenate([trial.overlaps for trial in trials])
        meetings = np.concatenate([trial.meetings.mean(axis=0) for trial in trials])
        pairs = sizes * (sizes - 1) / 2
        samples = {
            "Cohorts": (overlaps, meetings),
            # Larger cohorts have more of both, which alone would make them correlate.
            "Cohorts, per pair of people": (overlaps / pairs, meetings / pairs),
            "Whole rotas": (
                np.array([sum(trial.overlaps) for trial in trials]),
                np.array([trial.meetings.sum(axis=1).mean() for trial in trials]),
            ),
        }
        for unit, sample in samples.items():
            ranked = stats.pearsonr(*map(stats.rankdata, sample))
            low, high = ranked.confidence_interval()
            rho = f"{ranked.statistic:.2f} ({low:.2f} to {high:.2f})"
            print(f"| {name} | {unit} | {len(sample[0])} | {rho} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rotas", type=int, default=16, help="how many random rotas")
    parser.add_argument("--weeks", type=int, default=3, help="weeks simulated for each")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each solve")
    given = parser.parse_args()
    results = {case.name: run(case, given.rotas, given.weeks, given.time_limit) for case in cases()}
    print_counts(results)
    print()
    print_correlations(results)


if __name__ == "__main__":
    main()
