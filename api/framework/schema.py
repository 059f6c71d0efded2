"""Adds to the OpenAPI schema what every operation shares: tokens, errors and ETags."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema

from api.framework.errors import ErrorSerializer

_ERRORS = {
    "400": "A field or parameter is invalid.",
    "401": "There is no valid token or session.",
    "403": "The token is read-only, or this is for committees.",
    "404": "There is no such thing, or it is not yours to see.",
    "409": "A rule, or the present state of things, forbids it.",
    "412": "It has changed since the ETag in If-Match was read.",
    "413": "The body is too large.",
    "415": "The body is in another format.",
    "429": "Too many requests. Retry-After says how long to wait.",
}
_SUMMARIES = {
    "retrieve": "Read one",
    "create": "Add one",
    "partial_update": "Change some of its fields",
    "destroy": "Delete one",
}
_ETAG = {"description": "Changes whenever the body does.", "schema": {"type": "string"}}


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "api.tokens.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Inspector(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if operation := super().get_operation(*args, **kwargs):
            self.resolve_serializer(ErrorSerializer, "response")
            _complete(operation, self.method.lower(), of_one="{" in self.path)
        return operation

    def get_summary(self) -> str:
        """What the docs show beside the address."""
        if usual := _SUMMARIES.get(getattr(self.view, "action", "")):
            return usual
        return self.get_description().partition(". ")[0].rstrip(".")


def add_error_responses(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    error = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    result["components"]["responses"] = {
        f"Error{status}": {"description": words, "content": error}
        for status, words in _ERRORS.items()
    }
    return result


def _complete(operation: dict[str, Any], method: str, *, of_one: bool) -> None:
    responses, parameters = operation["responses"], operation.setdefault("parameters", [])
    statuses = ["400", "401", "403", "404", "409", "429"]
    for status in responses.keys() & {"200", "201"}:
        responses[status].setdefault("headers", {})["ETag"] = _ETAG
    if method == "get":
        responses["304"] = {"description": "It is as the ETag in If-None-Match had it."}
    elif of_one:
        statuses.append("412")
        parameters.append(
            {
                "name": "If-Match",
                "in": "header",
                "schema": {"type": "string"},
                "description": "The ETag that you last read. If it has changed, nothing is done.",
            }
        )
    if "requestBody" in operation:
        statuses += ["413", "415"]
    for status in sorted(statuses):
        responses[status] = {"$ref": f"#/components/responses/Error{status}"}
