"""Importing a large staff table, beside validating and saving its people one by one.

python -m benchmarks.staff_tables [ROWS]
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import django
from django.core.management import call_command

from spreadsheets import write_csv, write_xlsx

HEADER = ("name", "email", "office", "team", "priority")
OFFICES = 2000


def staff(count: int, priority: int) -> list[tuple[Any, ...]]:
    return [
        (f"Person {n}", f"person{n}@example.org", str(n % OFFICES), f"Team {n % 50}", priority)
        for n in range(count)
    ]


def new_building(slug: str) -> Any:
    from django.contrib.gis.geos import Polygon

    from buildings.models import Building, Space

    building = Building.objects.create(name=slug, slug=slug)
    floor = building.floors.create(name="1", level=1)
    shape = Polygon.from_bbox((0, 0, 3, 3))
    Space.objects.bulk_create(
        Space(floor=floor, room=str(n), kind="office", shape=shape) for n in range(OFFICES)
    )
    return building


def one_by_one(building: Any, rows: list[tuple[Any, ...]]) -> None:
    from django.db import transaction

    from scheduling.models import Person

    offices = {space.room: space for space in building.floors.get().spaces.all()}
    with transaction.atomic():
        for name, email, room, team_name, priority in rows:
            team, _new = building.teams.get_or_create(name=team_name)
            fields = {"name": name, "email": email, "team": team, "priority": priority}
            person = Person(building=building, office=offices[room], **fields)
            person.full_clean()
            person.save()


def report(label: str, work: Callable[..., object], *arguments: Any) -> None:
    start, used = time.perf_counter(), sum(os.times()[:4])
    work(*arguments)
    print(f"| {label} | {time.perf_counter() - start:.2f} | {sum(os.times()[:4]) - used:.2f} |")


def main(count: int) -> None:
    from scheduling.staff import import_staff, preview_staff

    rows = staff(count, priority=1)
    table, raised = (write_csv(HEADER, staff(count, priority)).encode() for priority in (1, 2))
    building = new_building("imported")
    print(f"| {count:,} people in {OFFICES:,} offices | Seconds | CPU seconds |\n|---|--:|--:|")
    report("Preview a CSV file", preview_staff, building, table)
    report("Preview an XLSX file", preview_staff, building, write_xlsx(HEADER, rows))
    report("Import, all new", import_staff, building, table)
    report("Import again, unchanged", import_staff, building, table)
    report("Import again, all changed", import_staff, building, raised)
    report("Baseline: validate and save one by one", one_by_one, new_building("baseline"), rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(WIDEBERTH_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="wideberth.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 2_000)
