from django.conf import settings
from django.db import models

from jobs.models import Job
from scheduling.models.person import Person


class Notice(models.Model):
    """What a person is told of a change. They can read it on their pages, with or without mail."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="notices")
    # A colleague whom the text names. Erasing them erases it.
    mentions = models.ForeignKey(Person, models.CASCADE, null=True, related_name="+")
    subject = models.TextField()
    text = models.TextField()
    read = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject


class LetterQuerySet(models.QuerySet["Letter"]):
    def waiting(self) -> "LetterQuerySet":
        """Without those whose job was cancelled or has given up."""
        return self.filter(job__in=Job.objects.unfinished())


class Letter(models.Model):
    """A mail that waits for the worker, which deletes it once the mail server has it."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="+")
    to = models.EmailField(db_index=True)
    subject = models.TextField()
    text = models.TextField()
    notice = models.ForeignKey(Notice, models.CASCADE, null=True, related_name="+")
    account = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+"
    )
    # Which link to the account is added on sending, if any. No link is ever stored.
    link = models.CharField(max_length=10, blank=True)
    # When its job last stopped making progress.
    stuck_since = models.DateTimeField(null=True)

    objects = LetterQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.subject
