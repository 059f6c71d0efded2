"""For monitors and load balancers. Neither check needs a login."""

from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from jobs import delivery
from jobs.models import Worker


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Fails only without the database: pages and feeds still work while no worker is alive."""
    checks = _database_and_worker()
    if not checks["database"]:
        return JsonResponse({"status": "down", **checks}, status=503)
    return JsonResponse({"status": "ok" if checks["worker"] else "degraded", **checks})


@require_safe
@never_cache
def readyz(request: HttpRequest) -> JsonResponse:
    """Fails unless a job that is started now would run."""
    checks = _database_and_worker() | {"queue": delivery.is_reachable()}
    ready = all(checks.values())
    return JsonResponse({"ready": ready, **checks}, status=200 if ready else 503)


def _database_and_worker() -> dict[str, bool]:
    try:
        return {"database": True, "worker": Worker.objects.alive().exists()}
    except (DatabaseError, InterfaceError):
        return {"database": False, "worker": False}
