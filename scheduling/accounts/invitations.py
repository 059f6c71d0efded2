"""Inviting people, by mail or with links that a committee passes on; and resetting a password."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from jobs.models import Job
from scheduling.accounts import matching
from scheduling.accounts.matching import AccountError
from scheduling.languages import in_language_of
from scheduling.mail.links import Purpose, invitation_link
from scheduling.mail.outbox import post
from scheduling.models import Handover, Letter, Person

#: Anyone may ask for a reset, so this keeps a stranger from flooding a mailbox.
BETWEEN_RESETS = dt.timedelta(minutes=5)


@dataclass(frozen=True)
class Invitation:
    person: Person
    link: str = ""
    #: Where there is no link, a sentence that says why.
    note: str = ""


@transaction.atomic
def invite(building: Building, people: Iterable[Person]) -> int:
    """Mail an invitation to each who has an address, and count them. Raises `AccountError`."""
    accounts, barred = _enrol(building, list(people))
    return _mail(building, accounts.values(), barred)


@transaction.atomic
def invite_account(building: Building, user: User) -> None:
    """Mail someone who is not on the staff, such as a new committee member."""
    _mail(building, [user], barred=())


@transaction.atomic
def links_to_copy(building: Building, people: Iterable[Person], *, by: User) -> list[Invitation]:
    """One for each person, in a constant number of queries. Earlier links go on working."""
    people = list(people)
    accounts, barred = _enrol(building, people)
    refusals = _refusals(accounts.values(), by)
    if not by.is_superuser:
        refusals |= {
            u.pk: matching.why_in_other_hands(u) for u in accounts.values() if u.pk in barred
        }
    links = _hand_over([user for user in accounts.values() if user.pk not in refusals], by)
    return [
        Invitation(person, links.get(user.pk, ""), refusals.get(user.pk, ""))
        if (user := accounts.get(person.pk))
        else Invitation(person, note=_("They have no email address, which is needed to sign in."))
        for person in people
    ]


def link_to_copy(user: User, *, by: User) -> str:
    """An administrator gets one for any account, which also resets a forgotten password.

    A committee gets one only for an unused account of its own. Raises `AccountError`.
    """
    if not by.is_superuser and (refusals := _refusals([user], by)):
        raise AccountError(refusals[user.pk])
    return _hand_over([user], by)[user.pk]


@transaction.atomic
def request_reset(email: str) -> None:
    """Mail a link if the address is known. The caller must not show whether it was."""
    user = matching.account_if_on_staff(email)
    if user is None or not user.is_active:
        return
    scope = f"account:{user.pk}"
    if not Job.objects.filter(scope=scope, created_at__gt=timezone.now() - BETWEEN_RESETS).exists():
        subject = _("Your Wideberth password")
        text = _(
            "Someone asked for a new password for this address. If it was not you, ignore this "
            "mail. Otherwise open this link, which works once and for a day:"
        )
        letter = Letter(to=user.email, subject=subject, text=text, account=user, link=Purpose.RESET)
        post([letter], scope=scope)


def has_been_used(user: User) -> bool:
    return user.has_usable_password() or user.last_login is not None


def _enrol(building: Building, people: Sequence[Person]) -> tuple[dict[int, User], set[int]]:
    """Each person's account by their id, and the accounts that could not be given to them."""
    people = [person for person in people if person.email]
    by_email = matching.accounts_for(person.email for person in people)
    accounts = {person.pk: by_email[person.email.lower()] for person in people}
    joining = [person for person in people if person.user_id != accounts[person.pk].pk]
    barred = matching.in_other_hands([accounts[person.pk] for person in joining], building)
    for person in joining:
        person.user = None if accounts[person.pk].pk in barred else accounts[person.pk]
    Person.objects.bulk_update(joining, ["user"], batch_size=200)
    return accounts, barred


def _refusals(users: Collection[User], by: User) -> dict[int, str]:
    """Whoever holds a link holds the account, so it must open nothing that they cannot."""
    others = Building.objects.exclude(pk__in=Building.objects.managed_by(by).values("pk"))
    elsewhere = Q(people__building__in=others) | Q(managed_buildings__in=others)
    if not by.is_superuser:
        elsewhere |= Q(is_superuser=True) | Q(is_staff=True)
    foreign = User.objects.filter(elsewhere, pk__in=[user.pk for user in users])
    why = _(
        "This account is used elsewhere too. Its link must come by mail or from an administrator."
    )
    refusals = dict.fromkeys(foreign.values_list("pk", flat=True), why)
    why = _(
        "They can sign in already. A forgotten password is reset by mail or by an administrator."
    )
    return refusals | {user.pk: why for user in users if has_been_used(user)}


def _hand_over(users: Collection[User], by: User) -> dict[int, str]:
    if by.is_superuser:
        return {user.pk: invitation_link(user) for user in users}
    Handover.objects.bulk_create(
        (Handover(account=user, by=by) for user in users), ignore_conflicts=True
    )
    return {user.pk: invitation_link(user, Purpose.HANDOVER) for user in users}


def _mail(building: Building, users: Iterable[User], barred: Collection[int]) -> int:
    if not settings.MAIL_ENABLED:
        raise AccountError(_("No mail server is set up. Copy the invitation links instead."))
    people = {
        person.user_id: person for person in building.people.only("user", "language", "building")
    }
    letters = []
    for user in users:
        with in_language_of(people.get(user.pk)):
            signs_in = has_been_used(user) and user.pk not in barred
            letters.append(_invitation(building, user, signs_in=signs_in))
    post(letters, scope=building.job_scope)
    return len(letters)


def _invitation(building: Building, user: User, *, signs_in: bool) -> Letter:
    subject = _("Your invitation to the rota of %(building)s") % {"building": building}
    opening = _("%(building)s uses Wideberth to say who is in when.") % {"building": building}
    letter = Letter(to=user.email, subject=subject, account=user)
    if signs_in:
        sign_in = _("Sign in with the account that you have:")
        letter.text = f"{opening} {sign_in}\n\n{settings.SITE_URL}{reverse('login')}"
    else:
        choose = _("Choose a password with this link, which works once and for %(days)d days:")
        letter.text = f"{opening} {choose % {'days': Purpose.INVITATION.lifetime.days}}"
        letter.link = Purpose.INVITATION
    return letter
