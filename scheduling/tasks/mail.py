"""Sending mail, and forgetting old notices."""

import datetime as dt
import logging

from django.utils import timezone
from django.utils.translation import gettext as _

from jobs.errors import Retry
from jobs.models import Job
from jobs.queue import hurry
from jobs.registry import Lane, job
from jobs.run import Run
from jobs.runner import FIRST_RETRY_DELAY, LONGEST_RETRY_DELAY
from scheduling.mail.outbox import deliver
from scheduling.models import Letter, Notice

logger = logging.getLogger(__name__)

#: For workers that die while sending. Waiting for the mail server spends none.
ATTEMPTS = 80
KEEP_NOTICES_FOR = dt.timedelta(days=90)


@job("send_mail", lane=Lane.QUICK, attempts=ATTEMPTS)
def send_mail(run: Run) -> None:
    delivery = deliver(run.job, lambda fraction: run.progress(_("Sending"), fraction))
    behind_others = delivery.deferred and not delivery.reason
    if delivery.done or (behind_others and run.job.attempt == 1):
        # The server works, or may by now, so mail that has backed off need wait no longer.
        hurry(Job.objects.filter(kind=run.job.kind))
    if delivery.deferred:
        reason = delivery.reason or _("It waits behind earlier mail to the same people.")
        logger.warning("%d mails of job %s wait. %s", delivery.deferred, run.job.pk, reason)
        raise Retry(_wait(run.job, progressed=bool(delivery.done)), reason=reason, free=True)
    with run.finishing() as result:
        result |= {"sent": delivery.sent, "refused": delivery.refused, "deferred": 0}


def _wait(job: Job, *, progressed: bool) -> dt.timedelta:
    """As long again as nothing has got through, so the waits double only while that lasts."""
    letters, now = Letter.objects.filter(job=job), timezone.now()
    (letters if progressed else letters.filter(stuck_since=None)).update(stuck_since=now)
    since = letters.values_list("stuck_since", flat=True).first() or now
    return min(max(now - since, FIRST_RETRY_DELAY), LONGEST_RETRY_DELAY)


@job("forget_notices", lane=Lane.QUICK, every=dt.timedelta(days=1))
def forget_notices(run: Run) -> None:
    with run.finishing():
        Notice.objects.filter(created_at__lt=timezone.now() - KEEP_NOTICES_FOR).delete()
