"""Letters are stored in the caller's transaction, and sent by a worker after it commits."""

import logging
import smtplib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils.translation import ngettext

from jobs.models import Job
from jobs.queue import submit
from scheduling.mail.links import Purpose, invitation_link
from scheduling.models import Letter

logger = logging.getLogger(__name__)


@dataclass
class Delivery:
    sent: int = 0
    #: Those that the server will never take, which are dropped.
    refused: int = 0
    #: Those that it may take later, which stay.
    deferred: int = 0


def post(letters: Sequence[Letter], *, scope: str) -> None:
    """Queue unsaved letters as one job. Without a mail server, nothing happens."""
    if letters and settings.MAIL_ENABLED:
        title = ngettext("Sending %d mail", "Sending %d mails", len(letters)) % len(letters)
        job = submit("send_mail", {}, title=title, scope=scope)
        for letter in letters:
            letter.job = job
        Letter.objects.bulk_create(letters)


def deliver(job: Job, progress: Callable[[float], None]) -> Delivery:
    """Send what is left of a job's letters. Raises `OSError` if the server cannot be used.

    Each is deleted as soon as it is sent, so another attempt repeats one letter at most.
    """
    delivery = Delivery()
    waiting = list(Letter.objects.filter(job=job).values_list("pk", flat=True))
    with get_connection() as connection:
        for done, pk in enumerate(waiting):
            progress(done / len(waiting))
            if (letter := Letter.objects.filter(pk=pk).first()) is None:
                continue
            try:
                connection.send_messages([_message(letter)])
                delivery.sent += 1
            except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, ValueError) as error:
                if _is_temporary(error):
                    delivery.deferred += 1
                    continue
                logger.warning("Mail to %s was refused: %s", letter.to, error)
                delivery.refused += 1
            letter.delete()
    return delivery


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


def _is_temporary(error: Exception) -> bool:
    """SMTP's replies in the 400s mean "not now"."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return any(code < 500 for code, _reply in error.recipients.values())
    return isinstance(error, smtplib.SMTPDataError) and error.smtp_code < 500
