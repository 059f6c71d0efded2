"""Whether a building's mail is getting out, and if not, why."""

import datetime as dt
from dataclasses import dataclass

from django.db.models import Count, Min
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from jobs.models import Job, Worker
from jobs.queue import hurry
from scheduling.models import Letter

#: A letter that no worker has tried by then is not merely in the queue.
LONGEST_USUAL_WAIT = dt.timedelta(minutes=5)


@dataclass(frozen=True)
class StuckMail:
    letters: int
    #: When the oldest was written.
    since: dt.datetime
    #: A sentence, with the mail server's own words.
    reason: str
    #: The oldest job that holds any. Cancelling it gives its letters up.
    job: Job


def stuck_mail(building: Building) -> StuckMail | None:
    """None while mail goes out as it should."""
    letters = Letter.objects.waiting().filter(job__scope=building.job_scope)
    stuck, reason = letters.exclude(job__error=""), ""
    if not Worker.objects.alive().exists():
        late = letters.filter(job__created_at__lt=timezone.now() - LONGEST_USUAL_WAIT)
        if late.exists():
            stuck, reason = letters, _("No worker is running, so nothing sends the mail.")
    found = stuck.aggregate(letters=Count("pk"), job=Min("job"))
    job = Job.objects.filter(pk=found["job"]).first() if found["letters"] else None
    return StuckMail(found["letters"], job.created_at, reason or job.error, job) if job else None


def send_now(building: Building) -> None:
    """Try the building's waiting mail at once, as after the mail server has been mended."""
    hurry(Job.objects.filter(kind="send_mail", scope=building.job_scope))
