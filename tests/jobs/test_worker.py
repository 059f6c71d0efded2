"""Real worker processes, on jobs that run until the test opens their gate."""

import signal

import psutil
import pytest
from django.db import connection, transaction

from jobs.delivery import open_queue
from jobs.models import Job, Worker
from jobs.queue import cancel, submit
from jobs.sweeper import WORKER_LOST
from tests.installation import wait_until
from tests.servers import free_port, redis_server


def gated(gate, **arguments):
    return submit("sample_wait", {"gate": str(gate), **arguments}, title="Waits")


def pause(worker, job):
    """Stops the worker while the test holds the job's lock, so that the worker cannot."""
    with transaction.atomic():
        Job.objects.filter(pk=job.pk).update(title="Paused")
        worker.signal_family(signal.SIGSTOP)


def test_one_worker_through_a_long_job_a_cancelling_and_a_crash(
    start_worker, process_running, finish, outcomes, tmp_path
):
    worker = start_worker()
    deaf = gated(tmp_path / "never", polite=False)
    process = process_running(deaf)

    # Mail, and mail that is tried again, pass the long job.
    assert finish(submit("sample_quick", {"name": "mail"}, title="Mail")).state == "done"
    assert finish(submit("sample_retry", {"delay": 0}, title="Mail")).attempt == 3

    # A later attempt waits in huey's schedule, and periodic jobs come by themselves.
    later = submit("sample_retry", {"delay": 3600}, title="Later")
    with open_queue("quick") as queue:
        wait_until(lambda: str(later.pk).encode() in queue.scheduled_items())
    assert finish(wait_until(Job.objects.filter(kind="tidy_up").first)).state == "done"

    # A job that never asks whether to stop is stopped all the same.
    cancel(deaf)
    wait_until(lambda: not psutil.pid_exists(process))

    # A job that takes its process down is given up on, and the worker goes on.
    crash = finish(submit("sample_crash", {}, title="Crashes"))
    assert (crash.state, crash.attempt, crash.error) == ("failed", 2, WORKER_LOST)
    finish(submit("sample_store", {"name": "next"}, title="Next"))
    assert outcomes() == ["mail, attempt 1", "next, attempt 1"]
    assert worker.process.poll() is None


def test_sigterm_hands_the_job_back_and_leaves_no_child(start_worker, process_running, tmp_path):
    worker = start_worker()
    job = gated(tmp_path / "never")
    process_running(job)
    family = worker.family()

    worker.process.terminate()

    assert worker.process.wait(60) == 0
    assert (len(family), [member for member in family if member.is_running()]) == (3, [])
    job.refresh_from_db()
    assert (job.state, job.attempt_limit - job.attempt) == ("queued", 2)
    assert not Worker.objects.exists()


def test_a_paused_worker_cannot_overwrite_the_newer_result(
    start_worker, process_running, finish, outcomes, tmp_path
):
    gate = tmp_path / "gate"
    paused = start_worker()
    job = gated(gate, polite=False)
    process_running(job)
    pause(paused, job)

    start_worker(WIDEBERTH_LOST_AFTER="3")
    process_running(job, attempt=2)
    gate.touch()
    finish(job)
    paused.signal_family(signal.SIGCONT)
    paused.wait_for_output(rf"Job {job.pk} \(sample_wait\) ended")

    assert outcomes() == ["gate, attempt 2"]


def test_a_job_submitted_while_redis_is_down_runs_when_it_is_back(start_worker, finish, settings):
    port = free_port()
    with redis_server(port) as settings.JOBS_REDIS_URL:
        start_worker(REDIS_URL=settings.JOBS_REDIS_URL)
        finish(submit("sample_store", {"name": "before"}, title="Before"))
    job = submit("sample_store", {"name": "during"}, title="During")

    with redis_server(port):
        assert finish(job).state == "done"


@pytest.fixture(params=["database", "redis"])
def queue_variables(request, settings):
    if request.param == "database":
        yield {}
        return
    with redis_server() as settings.JOBS_REDIS_URL:
        yield {"REDIS_URL": settings.JOBS_REDIS_URL}


def test_two_workers_share_the_queue_and_run_each_job_once(
    queue_variables, start_worker, process_running, finish, outcomes, tmp_path
):
    for machine in ("one", "two"):
        # With PostGIS they have no disk in common.
        apart = connection.vendor == "postgresql"
        folder = {"WIDEBERTH_DATA_DIR": str(tmp_path / machine)} if apart else {}
        start_worker(**queue_variables, **folder)
    held = [gated(tmp_path / name) for name in ("a", "b")]
    backlog = [submit("sample_store", {"name": f"c{n}"}, title="More") for n in range(10)]

    assert len({process_running(job) for job in held}) == 2
    (tmp_path / "a").touch()
    (tmp_path / "b").touch()

    assert {finish(job).state for job in held + backlog} == {"done"}
    names = ["a", "b", *(f"c{n}" for n in range(10))]
    assert outcomes() == [f"{name}, attempt 1" for name in names]
