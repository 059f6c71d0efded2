import copy
import datetime as dt
import uuid
from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from buildings.floorplan import Kind
from buildings.models import Building, Desk, ScopedQuerySet, Space
from scheduling.models.span import Span
from scheduling.models.validators import MOST_PERIODS_A_DAY, validate_absences
from scheduling.periods.absences import format_absences, parse_absences

LOWEST_PRIORITY, HIGHEST_PRIORITY = 0.01, 1000
#: Nobody can be seated in these.
WAYS_THROUGH = (Kind.CORRIDOR, Kind.STAIRS, Kind.LIFT)
#: A person's fields that hold times of the week.
WEEKLY_FIELDS = ("prefers", "avoids", "unavailable")
A_WEEK_AT_MOST = MaxValueValidator(7 * MOST_PERIODS_A_DAY)


def _weekly_periods(label: Any, help_text: Any) -> "models.CharField[str, str]":
    """Days and parts of days, as `scheduling.periods.absences` reads them."""
    return models.CharField(
        label, max_length=2000, blank=True, validators=[validate_absences], help_text=help_text
    )


def _pattern() -> "models.CharField[str, str]":
    return models.CharField(
        _("pattern"),
        max_length=100,
        blank=True,
        help_text=_("One of the policy's patterns, such as A. Empty lets the plan choose."),
    )


class Team(models.Model):
    building = models.ForeignKey(
        Building, models.CASCADE, related_name="teams", verbose_name=_("building")
    )
    name = models.CharField(_("name"), max_length=200)
    together = models.PositiveSmallIntegerField(
        _("periods together a week"),
        null=True,
        blank=True,
        validators=[A_WEEK_AT_MOST],
        help_text=_("Empty means all of its team days or, with none, follows the policy."),
    )
    meets_on = _weekly_periods(_("team days"), _("For example: Tue; Thu am. Empty means any."))
    at_least = models.PositiveSmallIntegerField(
        _("members who make a meeting"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text=_("Empty means all of them."),
    )
    pattern = _pattern()

    history = HistoricalRecords()
    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["building", "name"], name="team_name")]
        verbose_name = _("team")

    def __str__(self) -> str:
        return self.name


class PersonQuerySet(ScopedQuerySet["Person"]):
    def staff(self) -> "PersonQuerySet":
        """Real people, without the unnamed ones who stand in while a building has no staff."""
        return self.filter(unnamed=False)

    def current(self, today: dt.date) -> "PersonQuerySet":
        """The staff who are active and have not left. Those who start later are among them."""
        return self.staff().filter(active=True).exclude(ends_on__lt=today)


class Person(models.Model):
    building = models.ForeignKey(
        Building, models.CASCADE, related_name="people", verbose_name=_("building")
    )
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        editable=False,
        related_name="people",
    )
    # Unlike the row's id, this is the same in any database that the building is moved to.
    uid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    employee_id = models.CharField(_("employee id"), max_length=100, blank=True)
    name = models.CharField(_("name"), max_length=200, blank=True)
    email = models.EmailField(_("email"), blank=True)
    office = models.ForeignKey(
        Space,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="people",
        verbose_name=_("office"),
    )
    # With an office and no desk, any desk of that room will do.
    desk = models.ForeignKey(
        Desk, models.SET_NULL, null=True, blank=True, related_name="people", verbose_name=_("desk")
    )
    # Where someone with no office may sit: names of pools, names of floors, or "any".
    pools = models.JSONField(_("shares desks in"), default=list, blank=True)
    team = models.ForeignKey(
        Team, models.SET_NULL, null=True, blank=True, related_name="people", verbose_name=_("team")
    )
    priority = models.FloatField(
        _("priority"),
        default=1,
        validators=[MinValueValidator(LOWEST_PRIORITY), MaxValueValidator(HIGHEST_PRIORITY)],
        help_text=_("Where room is short, priority 2 gets about twice the periods of priority 1."),
    )
    minimum = models.PositiveSmallIntegerField(
        _("fewest periods a week"), default=0, validators=[A_WEEK_AT_MOST]
    )
    wanted = models.PositiveSmallIntegerField(
        _("wanted periods a week"),
        null=True,
        blank=True,
        validators=[A_WEEK_AT_MOST],
        help_text=_("Empty means as many as possible."),
    )
    unavailable = _weekly_periods(_("cannot attend"), _("For example: Mon; Wed pm"))
    prefers = _weekly_periods(_("would like to come"), _("For example: Tue; Thu am"))
    avoids = _weekly_periods(_("would rather not come"), _("For example: Fri"))
    pattern = _pattern()
    starts_on = models.DateField(_("first day"), null=True, blank=True)
    ends_on = models.DateField(_("last day"), null=True, blank=True)
    active = models.BooleanField(
        _("active"), default=True, help_text=_("Someone who is not active gets no slots.")
    )
    # Of their pages, mail and feeds. Empty follows their browser.
    language = models.CharField(_("language"), max_length=10, blank=True)
    step_free = models.BooleanField(_("needs a step-free route"), default=False)
    hide_name = models.BooleanField(_("hide my name from colleagues"), default=False)
    unnamed = models.BooleanField(default=False, editable=False)

    history = HistoricalRecords()
    objects = PersonQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                "building",
                Lower("email"),
                condition=~Q(email=""),
                name="person_email",
                violation_error_message=_("Someone in this building has that email already."),
            ),
            models.UniqueConstraint(
                fields=["building", "employee_id"],
                condition=~Q(employee_id=""),
                name="person_employee_id",
                violation_error_message=_("Someone in this building has that id already."),
            ),
            models.CheckConstraint(
                condition=Q(starts_on__isnull=True)
                | Q(ends_on__isnull=True)
                | Q(ends_on__gte=F("starts_on")),
                name="person_dates",
                violation_error_message=_("The last day cannot be before the first."),
            ),
            models.UniqueConstraint(
                fields=["office"], condition=Q(unnamed=True), name="person_unnamed_once"
            ),
            models.UniqueConstraint(
                fields=["desk"], condition=Q(unnamed=True), name="person_unnamed_once_a_desk"
            ),
            models.CheckConstraint(
                condition=Q(priority__gte=LOWEST_PRIORITY, priority__lte=HIGHEST_PRIORITY),
                name="person_priority",
            ),
            models.CheckConstraint(
                condition=Q(wanted__isnull=True) | Q(wanted__gte=F("minimum")),
                name="person_wanted",
                violation_error_message=_("The wanted periods cannot be fewer than the minimum."),
            ),
        ]
        verbose_name = _("person")
        verbose_name_plural = _("staff")

    def __str__(self) -> str:
        return self.name or str(_("Unnamed"))

    def tidy_times(self) -> None:
        """Spell their valid times of the week in the usual way, such as "Mon; Wed pm"."""
        for name in WEEKLY_FIELDS:
            setattr(self, name, format_absences(parse_absences(getattr(self, name))))

    def clean(self) -> None:
        errors = {}
        if not self.unnamed and not self.name.strip():
            errors["name"] = _("Give this person a name.")
        if self.desk and self.office and self.desk.space_id != self.office_id:
            errors["desk"] = _("That desk is not in that office.")
        if self.office and self.office.kind in WAYS_THROUGH and not self.desk:
            errors["office"] = _("Nobody can be seated in a corridor, a stairwell or a lift.")
        if self.building_id is not None:
            if self.office and self.office.floor.building_id != self.building_id:
                errors["office"] = _("That office is in another building.")
            if self.desk and self.desk.floor.building_id != self.building_id:
                errors["desk"] = _("That desk is in another building.")
            if self.team and self.team.building_id != self.building_id:
                errors["team"] = _("That team is in another building.")
        if errors:
            raise ValidationError(errors)

    @property
    def key(self) -> str:
        """Their id in problems and plans."""
        place = (self.desk or self.office) if self.unnamed else None
        return place.key if place else f"p{self.pk}"

    def employed_on(self, date: dt.date) -> bool:
        return self.active and (self.starts_on or date) <= date <= (self.ends_on or date)

    def on(self, date: dt.date, moves: "Iterable[Move] | None" = None) -> "Person":
        """The person as seated on that date: themselves, or an unsaved copy after their moves."""
        if moves is None:
            moves = self.moves.all() if self.pk else ()
        made = [move for move in moves if move.starts_on <= date]
        if not made:
            return self
        move, moved = max(made, key=lambda move: move.starts_on), copy.copy(self)
        moved.office, moved.desk, moved.pools = move.office, move.desk, move.pools
        return moved


class Move(models.Model):
    """A person's office, desk or pools from a date on. Once that comes, they become their own."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="moves")
    starts_on = models.DateField(_("from"))
    office = models.ForeignKey(
        Space, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("office")
    )
    desk = models.ForeignKey(
        Desk, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=_("desk")
    )
    pools = models.JSONField(_("shares desks in"), default=list, blank=True)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "person__building__committee"

    class Meta:
        ordering = ["starts_on", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["person", "starts_on"],
                name="move_once",
                violation_error_message=_("This person has a move on that day already."),
            )
        ]
        verbose_name = _("move")

    def __str__(self) -> str:
        return str(self.desk or self.office or ", ".join(self.pools))

    def clean(self) -> None:
        if self.desk:
            self.office = self.desk.space
        if not (self.office or self.pools):
            raise ValidationError({"office": _("Choose an office, a desk or a pool.")})
        if self.person_id:
            place = {"office": self.office, "desk": self.desk}
            Person(building_id=self.person.building_id, unnamed=True, **place).clean()


class Leave(Span):
    """A time when a person is away. They get no slots then."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="leaves")

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "person__building__committee"

    class Meta(Span.Meta):
        ordering = ["starts_on", "pk"]
        verbose_name = _("leave")
        verbose_name_plural = _("leave")
