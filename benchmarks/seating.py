"""What choosing desks saves against seating people at random, in overlap and in meetings."""

import argparse
import json
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import stats

from benchmarks.meetings.model import Tracks, simulate
from benchmarks.route_cases import FLOOR_SHARE, SEPARATION, VISITS, Case, cases
from buildings.routing import Route, Router, office_distances
from buildings.routing.desk_distances import close_desks
from optimization import Access, Limit, Person, Problem, check, solve
from scheduling.demo import building_file

DESK_SEPARATION = 2.0
#: The shares of all places that are taken. The larger fills every floor to its limit.
SHARES = (0.15, 1 / FLOOR_SHARE)
PERIODS_A_WEEK = 10
ATTEMPTS = 1000


@dataclass(frozen=True)
class Places:
    """The places of a building that everybody shares, by key."""

    case: Case
    routes: Mapping[str, Route]
    floors: Mapping[str, str]
    conflicts: Sequence[tuple[str, str]]

    def problem(self, share: float) -> Problem:
        """One period, which everyone must be given."""
        sizes = Counter(self.floors[key] for key in self.routes)
        most = {floor: size // FLOOR_SHARE for floor, size in sizes.items()}
        count = min(round(share * len(self.routes)), sum(most.values()))
        return Problem(
            periods=1,
            access=Access.MOST,
            people=tuple(Person(id=str(n), pool="all", minimum=1) for n in range(count)),
            pools={"all": frozenset(self.routes)},
            segments={str(s.id): s.length for s in self.case.network.segments},
            office_routes={
                key: (frozenset(map(str, route.segments)),) for key, route in self.routes.items()
            },
            conflicts=tuple(self.conflicts),
            limits=tuple(
                Limit(
                    name=floor,
                    offices=frozenset(key for key in self.routes if self.floors[key] == floor),
                    most=limit,
                )
                for floor, limit in most.items()
            ),
        )


def shared_places() -> Iterator[tuple[str, Places]]:
    for case in cases():
        routes = {key: choices[0] for key, choices in case.routes(detour=0).items()}
        near = office_distances(
            case.plan, case.network, measure="walking", within=SEPARATION, offices=routes
        )
        floors = {space.key: space.floor for space in case.plan.spaces}
        yield f"{case.name}'s offices", Places(case, routes, floors, list(near))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "demo.geojson")
        path.write_text(json.dumps(building_file(open_plan=True)), encoding="utf-8")
        case = Case.read("Demo", path)
    router, desks = Router(case.plan, case.network, visits=VISITS), case.plan.desks
    routes = {desk.key: router.routes(desk.key)[0] for desk in desks}
    floors = {desk.key: desk.floor for desk in desks}
    yield "Demo's open plan", Places(case, routes, floors, close_desks(desks, DESK_SEPARATION))


def random_seats(problem: Problem, chance: random.Random) -> dict[str, str]:
    """Each person in turn takes any place that keeps the rules."""
    near = defaultdict(set)
    for first, second in problem.conflicts:
        near[first].add(second)
        near[second].add(first)
    places = sorted(problem.pools["all"])
    for _ in range(ATTEMPTS):
        taken: list[str] = []
        for place in chance.sample(places, len(places)):
            limits = (limit for limit in problem.limits if place in limit.offices)
            full = any(len(limit.offices.intersection(taken)) >= limit.most for limit in limits)
            if not full and near[place].isdisjoint(taken):
                taken.append(place)
        if len(taken) >= len(problem.people):
            return {person.id: place for person, place in zip(problem.people, taken, strict=False)}
    raise SystemExit("No random seating keeps the rules.")


def row(places: Places, share: float, periods: int, seconds: float) -> list[str]:
    """Random seats are drawn anew for each simulated period."""
    problem, tracks = places.problem(share), Tracks(places.case.plan, places.case.network)
    walkers = {key: tracks.walker(key, route) for key, route in places.routes.items()}
    chance = np.random.default_rng(0)

    def overlap(seats: Mapping[str, str]) -> float:
        verdict = check(problem, [list(seats)], {}, [seats])
        if not verdict.valid:
            raise SystemExit(verdict.violations[0].text)
        return verdict.score.overlap

    def meetings(seats: Mapping[str, str]) -> int:
        return simulate([walkers[place] for place in seats.values()], chance)

    plan = solve(problem, time_limit=seconds)
    if not plan.found:
        raise SystemExit(f"No seating of {places.case.name} was found: {plan.status}.")
    drawn = [random_seats(problem, random.Random(seed)) for seed in range(periods)]
    by_chance, chosen = (np.array([*map(meetings, each)]) for each in (drawn, plan.seats * periods))
    change = stats.ttest_ind(chosen, by_chance, equal_var=False).confidence_interval()
    least, most = np.array(change) / by_chance.mean()
    return [
        f"{len(problem.people)} of {len(places.routes)}",
        f"{overlap(plan.seats[0]) / np.mean([*map(overlap, drawn)]) - 1:+.0%}",
        "proven" if plan.status == "optimal" else f"{plan.gap:.1%}",
        f"{PERIODS_A_WEEK * by_chance.mean():.1f}",
        f"{chosen.mean() / by_chance.mean() - 1:+.0%} ({least:+.0%} to {most:+.0%})",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--periods", type=int, default=1000, help="simulated for each seating")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds for each solve")
    given = parser.parse_args()
    print("| Shared | In | Overlap | Gap | Meetings a week at random | Meetings |")
    print("|---|---|--:|--:|--:|--:|")
    for name, places in shared_places():
        for share in SHARES:
            cells = row(places, share, given.periods, given.time_limit)
            print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
