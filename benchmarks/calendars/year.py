"""What `benchmarks.calendars` measures, apart from it because this needs Django set up."""

import json
import random
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import icalendar
from django.conf import settings
from django.db import connection, transaction
from django.test import Client
from django.urls import reverse

import optimization
from buildings.floorplan import Report
from buildings.importers import read_floor_plan
from buildings.models import Building
from buildings.revisions.importing import Derived
from scheduling.accounts.matching import account_for
from scheduling.demo.building import building_file
from scheduling.demo.staff import staff_table
from scheduling.models import Feed, Person, Rota, Slot
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.publishing.release import publish, restore
from scheduling.slots.weeks import DAY, WEEK, Week
from scheduling.staff import import_staff

TERM = 13 * WEEK
REQUESTS, FEW_REQUESTS = 100, 10
Request = Callable[[], object]


def main(people: int) -> None:
    # Publishing then writes its letters too. No worker runs, so none is sent.
    settings.MAIL_ENABLED = True
    building = make_building(people)
    publish_a_year(plan(building))
    print(f"\n{people:,} people on {building.floors.count()} floors, ", end="")
    print(f"{building.slots.confirmed().count():,} slots, {connection.display_name}.\n")
    read(building)


def make_building(people: int) -> Building:
    drawn, report = building_file(people), Report()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tower.geojson")
        path.write_text(json.dumps(drawn))
        derived = Derived.from_plan(read_floor_plan([path], report), report)
    building = Building.objects.create(slug="tower", name="Tower", timezone="Europe/Berlin")
    derived.save(building)
    import_staff(building, "".join(staff_table(drawn).splitlines(True)[: people + 1]).encode())
    # Everyone wants every period, so the building is as full as the rules allow.
    building.people.update(wanted=None)
    return building


def plan(building: Building) -> Rota:
    posed = pose_for_planning(building.policies.create(separation=6, floor_limit="25%"))
    return save_draft(posed, optimization.solve(posed.problem, time_limit=20))


def publish_a_year(draft: Rota) -> None:
    building = draft.building
    first = Week.containing(building, building.today()).first - TERM
    terms = [(first + n * TERM, first + (n + 1) * TERM - DAY) for n in range(4)]
    print("| Publishing 13 weeks | Slots written | Seconds | CPU seconds |\n|---|--:|--:|--:|")
    for label, term in zip(
        ["Last term", "This term", "Next term", "The one after"], terms, strict=True
    ):
        with timed(label) as written:
            written += publish(draft, *term)
        draft = restore(draft)
    with timed("This term again, unchanged") as written:
        written += publish(draft, *terms[1])
    draft = restore(draft)
    draft.policy = None
    draft.rules["periods"] = ["08:30-12:00", "13:30-17:00"]
    with timed("Next term again, every slot moved") as written:
        written += publish(draft, *terms[2])
    one_week = list(building.slots.filter(date__lt=first + WEEK))
    with transaction.atomic():
        building.slots.filter(date__lt=first + WEEK).delete()
        with timed("Baseline: one week only, saved slot by slot") as written:
            for slot in one_week:
                slot.save(force_insert=True)
            written += one_week


@contextmanager
def timed(label: str) -> Iterator[list[object]]:
    written: list[object] = []
    start, used = time.perf_counter(), time.process_time()
    yield written
    seconds, cpu = time.perf_counter() - start, time.process_time() - used
    print(f"| {label} | {len(written):,} | {seconds:.1f} | {cpu:.1f} |", flush=True)


def read(building: Building) -> None:
    chance = random.Random(0)
    people = chance.choices(list(building.people.all()), k=REQUESTS + 1)
    floors = chance.choices(list(building.floors.all()), k=REQUESTS + 1)
    client, sessions = Client(headers={"Host": "localhost"}), list(map(session_of, people))
    feeds = [
        Feed.objects.get_or_create(user=p.user, building=building, floor=None)[0] for p in people
    ]
    floor_feeds = [
        Feed.objects.get_or_create(user=person.user, building=building, floor=floor)[0]
        for person, floor in zip(people[: FEW_REQUESTS + 1], floors, strict=False)
    ]
    calendar = reverse("calendar", args=[building.slug])
    week = Week.containing(building, building.today()).next
    period = reverse("period", args=[building.slug, *week.periods[0].key])
    free = f"{reverse('free_periods', args=[building.slug])}?week={week}"

    def pages(addresses: Sequence[str]) -> list[Request]:
        return [partial(get, client, *pair) for pair in zip(sessions, addresses, strict=False)]

    print("| Request | Count | Median ms | 95th percentile ms | The same, CPU | Queries |")
    print("|---|--:|--:|--:|--:|--:|")
    measure("My week", pages(["/"] * len(people)))
    measure("A floor's week", pages([f"{calendar}?floor={floor.name}" for floor in floors]))
    measure("A personal feed", pages([feed.path for feed in feeds]))
    measure("The building's week", pages([calendar] * 2 * FEW_REQUESTS))
    measure("A period's floor plan", pages([period] * 2 * FEW_REQUESTS))
    measure("A floor's feed", pages([feed.path for feed in floor_feeds]))
    measure("Free periods", pages([free] * (FEW_REQUESTS + 1)))
    measure("Baseline: the sign-in page", pages([reverse("login")] * len(people)))
    plain = [partial(plain_feed, person) for person in people[: 2 * FEW_REQUESTS]]
    measure("Baseline: a personal feed from model instances and icalendar", plain)


def session_of(person: Person) -> str:
    person.user = account_for(person.email, person.building)
    client = Client()
    client.force_login(person.user, backend="django.contrib.auth.backends.ModelBackend")
    return client.cookies[settings.SESSION_COOKIE_NAME].value


def get(client: Client, session: str, address: str) -> None:
    """One client serves everyone, because each new one would start the application again."""
    client.cookies[settings.SESSION_COOKIE_NAME] = session
    if (status := client.get(address).status_code) != 200:
        raise RuntimeError(f"{address} answered {status}")


def plain_feed(person: Person) -> bytes:
    calendar = icalendar.Calendar()
    for slot in (
        Slot.objects.confirmed().filter(person=person).select_related("person", "allocation")
    ):
        event = icalendar.Event.new(
            uid=slot.uid,
            stamp=slot.changed_at,
            start=slot.start,
            end=slot.end,
            sequence=slot.sequence,
            location=slot.allocation.room,
            description=slot.allocation.route_words,
        )
        calendar.add_component(event)
    return calendar.to_ical()


def measure(label: str, requests: Sequence[Request]) -> None:
    warm_up, *requests = requests
    warm_up()
    seconds, cpu, queries = [], [], []

    def count(execute: Callable[..., object], *arguments: object) -> object:
        queries[-1] += 1
        return execute(*arguments)

    with connection.execute_wrapper(count):
        for request in requests:
            queries.append(0)
            start, used = time.perf_counter(), time.process_time()
            request()
            seconds.append(time.perf_counter() - start)
            cpu.append(time.process_time() - used)
    figures = statistics.median(seconds), slowest_twentieth(seconds), slowest_twentieth(cpu)
    milliseconds = " | ".join(f"{1000 * figure:.0f}" for figure in figures)
    counts = "–".join(map(str, sorted({min(queries), max(queries)})))
    print(f"| {label} | {len(requests)} | {milliseconds} | {counts} |", flush=True)


def slowest_twentieth(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]
