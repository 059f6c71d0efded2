"""Reading a request's body, and refusing what no database or response could hold."""

import re
from collections.abc import Iterable
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework import negotiation, parsers
from rest_framework.exceptions import NotAcceptable, ParseError
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from api.framework.errors import TooLarge
from buildings.revisions.receiving import receiving

DEEPEST_NESTING = 32
_ROOM_FOR_FIELDS = 2**20
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


class JSONParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            document = super().parse(stream, media_type, {"encoding": "utf-8-sig"})
        except RecursionError:
            raise _too_deep() from None
        _check(document, depth=0)
        return document


def _check(value: object, *, depth: int) -> None:
    if isinstance(value, str) and _NOT_TEXT.search(value):
        raise ParseError(_("Text cannot hold a null character or half a surrogate pair."))
    if isinstance(value, list | dict):
        if depth == DEEPEST_NESTING:
            raise _too_deep()
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            _check(item, depth=depth + 1)


def _too_deep() -> ParseError:
    return ParseError(_("JSON may be nested at most %(most)d deep.") % {"most": DEEPEST_NESTING})


class MultiPartParser(parsers.MultiPartParser):
    """Refuses by the stated length, before a byte of the files is stored."""

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        most = parser_context["view"].largest_upload
        if int(parser_context["request"].headers["Content-Length"]) > most + _ROOM_FOR_FIELDS:
            raise TooLarge(most)
        with receiving():
            return super().parse(stream, media_type, parser_context)


class Negotiation(negotiation.DefaultContentNegotiation):
    """Each address has one format, so `Accept: text/csv` on a download is no reason to refuse."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: Any = None
    ) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except NotAcceptable:
            first = next(iter(renderers))
            return first, first.media_type
