"""What `benchmarks.journeys` measures, apart from it because this needs Django set up."""

import io
import sys
from collections.abc import Iterator
from dataclasses import replace

from django.core.management import call_command

import optimization
from benchmarks.route_cases import DRESDEN
from buildings.models import Building
from scheduling.models import Policy, Rota
from scheduling.planning.adjusting import Action, Adjustment, adjust
from scheduling.planning.arrivals import Staggered
from scheduling.planning.drafts import pose_for_planning, save_draft


def main(seconds: float) -> None:
    print("| Building | Whole days | Slots | Journeys | Proven least | Overlap | Seconds |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, policy in policies(seconds):
        drafts = []
        for policy.fewest_journeys in (False, True):
            drafts.append(draft := plan(policy, seconds))
            slots = sum(map(len, periods(draft).values()))
            cells = [
                *(name, "yes" if policy.fewest_journeys else "no", slots),
                *(draft.journeys, draft.journeys_bound),
                *(f"{draft.overlap / drafts[0].overlap - 1:+.2%}", f"{draft.seconds:.1f}"),
            ]
            print("|", " | ".join(map(str, cells)), "|", flush=True)
    small_changes(policy, draft, seconds)


def policies(seconds: float) -> Iterator[tuple[str, Policy]]:
    quiet = {"stdout": io.StringIO(), "stderr": io.StringIO()}
    if DRESDEN.exists():
        call_command("import_building", DRESDEN, "--slug", "dresden", **quiet)
        building = Building.objects.get(slug="dresden")
        yield "Dresden", building.policies.create(name="Rules", separation=6, floor_limit="25%")
    else:
        print(f"Dresden is left out: there is no {DRESDEN}.", file=sys.stderr)
    call_command("load_demo", "--weeks=1", f"--time-limit={seconds}", **quiet)
    yield "Demo", Policy.objects.get(building__slug="demo")


def small_changes(policy: Policy, draft: Rota, seconds: float) -> None:
    """The baseline solves the same problem with no regard to the draft."""
    before, people = periods(draft), policy.building.people.order_by("pk")
    print(f"\n| Of the demo's {len(before)} people, changed by | From the draft | Afresh |")
    print("|---|--:|--:|")

    def report(change: str) -> None:
        posed = pose_for_planning(policy, around=draft)
        afresh = replace(posed.problem, previous={}, previous_seats=())
        counts = []
        for problem in (posed.problem, afresh):
            cohorts = optimization.solve(problem, time_limit=seconds).periods
            counts.append(
                sum(
                    had != [index for index, cohort in enumerate(cohorts) if key in cohort]
                    for key, had in before.items()
                )
            )
        print(f"| {change} | {counts[0]} | {counts[1]} |", flush=True)

    someone = people.filter(unavailable="", wanted=None).exclude(office=None)[0]
    period = next(p.index for p in draft.timetable.periods if p.index not in before[someone.key])
    adjust(draft, someone, Adjustment(Action.PIN, period), insist=True)
    report("One pin")
    adjust(draft, someone, Adjustment(Action.REMOVE, period))
    people.create(building=policy.building, name="Joiner", pools=people.exclude(pools=[])[0].pools)
    report("One joiner")


def plan(policy: Policy, seconds: float) -> Rota:
    posed = pose_for_planning(policy)
    return save_draft(posed, optimization.solve(posed.problem, time_limit=seconds), Staggered())


def periods(rota: Rota) -> dict[str, list[int]]:
    return {a.person.key: a.periods for a in rota.allocations.select_related("person")}
