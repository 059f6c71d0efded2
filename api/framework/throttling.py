"""The limit on requests a minute, which holds across all web processes and machines."""

import logging
import math
import threading
import time
from dataclasses import dataclass
from typing import Any

from axes.helpers import get_client_ip_address
from django.conf import settings
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from jobs import counters, delivery

logger = logging.getLogger(__name__)

WINDOW_SECONDS = 60
# A process draws this share of a minute's requests at a time, so that few touch the counter.
_SHARE_DRAWN = 0.01


@dataclass
class _Allowance:
    """What this process has drawn for one caller and one minute, and not yet used."""

    minute: str = ""
    left: int = 0
    is_last: bool = False


# By caller. Not in Django's cache, which may forget requests that have been drawn.
_allowances: dict[str, _Allowance] = {}
_lock = threading.Lock()
# Addresses come and go, so past this many callers the table starts again.
_MOST_CALLERS = 100_000


class Throttle(BaseThrottle):
    """Counts by account, whichever of its tokens is used, and by address for the public schema."""

    def allow_request(self, request: Request, view: Any) -> bool:
        most = settings.API_REQUESTS_A_MINUTE
        if not most:
            return True
        # Each account's minutes run from when it was made, so that not all start again at once.
        user: Any = request.user
        origin = user.date_joined.timestamp() if user.pk else 0
        start = origin + (time.time() - origin) // WINDOW_SECONDS * WINDOW_SECONDS
        self._ends_at = start + WINDOW_SECONDS
        caller = str(user.pk or get_client_ip_address(request))
        minute = f"api:{caller}:{start}"
        with _lock:
            allowance = _allowances.get(caller, _Allowance())
            if allowance.minute != minute or not (allowance.left or allowance.is_last):
                if len(_allowances) > _MOST_CALLERS:
                    _allowances.clear()
                allowance = _allowances[caller] = _draw(minute, most)
            if not allowance.left:
                return False
            allowance.left -= 1
        return True

    def wait(self) -> float:
        return max(1, self._ends_at - time.time())


def _draw(key: str, most: int) -> _Allowance:
    batch = math.ceil(most * _SHARE_DRAWN)
    try:
        total = counters.add(key, batch)
    except delivery.errors() as error:
        logger.warning("The queue cannot be reached, so this process counts alone: %s", error)
        return _Allowance(key, most, is_last=True)
    return _Allowance(key, max(0, min(batch, most - (total - batch))), is_last=total >= most)
