"""Starting a building, and who sits on its committee."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from buildings.models import Building
from buildings.models.slugs import free_slug
from scheduling.accounts.invitations import has_been_used, invite_account, link_to_copy
from scheduling.accounts.matching import AccountError, account_for


@transaction.atomic
def add_building(building: Building, user: User) -> None:
    """Save a new building with its founder on the committee. A missing slug is made up."""
    building.slug = building.slug or free_slug(building.name)
    building.save()
    building.committee.add(user)


@transaction.atomic
def add_member(building: Building, email: str, *, by: User) -> tuple[User, str]:
    """The member, and the link to pass on if they need one and no mail can be sent.

    Raises `AccountError`.
    """
    member = account_for(email, building)
    building.committee.add(member)
    _record(building, by, _("a member joined the committee"))
    if settings.MAIL_ENABLED:
        invite_account(building, member)
    elif not has_been_used(member):
        return member, link_to_copy(member, by=by)
    return member, ""


@transaction.atomic
def remove_member(building: Building, member: User, *, by: User) -> None:
    building.lock()
    if not by.is_superuser and not building.committee.exclude(pk=member.pk).exists():
        raise AccountError(_("A committee needs one member. Add another first."))
    building.committee.remove(member)
    _record(building, by, _("a member left the committee"))


def _record(building: Building, by: User, reason: str) -> None:
    history = Building.history
    history.bulk_history_create(
        [building], update=True, default_user=by, default_change_reason=reason
    )
