"""Delivery to a real SMTP server on loopback."""

from datetime import timedelta
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone

from jobs.models import Job
from jobs.queue import cancel
from jobs.runner import run_now
from scheduling.mail.outbox import post
from scheduling.mail.stuck import send_now, stuck_mail
from scheduling.models import Letter, Slot
from scheduling.publishing.release import publish
from tests.fixtures.annex import MONDAY, SUNDAY
from tests.servers import free_port

EVERYONE = [f"{name}@example.org" for name in ("ada", "ben", "cy", "di", "eve")]


class MailServer:
    def __init__(self):
        self.port = free_port()
        self.received = []
        #: The reply to give for an address, in place of accepting it.
        self.refusals = {}
        #: The reply to give to every MAIL or DATA command.
        self.replies = {}
        self.most_a_connection = None
        self._controller = None

    def start(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()

    @property
    def recipients(self):
        return sorted(message["To"] for message in self.received)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if getattr(session, "count", 0) == self.most_a_connection:
            return "421 4.4.2 Message submission rate for this client has exceeded the limit"
        envelope.mail_from = address
        return self.replies.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" in self.replies:
            return self.replies["DATA"]
        session.count = getattr(session, "count", 0) + 1
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def server(settings):
    """Not started yet."""
    server = MailServer()
    settings.MAIL_ENABLED = True
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    yield server
    server.stop()


def test_a_worker_delivers_a_publication(installation, server, draft, finish):
    server.start()
    installation.start("worker", EMAIL_URL=f"smtp://127.0.0.1:{server.port}")
    publish(draft, MONDAY, SUNDAY)
    job = finish(Job.objects.get(kind="send_mail"))
    assert (job.result, server.recipients) == ({"sent": 5, "refused": 0, "deferred": 0}, EVERYONE)
    assert "Monday 12 January 2037, 08:00–12:00" in server.received[0].get_content()


def test_a_server_that_is_down_delays_the_mail_but_not_the_rota(server, draft):
    publish(draft, MONDAY, SUNDAY)
    job = run_now(Job.objects.get())
    assert (job.state, Slot.objects.confirmed().count()) == (Job.State.QUEUED, 8)
    assert job.error.startswith("The mail server could not be used")
    server.start()
    assert (run_now(job).state, server.recipients) == (Job.State.DONE, EVERYONE)


def test_one_bad_address_holds_up_nobody_and_nobody_gets_a_mail_twice(server, draft):
    server.refusals = {"ada@example.org": "550 No such user", "ben@example.org": "451 Later"}
    server.start()
    publish(draft, MONDAY, SUNDAY)
    job = run_now(Job.objects.get())
    assert (job.state, server.recipients) == (Job.State.QUEUED, EVERYONE[2:])
    server.refusals = {}
    assert (run_now(job).state, server.recipients) == (Job.State.DONE, EVERYONE[1:])


@pytest.fixture
def write(server, db):
    """`write(address, ...)` posts a letter to each as one job, on a server that is running."""
    server.start()

    def post_to(*addresses, subject="News", scope=""):
        post([Letter(to=to, subject=subject, text="Text") for to in addresses], scope=scope)
        return Job.objects.first()

    return post_to


def seconds_until(job):
    return round((job.due_at - timezone.now()).total_seconds(), -1)


@pytest.mark.parametrize(
    ("command", "reply"),
    [
        ("RCPT", "554 5.7.1 <ada@example.org>: Relay access denied"),
        ("RCPT", "550 relay not permitted"),
        ("RCPT", "530 5.7.0 Authentication required"),
        ("RCPT", "550 5.1.0 <rota@example.org>: Sender address rejected: User unknown"),
        ("RCPT", "550 Rejected"),
        ("MAIL", "530 5.7.57 Client not authenticated to send mail"),
        ("DATA", "554 5.2.252 SendAsDenied; rota@example.org not allowed to send as x@example.org"),
        ("DATA", "550 5.4.5 Daily user sending quota exceeded"),
        ("DATA", "554 5.2.2 mailbox full; STOREDRV.Submission.Exception:QuotaExceededException"),
    ],
)
def test_a_fault_of_the_server_keeps_every_letter_however_long_it_lasts(
    server, write, command, reply
):
    server.replies = {command: reply}
    server.refusals = dict.fromkeys(EVERYONE, reply) if command == "RCPT" else {}
    job = write(*EVERYONE)
    Job.objects.update(attempt_limit=1, created_at=timezone.now() - timedelta(days=9))
    assert (run_now(job).state, Letter.objects.count()) == ("queued", 5)
    assert reply[:9] in job.error and "@" not in job.error
    server.replies = server.refusals = {}
    assert (run_now(job).state, server.recipients) == ("done", EVERYONE)


def test_only_a_fault_of_its_recipient_drops_a_letter(server, write):
    replies = [
        "550 5.1.1 <sender@example.org>: Recipient address rejected: User unknown in relay table",
        "550 5.4.1 Recipient address rejected: Access denied",
        "550 Requested action not taken: mailbox unavailable",
        "552 5.2.2 The email account that you tried to reach is over quota",
        "452 4.2.2 Mailbox full",
    ]
    server.refusals = dict(zip(EVERYONE, replies, strict=True))
    job = run_now(write(*EVERYONE))
    assert Letter.objects.get().to == EVERYONE[4]
    Job.objects.update(created_at=timezone.now() - timedelta(days=4))
    assert (run_now(job).state, job.result["refused"]) == ("done", 1)


def test_a_bad_sender_is_no_fault_of_the_recipients(write, settings):
    settings.DEFAULT_FROM_EMAIL = "Rota <a@example.org> <b>"
    assert "EMAIL_FROM" in run_now(write(*EVERYONE)).error
    assert Letter.objects.count() == 5


def test_a_limit_for_each_connection_costs_no_wait(server, write):
    server.most_a_connection = 2
    assert (run_now(write(*EVERYONE)).state, server.recipients) == ("done", EVERYONE)


def test_waits_grow_only_while_nothing_gets_through(server, write):
    server.refusals = dict.fromkeys(EVERYONE, "451 4.7.1 Try again later")
    job = run_now(write(*EVERYONE))
    waits = [seconds_until(job)]
    for minutes in (10, 600):
        Letter.objects.update(stuck_since=timezone.now() - timedelta(minutes=minutes))
        waits.append(seconds_until(run_now(job)))
    del server.refusals[EVERYONE[0]]
    assert [*waits, seconds_until(run_now(job))] == [30, 600, 3600, 30]


def test_a_persons_letters_keep_their_order_and_hold_up_nobody_else(server, write):
    ada, ben = EVERYONE[:2]
    server.refusals = {ada: "450 4.2.0 Greylisted"}
    first = run_now(write(ada, subject="First"))
    server.refusals = {}
    second = run_now(write(ada, ben, subject="Second"))
    assert server.recipients == [ben]
    assert Job.objects.get(pk=first.pk).due_at <= timezone.now()
    run_now(first)
    run_now(second)
    assert [mail["Subject"] for mail in server.received if mail["To"] == ada] == ["First", "Second"]


def test_the_committee_sees_that_their_own_mail_is_stuck_and_why(server, write, building):
    server.replies = {"MAIL": "530 5.7.0 Authentication required"}
    run_now(write("zoe@example.org", scope="building:0"))
    job = write(*EVERYONE, scope=building.job_scope)
    assert stuck_mail(building) is None
    run_now(job)
    stuck = stuck_mail(building)
    assert (stuck.letters, stuck.job) == (5, job)
    assert stuck.reason == "The mail server could not be used: 530 5.7.0 Authentication required"
    send_now(building)
    assert Job.objects.filter(due_at__lte=timezone.now()).get() == job
    Job.objects.update(created_at=timezone.now() - timedelta(hours=1))
    assert stuck_mail(building).reason.startswith("No worker is running")
    cancel(job)
    assert stuck_mail(building) is None
