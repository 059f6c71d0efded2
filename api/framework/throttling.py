from django.conf import settings
from rest_framework.throttling import UserRateThrottle


class Throttle(UserRateThrottle):
    """Counts by account, whichever of its tokens is used, and by address for the public schema."""

    def get_rate(self) -> str | None:
        most = settings.API_REQUESTS_A_MINUTE
        return f"{most}/min" if most else None
