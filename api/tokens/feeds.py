"""A token can read its owner's feed addresses, and those go on working without it."""

from typing import Any

from django.db import transaction

from scheduling.models import Feed


def count_feeds(user: Any) -> int:
    return Feed.objects.filter(user=user).count()


@transaction.atomic
def renew_feeds(user: Any) -> None:
    """Give each of the user's feeds a new address."""
    for feed in Feed.objects.filter(user=user):
        feed.renew()
