"""The annex with several of everything in it, and a caller in each role.

Making it takes longer than most tests, so a module makes it once and rolls each request back.
"""

import datetime as dt
import json
from contextlib import contextmanager
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from buildings.importers.formats.building_file import write_building_file
from buildings.network import Network
from buildings.revisions.uploads import keep_upload
from buildings.tasks import start_preview
from jobs.runner import run_now
from scheduling.models import Closure, Feed, Leave, Slot, Team
from scheduling.publishing.release import publish
from scheduling.tasks.planning import start_planning
from scheduling.trading import swaps
from tests.api.callers import Caller, caller, sign_up
from tests.fixtures import annex
from tests.fixtures.annex import MONDAY
from tests.fixtures.open_plan import desk, open_plan

PERIODS = {"Ada": [0, 2, 5], "Ben": [1, 3, 4], "Cy": [0, 1], "Di": [0], "Eve": [1]}
LATER = MONDAY + dt.timedelta(weeks=9)


@dataclass
class Campus:
    #: By role.
    callers: dict[str, Caller]
    #: By name, a row of each kind. The personal ones are Ada's.
    ids: dict[str, int | str]


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def annex_file():
    document = write_building_file(
        annex.annex_plan(), Network(segments=(), access={}, entrances=())
    )
    return SimpleUploadedFile("annex.geojson", json.dumps(document).encode())


def make_campus():
    building, other = (annex.make_building(slug, open_plan()) for slug in ("annex", "wing"))
    chair, deputy, rival = (User.objects.create_user(name) for name in ("chair", "deputy", "rival"))
    building.committee.add(chair, deputy)
    other.committee.add(rival, deputy)

    teams = [Team.objects.create(building=building, name=name) for name in ("Lab", "Shop")]
    staff = {
        name: annex.make_person(building, name, room, team=teams[index % 2])
        for index, (name, room) in enumerate(annex.STAFF.items())
    }
    ada, ben = staff["Ada"], staff["Ben"]
    policies = [annex.make_policy(building, name=name) for name in ("Usual", "Other")]
    published, draft = (annex.make_draft(policy, PERIODS) for policy in policies)
    publish(published, MONDAY, annex.SUNDAY)

    def slot(person, days, part):
        return Slot.objects.get(person=person, date=MONDAY + dt.timedelta(days), part=part)

    away = {"starts_on": LATER, "ends_on": LATER}
    rows = {
        "member": deputy,
        "floor": building.floors.first(),
        "space": annex.office(building, "103"),
        "desk": desk(building, "A1"),
        "door": building.floors.first().doors.first(),
        "segment": building.floors.first().segments.first(),
        "person": ada,
        "team": teams[0],
        "policy": policies[0],
        "published": published,
        "draft": draft,
        "allocation": draft.allocations.first(),
        "slot": slot(ada, 0, 0),
        "partner": slot(ben, 0, 1),
        "made": swaps.offer(slot(ada, 1, 0), slot(ben, 1, 1)),
        "received": swaps.offer(slot(ben, 2, 0), slot(ada, 2, 1)),
        "notice": ada.notices.first(),
    }
    for team in teams:
        rows["job"] = start_planning(policies[0], user=chair)
        rows["closure"] = Closure.objects.create(building=building, **away)
        rows["leave"] = Leave.objects.create(person=ada, **away)
        day = LATER + dt.timedelta(team == teams[0])
        rows["move"] = ada.moves.create(starts_on=day, office=rows["space"])
        rows["wait"] = ada.waits.create(date=day, hours="08:00-12:00")
        rows["feed"] = Feed.objects.create(user=sign_up(ada), building=building, team=team)
        rows["upload"] = keep_upload(building, [annex_file()], user=chair)
        staff_caller = caller(ada.user)
    run_now(start_preview(rows["upload"], chair))
    rows["token"] = ada.user.api_tokens.first()

    callers = {
        "anonymous": Caller(),
        "staff": staff_caller,
        "colleague": caller(sign_up(staff["Flo"])),
        "committee": caller(chair),
        "read-only": caller(chair, can_write=False),
        "rival": caller(rival),
        "both committees": caller(deputy),
    }
    ids = {name: row.pk for name, row in rows.items()}
    return Campus(callers, ids | {"revision": str(building.revision)})
