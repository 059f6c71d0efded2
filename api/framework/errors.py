"""The one shape of every error, and the status that each of the domain's refusals gets."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.conf import settings
from django.core import exceptions as django_errors
from django.db import InterfaceError, OperationalError
from django.http import Http404
from django.utils.log import log_response
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework import exceptions, serializers, views
from rest_framework.response import Response

from buildings.floorplan import FloorPlanError
from buildings.revisions.receiving import UploadRefused
from buildings.revisions.refit import CrossedChange
from scheduling.accounts.matching import AccountError
from scheduling.planning.adjusting import AdjustmentRefused
from scheduling.planning.problem import PlanningError
from scheduling.publishing.release import PublishingError
from scheduling.trading.openings import TradingError

_REFUSALS = (
    AccountError,
    CrossedChange,
    AdjustmentRefused,
    PlanningError,
    PublishingError,
    TradingError,
)


class FaultSerializer(serializers.Serializer):
    field = serializers.CharField(allow_null=True, help_text="A field, parameter or column.")
    row = serializers.IntegerField(allow_null=True, help_text="In an uploaded table.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="For programs, such as `not_found` or `refused`.")
    detail = serializers.CharField(help_text="For people.")
    faults = FaultSerializer(many=True)


def fault(message: str, field: str | None = None, row: int | None = None) -> dict[str, Any]:
    return {"field": field, "row": row, "message": message}


class Invalid(exceptions.APIException):
    status_code = 400
    default_code = "invalid"

    def __init__(self, detail: str, faults: Iterable[dict[str, Any]] = ()) -> None:
        super().__init__(detail)
        self.faults = list(faults)


class Refused(Invalid):
    """The request is well formed, but a rule or the present state of things forbids it."""

    status_code = 409
    default_code = "refused"


class Stale(exceptions.APIException):
    status_code = 412
    default_code = "stale"
    default_detail = gettext_lazy("This has changed since you read it. Read it again.")


class PastALimit(exceptions.APIException):
    status_code = 413
    default_code = "too_large"


class TooLarge(PastALimit):
    def __init__(self, most_bytes: int) -> None:
        super().__init__(_("Send at most %(most)d MB.") % {"most": most_bytes // 2**20})


class Unwritable(exceptions.APIException):
    status_code = 507
    default_code = "cannot_write"


class Unavailable(exceptions.APIException):
    status_code = 503
    default_code = "unavailable"
    default_detail = gettext_lazy("The database is not available. Try again shortly.")


def respond(raised: Exception, context: dict[str, Any]) -> Response:
    error = _as_api_error(raised)
    response = views.exception_handler(error, context)
    assert response is not None
    response.data = {
        "code": error.get_codes(),
        "detail": error.detail,
        "faults": getattr(error, "faults", []),
    }
    if response.status_code >= 500:
        request = context["request"]
        log_response("API: %s", request.path, response=response, request=request, exception=raised)
    return response


def _as_api_error(error: Exception) -> exceptions.APIException:
    match error:
        case exceptions.ValidationError() | django_errors.ValidationError():
            faults = list(_faults(serializers.as_serializer_error(error)))
            first = ": ".join(filter(None, [faults[0]["field"], faults[0]["message"]]))
            return Invalid(first, faults)
        case exceptions.APIException():
            return error
        case Http404():
            return exceptions.NotFound(_("There is no such thing, or it is not yours to see."))
        case django_errors.PermissionDenied():
            return exceptions.PermissionDenied(str(error) or None)
        case django_errors.RequestDataTooBig():
            return TooLarge(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        case django_errors.SuspiciousOperation():
            return Invalid(str(error))
        case _ if isinstance(error, _REFUSALS):
            return Refused(str(error), map(fault, getattr(error, "faults", ())))
        case UploadRefused():
            return (Unwritable if error.status == Unwritable.status_code else PastALimit)(
                str(error)
            )
        case FloorPlanError():
            return Invalid(str(error))
        case OperationalError() | InterfaceError():
            return Unavailable()
    return exceptions.APIException()


def _faults(detail: Any, path: tuple[str, ...] = ()) -> Iterator[dict[str, Any]]:
    """Nested fields are named like `days.2`."""
    if isinstance(detail, dict):
        for name, inner in detail.items():
            of_whole = name in ("non_field_errors", django_errors.NON_FIELD_ERRORS)
            yield from _faults(inner, path if of_whole else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _faults(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield fault(str(detail), ".".join(path) or None)
