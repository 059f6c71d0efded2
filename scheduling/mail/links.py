"""Links that set an account's password. They are signed, not stored, and work once."""

import datetime as dt
from enum import StrEnum

from django.conf import settings
from django.contrib.auth.models import User
from django.core.signing import BadSignature, TimestampSigner
from django.urls import reverse
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

_SEPARATOR = "."
# Links that are already in people's inboxes were signed with this.
_SALT = "scheduling.accounts.links"


class Purpose(StrEnum):
    INVITATION = "invite"
    RESET = "reset"
    #: An invitation that a committee passes on, which says nothing of who owns the address.
    HANDOVER = "handover"

    @property
    def lifetime(self) -> dt.timedelta:
        return dt.timedelta(days=1 if self == Purpose.RESET else 14)


def password_path(user: User, purpose: Purpose) -> str:
    uid = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("set_password", args=[uid, _signer(user).sign(purpose.value)])


def invitation_link(user: User, purpose: Purpose = Purpose.INVITATION) -> str:
    """For the account's owner or an administrator. A committee goes through `invitations`."""
    return settings.SITE_URL + password_path(user, purpose)


def purpose_of(user: User | None, token: str | None) -> Purpose | None:
    """None unless the token is this account's, unused and in date."""
    if user is None or not user.is_active or not token:
        return None
    try:
        purpose = Purpose(token.partition(_SEPARATOR)[0])
        _signer(user).unsign(token, max_age=purpose.lifetime)
    except (ValueError, BadSignature):
        return None
    return purpose


def _signer(user: User) -> TimestampSigner:
    # A link dies when the password or the address changes, or the account gains powers.
    state = (user.pk, user.password, user.email, user.is_staff, user.is_superuser)
    return TimestampSigner(salt=f"{_SALT}{state}", sep=_SEPARATOR)
