"""Real processes, killed in the middle of real imports, plans and publications."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor, wait

import psutil
import psycopg
import pytest
import requests
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from buildings.models import Building, Space
from buildings.revisions.uploads import keep_upload
from jobs.queue import submit
from scheduling.demo.building import building_file
from scheduling.models import Rota, Slot
from scheduling.tasks.planning import start_planning
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft
from tests.installation import Installation, wait_until

SERVE = ("serve", "--port=0", "--processes=1")


@pytest.fixture
def release(tmp_path):
    """The file that lets a held process go on."""
    return tmp_path / "release"


@pytest.fixture
def start_held(installation, release):
    def start(*arguments, at):
        return installation.start(
            *arguments, module="tests.holding", HOLD_AT=at, HOLD_UNTIL=str(release)
        )

    return start


def kill(program):
    """SIGKILL, to the first process only. The rest have to go by themselves."""
    family = program.family()
    program.process.kill()
    program.process.wait()

    def gone(member):
        try:
            return member.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(lambda: all(map(gone, family)))


def test_a_plan_whose_workers_are_killed_runs_again_and_makes_one_draft(
    installation, start_held, policy, staff, finish
):
    installation.environment["WIDEBERTH_LOST_AFTER"] = "2"
    job = start_planning(policy, user=None)

    for moment in ("progress", "scheduling.Rota"):
        worker = start_held("worker", at=moment)
        worker.wait_for_output("Holding")
        kill(worker)
        assert not Rota.objects.exists()
    installation.start("worker")

    assert (finish(job).state, job.attempt) == ("done", 3)
    assert [(rota.pk, rota.allocations.count()) for rota in Rota.objects.all()] == [
        (job.result["rota"], 6)
    ]


def test_an_import_whose_worker_is_killed_stores_nothing_until_it_runs_again(
    installation, start_held, finish
):
    installation.environment["WIDEBERTH_LOST_AFTER"] = "2"
    building = Building.objects.create(slug="new", name="New")
    file = SimpleUploadedFile("plan.geojson", json.dumps(building_file(offices=10)).encode())
    upload = keep_upload(building, [file], user=None)
    arguments = {"upload": upload.pk, "revision": str(building.revision)}
    job = submit("import_upload", arguments, title="Import")

    worker = start_held("worker", at="buildings.Building")
    worker.wait_for_output("Holding")
    kill(worker)
    assert not Space.objects.exists()
    installation.start("worker")

    assert (finish(job).state, job.attempt) == ("done", 2)
    assert Space.objects.filter(kind="office").count() == 10


def test_the_server_and_its_worker_outlast_a_restart_of_postgresql(cluster, release, tmp_path):
    plan = """
from scheduling.tasks.planning import start_planning
from tests.fixtures.annex import make_building, make_policy
start_planning(make_policy(make_building({slug!r})), user=None)
"""
    url = cluster.new_database()

    def plans():
        with psycopg.connect(url) as connection:
            query = "SELECT state, attempt FROM jobs_job WHERE kind = 'plan' ORDER BY id"
            return connection.execute(query).fetchall()

    with Installation(tmp_path, url, HOLD_AT="progress", HOLD_UNTIL=str(release)) as site:
        site.run("migrate")
        server = site.start(*SERVE, module="tests.holding")
        site.run("shell", "-c", plan.format(slug="during") + plan.format(slug="after"))
        server.wait_for_output("Holding")
        assert requests.get(f"{server.url}/healthz").status_code == 200

        cluster.stop()
        assert requests.get(f"{server.url}/healthz").status_code == 503
        server.wait_for_output("cannot reach its database")
        cluster.start()
        release.touch()

        wait_until(lambda: not {"queued", "running"} & {state for state, _ in plans()})
        assert plans() == [("done", 1), ("done", 1)]
        wait_until(lambda: requests.get(f"{server.url}/healthz").json()["status"] == "ok")


@pytest.fixture
def publish_through(chair_client):
    """Presses Publish on a running server, as someone who has seen version 1."""
    token = "x" * 32
    cookies = {"sessionid": chair_client.cookies["sessionid"].value, "csrftoken": token}
    form = {"first": MONDAY, "last": SUNDAY, "after_version": 1, "csrfmiddlewaretoken": token}

    def press(url, draft):
        page = reverse("admin:rota_publish", args=[draft.building_id, draft.pk])
        return requests.post(url + page, form, cookies=cookies, allow_redirects=False)

    return press


def test_a_server_killed_while_publishing_leaves_the_old_rota_whole(
    start_held, published, policy, publish_through
):
    draft = make_draft(policy, {"Flo": [0]})
    before = list(Slot.objects.order_by("pk").values())
    server = start_held(*SERVE, "--no-worker", at="scheduling.Rota")

    with ThreadPoolExecutor() as browser:
        answer = browser.submit(publish_through, server.url, draft)
        server.wait_for_output("Holding")
        server.signal_family(signal.SIGKILL)

    assert isinstance(answer.exception(), requests.ConnectionError)
    assert list(Slot.objects.order_by("pk").values()) == before
    assert list(Rota.objects.published()) == [published]


def test_of_two_publications_at_once_one_wins(
    start_held, release, published, policy, publish_through
):
    winner, loser = make_draft(policy, {"Flo": [0]}), make_draft(policy, {"Eve": [5]})
    server = start_held(*SERVE, "--no-worker", at="scheduling.Rota")

    with ThreadPoolExecutor() as browsers:
        first = browsers.submit(publish_through, server.url, winner)
        server.wait_for_output("Holding")
        second = browsers.submit(publish_through, server.url, loser)
        waiting = wait([second], timeout=1).not_done
        release.touch()

    assert (waiting, first.result().status_code) == ({second}, 302)
    assert "Someone else has just published" in second.result().text
    assert list(Rota.objects.published()) == [winner, published]
    assert [slot.person.name for slot in Slot.objects.confirmed()] == ["Flo"]
