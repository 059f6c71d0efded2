import datetime as dt
import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.db import transaction

import optimization
from optimization.reasons.outcomes import why_no_plan
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.management.arguments import add_policy_arguments, policy_from
from scheduling.management.solving import NO_PLAN, SolvingCommand, seconds
from scheduling.models import Policy, Rota
from scheduling.models.rota import Placement
from scheduling.periods.timetable import parse_week
from scheduling.planning.arrivals import stagger_plan
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.problem import PlanningError
from scheduling.planning.quality import proof_words, saving_words
from scheduling.planning.yardsticks import yardsticks_for
from scheduling.publishing.cohorts import dated_cohorts
from scheduling.publishing.release import LONGEST_PUBLICATION, Past, PublishingError, publish


class Command(SolvingCommand):
    help = "Plan a building under a policy, and keep the result as a draft or publish it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_policy_arguments(parser)
        parser.add_argument("--week", required=True, help="the first week, such as 2027-W02")
        parser.add_argument("--weeks", type=int, help="how many weeks (default: one cycle)")
        parser.add_argument("--publish", action="store_true", help="release it to staff")
        parser.add_argument(
            "--rewrite-past", action="store_true", help="with --publish, alter slots that are over"
        )
        parser.add_argument(
            "--time-limit", type=seconds, default=DEFAULT_TIME_LIMIT, metavar="SECONDS"
        )
        parser.add_argument("--json", action="store_true", help="write the result as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        policy = policy_from(options["building"], options["policy"])
        first, last = _dates(policy, options["week"], options["weeks"])
        if options["rewrite_past"] and not options["publish"]:
            raise CommandError("--rewrite-past needs --publish.")
        past = Past.REWRITE if options["rewrite_past"] else Past.FILL
        try:
            posed = pose_for_planning(policy, on=first, until=last)
            for warning in posed.warnings:
                self.stderr.write(warning, self.style.WARNING)
            plan = optimization.solve(
                posed.problem, time_limit=options["time_limit"], progress=self.show_stage
            )
            rota = None
            if plan.found:
                staggered, yardsticks = stagger_plan(posed, plan), yardsticks_for(posed, plan)
                with transaction.atomic():
                    _keep(policy)
                    rota = save_draft(posed, plan, staggered, yardsticks)
                if options["publish"]:
                    publish(rota, first, last, past=past)
        except (PlanningError, optimization.ProblemError) as error:
            raise CommandError(error) from None
        except PublishingError as error:
            raise CommandError("\n".join([str(error), *error.faults])) from None

        result = {
            "status": plan.status.value,
            "overlap": plan.overlap,
            "overlap_bound": plan.overlap_bound,
            "journeys": plan.journeys,
            "journeys_bound": plan.journeys_bound,
            "wishes": plan.wishes,
            "published": bool(rota and not rota.is_draft),
            "periods": _periods(rota, first, last) if rota else [],
            "reasons": why_no_plan(plan),
            "warnings": rota.warnings if rota else posed.warnings,
        }
        if options["json"]:
            self.stdout.write(json.dumps(result))
        if rota is None:
            raise CommandError("\n".join(why_no_plan(plan)), returncode=NO_PLAN)
        for warning in rota.warnings:
            if warning not in posed.warnings:
                self.stderr.write(warning, self.style.WARNING)
        if rota.spared_days:
            self.stderr.write(
                f"Periods that are over, from {rota.spared_days[0]} to {rota.spared_days[-1]}, "
                "keep the slots that they had. Add --rewrite-past to alter them.",
                self.style.WARNING,
            )
        if not options["json"]:
            self._summarise(rota, result["periods"])

    def _summarise(self, rota: Rota, periods: Any) -> None:
        for period in periods:
            start, end = (dt.datetime.fromisoformat(period[key]) for key in ("start", "end"))
            self.stdout.write(f"{start:%a %Y-%m-%d %H:%M}-{end:%H:%M} {len(period['people']):5} in")
        overlap = rota.building.format_total(rota.overlap)
        self.stdout.write(f"Journeys: {rota.journeys}. {saving_words(rota)}".strip())
        self.stdout.write(f"Overlap: {overlap}. {proof_words(rota)}.")
        if rota.is_draft:
            self.stdout.write(f"Kept as the draft “{rota}”. Publish it in the admin.")
        else:
            self.stdout.write(f"Published as version {rota.version}.")


def _dates(policy: Policy, week: str, weeks: int | None) -> tuple[dt.date, dt.date]:
    try:
        first = policy.timetable.week_start(parse_week(week))
    except ValueError as error:
        raise CommandError(error) from None
    weeks, most = policy.cycle if weeks is None else weeks, LONGEST_PUBLICATION.days // 7
    if not 1 <= weeks <= most:
        raise CommandError(f"--weeks must be from 1 to {most}.")
    return first, first + dt.timedelta(weeks=weeks, days=-1)


def _keep(policy: Policy) -> None:
    """Show the file's policy in the admin, once however often it is planned."""
    for known in policy.building.policies.filter(name=policy.name):
        if known.rules() == policy.rules():
            policy.pk = known.pk
            return
    policy.save()


def _periods(rota: Rota, first: dt.date, last: dt.date) -> list[dict[str, Any]]:
    zone = rota.building.zone
    return [
        {
            "start": period.start.astimezone(zone).isoformat(),
            "end": period.end.astimezone(zone).isoformat(),
            "people": [{"id": who.key, "name": who.name, **_where(at)} for who, at in cohort],
        }
        for period, cohort in dated_cohorts(rota, first, last)
    ]


def _where(placement: Placement) -> dict[str, str]:
    desk = {"desk": placement.desk_name} if placement.desk_name else {}
    return {"office": placement.room, "floor": placement.floor, **desk}
