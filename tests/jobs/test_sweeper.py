from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.utils import timezone

from jobs import delivery, sweeper
from jobs.models import Job
from jobs.queue import submit
from jobs.runner import run_now

pytestmark = pytest.mark.django_db


@pytest.fixture
def queue(db):
    with delivery.open_queue("long") as queue:
        queue.flush_queue()
        yield queue
        queue.flush_queue()


def ago(**span):
    return timezone.now() - timedelta(**span)


def test_workers_hear_of_a_job_only_once_it_is_committed(queue, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            submit("sample_store", {}, title="Undone")
            transaction.set_rollback(True)
        job = submit("sample_store", {}, title="Kept")
        assert queue.enqueued_items() == []

    assert queue.enqueued_items() == [str(job.pk).encode()]


def test_a_queue_that_is_down_does_not_fail_the_request(
    settings, django_capture_on_commit_callbacks, caplog, closed_port
):
    settings.JOBS_REDIS_URL = f"redis://127.0.0.1:{closed_port}"

    with django_capture_on_commit_callbacks(execute=True):
        job = submit("sample_store", {}, title="Late")

    assert job.state == "queued"
    assert "a job will start late" in caplog.text


def test_a_lost_message_is_sent_again_once_and_only_when_due(queue):
    lost = Job.objects.create(kind="sample_store")
    Job.objects.create(kind="sample_store", due_at=ago(minutes=-5))

    sweeper.announce_waiting_jobs()
    sweeper.announce_waiting_jobs()

    assert queue.enqueued_items() == [str(lost.pk).encode()]


@pytest.mark.parametrize(
    ("silent_seconds", "attempt", "state"),
    [(5, 1, "running"), (90, 1, "queued"), (90, 3, "failed")],
)
def test_a_silent_job_is_run_again_while_it_has_attempts(silent_seconds, attempt, state):
    job = Job.objects.create(
        state="running", heartbeat=ago(seconds=silent_seconds), attempt=attempt, attempt_limit=3
    )

    sweeper.recover_lost_jobs()

    job.refresh_from_db()
    assert job.state == state


def test_periodic_work_is_submitted_once_however_often_workers_sweep():
    sweeper.submit_periodic_jobs()
    sweeper.submit_periodic_jobs()

    assert Job.objects.filter(kind="tidy_up").count() == 1


def test_tidying_up_forgets_old_mail_but_not_old_plans():
    Job.objects.create(title="Old mail", lane="quick", state="done", finished_at=ago(days=31))
    Job.objects.create(title="New mail", lane="quick", state="done", finished_at=ago(days=29))
    Job.objects.create(title="Old plan", lane="long", state="done", finished_at=ago(days=400))

    run_now(submit("tidy_up", {}, title="Tidy"))

    assert [job.title for job in Job.objects.all()] == ["Tidy", "Old plan", "New mail"]


def test_after_an_outage_a_worker_gives_the_others_time_to_be_heard(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: now)
    monkeypatch.setattr(sweeper, "time", clock)
    now, verdicts = 0, {}
    contact = sweeper.Contact()
    for now in (20, 40, 60, 200, 220, 240, 260):
        contact.renew()
        verdicts[now] = contact.long_enough_to_judge

    assert [now for now, judges in verdicts.items() if judges] == [60, 260]
