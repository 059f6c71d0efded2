"""What `benchmarks.publishing` does in each process, apart from it because this needs Django."""

import datetime as dt
import subprocess
import sys
import time
from functools import partial
from select import select

from django.conf import settings
from django.core.management import call_command
from django.db import transaction
from django.test import Client
from django.urls import reverse

import optimization
from benchmarks.calendars.year import get, make_building, measure, session_of
from buildings.models import Building
from scheduling.models import Closure, Feed, Leave
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.publishing.days_off import close
from scheduling.publishing.release import prepare, restore
from scheduling.slots.weeks import DAY, WEEK, Week
from scheduling.staff.leave import take_leave

WEEKS = {"a week": 1, "the same week again": 1, "a year": 52}
REQUESTS = 11


def run(step: str, people: int, started: float) -> None:
    # Publishing then writes its letters too. No worker runs, so none is sent.
    settings.MAIL_ENABLED = True
    if step == "set-up":
        set_up(people)
    elif step == "watch":
        watch()
    elif step == "reading":
        read()
    else:
        publish(step, time.perf_counter() - started)


def set_up(people: int) -> None:
    call_command("migrate", verbosity=0)
    if not Building.objects.exists():
        plan(people)


@transaction.atomic
def plan(people: int) -> None:
    """Make the building, a draft for each publication, and a feed for the reader."""
    building = make_building(people)
    policy = building.policies.create(separation=6, floor_limit="25%", detour=20)
    posed = pose_for_planning(policy)
    planned = save_draft(posed, optimization.solve(posed.problem, time_limit=20))
    # For a day with no periods, so that it can be restored.
    sunday = next_monday(building) - DAY
    prepare(planned, sunday, sunday).commit()
    for _step in WEEKS:
        restore(planned)
    person = building.people.first()
    session_of(person)
    person.save()
    Feed.objects.create(user=person.user, building=building)


def next_monday(building: Building) -> dt.date:
    return Week.containing(building, building.today()).next.first


def publish(step: str, start_up: float) -> None:
    """The seconds include starting Django, but not the reader's process."""
    command = [sys.executable, "-m", "benchmarks.publishing", "--step", "watch"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as reader:
        reader.stdout.readline()
        start = time.perf_counter()
        draft = Building.objects.get().rotas.drafts().latest("pk")
        first = next_monday(draft.building)
        pending = prepare(draft, first, first + WEEKS[step] * WEEK - DAY)
        locked = time.perf_counter()
        slots = len(pending.commit().changes)
        end, cpu = time.perf_counter(), time.process_time()
        slowest = reader.communicate("")[0].strip()
    figures = f"{start_up + end - start:.1f} | {cpu:.1f} | {end - locked:.2f} | {slowest}"
    print(f"| {step.capitalize()} | {slots:,} | {figures} |", flush=True)


def watch() -> None:
    """Ask five times a second until standard input closes, and print the slowest answer."""
    client, addresses = Client(headers={"Host": "localhost"}), ["/healthz", Feed.objects.get().path]

    def ask(address: str) -> float:
        start = time.perf_counter()
        get(client, "", address)
        return time.perf_counter() - start

    list(map(ask, addresses))
    print("ready", flush=True)
    slowest = 0.0
    while not select([sys.stdin], [], [], 0.2)[0]:
        slowest = max(slowest, *map(ask, addresses))
    print(f"{1000 * slowest:.0f}")


def read() -> None:
    building = Building.objects.get()
    first, people = next_monday(building), list(building.people.order_by("pk")[:REQUESTS])
    week = list(building.slots.filter(date__lt=first + WEEK))
    with transaction.atomic():
        building.slots.filter(date__lt=first + WEEK).delete()
        start = time.perf_counter()
        for slot in week:
            slot.save(force_insert=True)
    seconds = f"{time.perf_counter() - start:.1f}"
    print(
        f"| Baseline: a week's slots saved one by one | {len(week):,} | {seconds} | | {seconds} | |"
    )

    client, sessions = Client(headers={"Host": "localhost"}), list(map(session_of, people))
    free = f"{reverse('free_periods', args=[building.slug])}?week={Week(building, first)}"
    days = [
        {"starts_on": first + n * WEEK, "ends_on": first + n * WEEK + 4 * DAY}
        for n in range(REQUESTS)
    ]
    stair = building.floors.first().spaces.filter(kind="stairs").first()
    print("\n| Work | Count | Median ms | 95th percentile ms | The same, CPU | Queries |")
    print("|---|--:|--:|--:|--:|--:|")
    measure("The page of free periods", [partial(get, client, each, free) for each in sessions])
    leaves = [Leave(person=person, **week) for person, week in zip(people, days, strict=True)]
    measure("A week's leave", [partial(take_leave, leave) for leave in leaves])
    closures = [Closure(building=building, spaces=[stair.pk], **week) for week in days[:3]]
    measure("Closing a stair for a week", [partial(close, closure) for closure in closures])
    measure("Baseline: the sign-in page", [partial(get, client, "", reverse("login"))] * REQUESTS)
