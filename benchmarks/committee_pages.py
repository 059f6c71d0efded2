"""The committee's home page and a draft's pages, with 2,000 people.

python -m benchmarks.committee_pages [PEOPLE]

Requests go through every middleware but no socket. At this size a page comes first and then
fetches its checks of the rota, which are made once after each change to the building.
"""

import os
import sys
import tempfile
from functools import partial

import django
from django.core.management import call_command

REQUESTS, AFTER_A_CHANGE = 20, 3


def main(people: int) -> None:
    # Models can be imported only once Django is set up.
    from django.conf import settings
    from django.contrib.auth.models import User
    from django.test import Client
    from django.urls import reverse

    from benchmarks.calendars.year import TERM, get, make_building, measure, plan
    from scheduling.publishing.release import publish, restore

    building = make_building(people)
    rota = plan(building)
    publish(rota, building.today(), building.today() + TERM)
    draft = restore(rota)
    client = Client(headers={"Host": "localhost"})
    client.force_login(
        User.objects.create_superuser("chair"), "django.contrib.auth.backends.ModelBackend"
    )
    visit = partial(get, client, client.cookies[settings.SESSION_COOKIE_NAME].value)

    def after_a_change(address: str) -> None:
        building.lock()
        visit(address)

    home = reverse("admin:building_home", args=[building.pk])
    week = reverse("admin:rota", args=[building.pk, draft.pk])
    print(f"{people:,} people on {building.floors.count()} floors.\n")
    print("| Request | Count | Median ms | 95th percentile ms | The same, CPU | Queries |")
    print("|---|--:|--:|--:|--:|--:|")
    for label, address in {
        "Home": home,
        "A draft": week,
        "A draft's floor plan": f"{week}?floor=1",
        "A draft's people": reverse("admin:rota_people", args=[building.pk, draft.pk]),
        "Compare": reverse("admin:compare", args=[building.pk]),
        "Baseline: the committee's members": reverse("admin:committee", args=[building.pk]),
    }.items():
        measure(label, [partial(visit, address)] * (REQUESTS + 1))
    for label, address in {"Home": home, "A draft": week}.items():
        measure(
            f"{label}, with the checks after a change",
            [partial(after_a_change, f"{address}?checked=1")] * (AFTER_A_CHANGE + 1),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(WIDEBERTH_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="wideberth.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
