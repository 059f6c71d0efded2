"""Puts the made-up building through the same import, planning and publishing as a real one."""

import datetime as dt
import json
import secrets
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Q

import optimization
from buildings.floorplan import Report
from buildings.importers import read_floor_plan
from buildings.models import Building
from buildings.revisions.importing import Derived
from optimization.reasons.outcomes import why_no_plan
from scheduling.demo.building import NAME, building_file
from scheduling.demo.staff import staff_table
from scheduling.models import Person, Policy, Rota, Slot
from scheduling.planning.arrivals import stagger_plan
from scheduling.planning.checking import review
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.yardsticks import yardsticks_for
from scheduling.publishing.release import publish, restore
from scheduling.staff import import_staff

SLUG = "demo"
RULES = {
    "name": "Quarter full",
    "separation": 6,
    "floor_limit": "25%",
    "detour": 20,
    "stairs_at_once": 2,
    "arrival_window": 45,
}
#: What the open-plan floor and the staff's wishes add to those.
FURTHER_RULES = {"desk_separation": 2, "fewest_journeys": True}
#: The share of the time limit that is added for arrival times. Good ones are found at once.
ARRIVALS_SHARE = 1 / 5
#: How many times longer a slow or busy machine tries again, to settle every goal but overlap.
PATIENCE = 4
#: Marks the accounts that the demo made, which alone it may give a new password.
SURNAME = "(made up)"


class DemoError(ValueError):
    pass


@dataclass(frozen=True)
class Account:
    role: str
    username: str
    password: str


def load_demo(
    *,
    offices: int,
    weeks: int,
    timezone: str,
    time_limit: float,
    say: Callable[[str], None],
    plain: bool = False,
) -> tuple[Rota, list[Account]]:
    """Make what is missing, publish from this week on, and give the accounts new passwords.

    A `plain` demo has no open-plan floor, no wishes and no whole days.
    """
    building = Building.objects.filter(slug=SLUG).first()
    _refuse_to_take_over(building)
    if building is None:
        say("Importing the building and its staff…")
        building = _import(offices, timezone, plain)
    rota = _roll_on(building, weeks, time_limit, say)
    return rota, _accounts(building)


def _usernames() -> dict[str, str]:
    return {role: f"demo-{role}" for role in ("committee", "staff", "admin")}


def _refuse_to_take_over(building: Building | None) -> None:
    # Its first name is on record, so the demo is still known after someone renames it.
    if building and not building.history.filter(name=NAME).exists():
        raise DemoError(f"The short name “{SLUG}” belongs to {building}, which is not the demo.")
    others = User.objects.filter(username__in=_usernames().values()).exclude(last_name=SURNAME)
    if other := others.first():
        raise DemoError(f"The account “{other}” exists, and was not made by the demo.")


def _import(offices: int, timezone: str, plain: bool) -> Building:
    drawn, report = building_file(offices, open_plan=not plain), Report()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "example-house.geojson")
        path.write_text(json.dumps(drawn), encoding="utf-8")
        derived = Derived.from_plan(read_floor_plan([path], report), report)
    with transaction.atomic():
        building = Building.objects.create(slug=SLUG, name=NAME, timezone=timezone)
        derived.save(building)
        import_staff(building, staff_table(drawn, wishes=not plain).encode())
        building.policies.create(**RULES, **({} if plain else FURTHER_RULES))
    return building


def _roll_on(building: Building, weeks: int, time_limit: float, say: Callable[[str], None]) -> Rota:
    """Publish only the dates that have no rota yet, so that what visitors changed stays."""
    latest = building.rotas.published().first()
    timetable = (latest or Policy()).timetable
    first = timetable.week_start(building.today())
    last = first + dt.timedelta(weeks=weeks, days=-1)
    while (known := building.rotas.in_force(first)) and known.ends_on:
        if known.ends_on >= last:
            return known
        first = known.ends_on + dt.timedelta(days=1)

    if latest and not review(latest).faults:
        draft = restore(latest)
    else:
        say("Planning…")
        draft = _plan(building, time_limit)
    say("Publishing…")
    publish(draft, first, last)
    return draft


def _plan(building: Building, time_limit: float) -> Rota:
    policy = building.policies.filter(name=RULES["name"]).first()
    posed = pose_for_planning(policy or building.policies.create(**RULES, **FURTHER_RULES))
    plan = optimization.solve(posed.problem, time_limit=time_limit)
    if not plan.found or (plan.cut_short and plan.unproven not in ("", "overlap")):
        plan = optimization.solve(posed.problem, time_limit=PATIENCE * time_limit)
    if not plan.found:
        raise DemoError(" ".join(why_no_plan(plan)))
    staggered = stagger_plan(posed, plan, time_limit=ARRIVALS_SHARE * time_limit)
    return save_draft(posed, plan, staggered, yardsticks=yardsticks_for(posed, plan))


@transaction.atomic
def _accounts(building: Building) -> list[Account]:
    accounts, users = [], {}
    for role, username in _usernames().items():
        admin = role == "admin"
        user = User.objects.filter(username=username).first() or User(
            username=username,
            first_name=role.title(),
            last_name=SURNAME,
            email=f"{username}@example.org",
            is_staff=admin,
            is_superuser=admin,
        )
        accounts.append(Account(role, username, secrets.token_urlsafe(12)))
        user.set_password(accounts[-1].password)
        user.save()
        users[role] = user
    building.committee.add(users["committee"])
    if not building.people.filter(user=users["staff"]).exists() and (person := _busiest(building)):
        person.user = user = users["staff"]
        person.save()
        user.first_name, user.email = person.name, person.email
        user.save()
    return accounts


def _busiest(building: Building) -> Person | None:
    """Someone whose week shows the most: many slots, and stairs on the way to them."""
    slots = Count("slots", filter=Q(slots__state=Slot.State.CONFIRMED))
    people = building.people.filter(unnamed=False, user=None).annotate(count=slots)
    return people.order_by("-count", "-office__floor__level", "pk").first()
