import datetime as dt

from django.db import models
from django.db.models import F, Q
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from scheduling.periods.timetable import MINUTES_A_DAY, Hours


class Span(models.Model):
    """A run of days, the last included: all of each day, or the same hours of each."""

    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    starts_at = models.TimeField(
        _("from"), null=True, blank=True, help_text=_("Empty means from the start of each day.")
    )
    ends_at = models.TimeField(
        _("until"), null=True, blank=True, help_text=_("Empty means until the end of each day.")
    )

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=Q(ends_on__gte=F("starts_on")),
                name="%(class)s_dates",
                violation_error_message=_("The last day cannot be before the first."),
            ),
            models.CheckConstraint(
                condition=Q(starts_at__isnull=True)
                | Q(ends_at__isnull=True)
                | Q(ends_at=dt.time())
                | Q(ends_at__gt=F("starts_at")),
                name="%(class)s_hours",
                violation_error_message=_("The hours must end after they start, and by midnight."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.starts_on} – {self.ends_on}" + ("" if self.whole_days else f", {self.hours}")

    @property
    def when(self) -> str:
        """Its dates with the month in words, which nobody can misread, and any hours."""
        ends = dict.fromkeys([self.starts_on, self.ends_on])
        days = " – ".join(date_format(day, str(_("j F Y"))) for day in ends)
        return days if self.whole_days else f"{days}, {self.hours}"

    @property
    def hours(self) -> Hours:
        start, end = (60 * t.hour + t.minute if t else 0 for t in (self.starts_at, self.ends_at))
        return Hours(start, end or MINUTES_A_DAY)

    @property
    def whole_days(self) -> bool:
        return self.hours == Hours(0, MINUTES_A_DAY)

    def covers(self, date: dt.date, hours: Hours) -> bool:
        """Whether it takes any time out of a period with these hours on that date."""
        return self.starts_on <= date <= self.ends_on and self.hours.shared_minutes(hours) > 0
