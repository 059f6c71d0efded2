"""Letters are stored in the caller's transaction, and sent by a worker after it commits."""

import datetime as dt
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.message import sanitize_address
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from jobs.models import Job
from jobs.queue import submit
from scheduling.mail.links import Purpose, invitation_link
from scheduling.mail.replies import Fault, Refusal, judge
from scheduling.models import Letter

logger = logging.getLogger(__name__)

#: How long a letter waits for a mailbox that is full.
PATIENCE_WITH_A_MAILBOX = dt.timedelta(days=3)


@dataclass
class Delivery:
    sent: int = 0
    #: Those that their recipient will never take, which are dropped.
    refused: int = 0
    #: All the others, which stay.
    deferred: int = 0
    #: Why they stay. Empty where they only wait behind earlier letters to the same people.
    reason: str = ""

    @property
    def done(self) -> int:
        return self.sent + self.refused


def post(letters: Sequence[Letter], *, scope: str) -> None:
    """Queue unsaved letters as one job. Without a mail server, nothing happens."""
    if letters and settings.MAIL_ENABLED:
        title = ngettext("Sending %d mail", "Sending %d mails", len(letters)) % len(letters)
        job = submit("send_mail", {}, title=title, scope=scope)
        for letter in letters:
            letter.job = job
        Letter.objects.bulk_create(letters)


def deliver(job: Job, progress: Callable[[float], None]) -> Delivery:
    """Send what is left of a job's letters, on new connections for as long as any gets through.

    Each is deleted as soon as it is sent, so another attempt repeats one letter at most.
    """
    delivery, letters = Delivery(), Letter.objects.filter(job=job)
    total = delivery.deferred = letters.count()
    while before := delivery.deferred:
        try:
            _send_on_one_connection(job, delivery, lambda: progress(delivery.done / total))
        except OSError as error:
            delivery.reason = _unusable(judge(error).reply)
        delivery.deferred = letters.count()
        if delivery.deferred == before:
            break
    return delivery


def _send_on_one_connection(job: Job, delivery: Delivery, report: Callable[[], None]) -> None:
    _check_sender()
    delivery.reason = ""
    out_of_patience = timezone.now() - job.created_at > PATIENCE_WITH_A_MAILBOX
    with get_connection() as connection:
        for pk in list(Letter.objects.filter(job=job).values_list("pk", flat=True)):
            report()
            letter = Letter.objects.filter(pk=pk).first()
            # Nobody may hear of a later change before an earlier one.
            if letter is None or Letter.objects.waiting().filter(to=letter.to, pk__lt=pk).exists():
                continue
            refusal = _send(connection, letter)
            if refusal is None:
                delivery.sent += 1
            elif refusal.fault == Fault.RECIPIENT or (
                refusal.fault == Fault.RECIPIENT_FOR_NOW and out_of_patience
            ):
                logger.warning("Mail to %s was refused: %s", letter.to, refusal.reply)
                delivery.refused += 1
            elif refusal.fault == Fault.CONNECTION:
                delivery.reason = _unusable(refusal.reply)
                return
            else:
                delivery.reason = _("The mail server did not take some mail: %s") % refusal.reply
                continue
            letter.delete()


def _send(connection: BaseEmailBackend, letter: Letter) -> Refusal | None:
    try:
        connection.send_messages([_message(letter)])
    except OSError as error:
        return judge(error)
    except ValueError as error:
        # No mail can be addressed like this.
        return Refusal(Fault.RECIPIENT, str(error))
    return None


def _check_sender() -> None:
    """Django raises the same error for a bad sender as for a bad recipient."""
    try:
        sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
    except ValueError:
        raise OSError(_("EMAIL_FROM is not an email address.")) from None


def _unusable(reply: str) -> str:
    return _("The mail server could not be used: %s") % reply


def _message(letter: Letter) -> EmailMessage:
    text = letter.text
    if letter.account and letter.link:
        text += f"\n\n{invitation_link(letter.account, Purpose(letter.link))}"
    headers = {
        "Auto-Submitted": "auto-generated",
        "Message-ID": make_msgid(domain=urlsplit(settings.SITE_URL).hostname),
    }
    # A building's name may hold a line break, which a header cannot.
    subject = " ".join(letter.subject.split())
    return EmailMessage(subject, f"{text}\n", to=[letter.to], headers=headers)
