"""Whom a wrong password counts against."""

import re
from collections.abc import Mapping
from ipaddress import ip_address
from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from django.conf import settings
from django.http import HttpRequest

LONGEST_NAME = 255
# Some proxies, Azure's among them, add the port: 192.0.2.1:4711 or [2001:db8::1]:4711.
_WITH_PORT = re.compile(r"^(?:\[(.*)\](?::\d+)?|([\d.]+):\d+)$")


def client_address(request: HttpRequest) -> str | None:
    """The address that the outermost trusted proxy saw. The client wrote any before it."""
    forwarded = request.headers.get("X-Forwarded-For", "").replace(",", " ").split()
    hops = [*forwarded, request.META.get("REMOTE_ADDR", "")]
    try:
        return str(ip_address(_WITH_PORT.sub(r"\1\2", hops[-1 - settings.PROXY_COUNT])))
    except (IndexError, ValueError):
        return hops[-1] or None


def account_name(request: HttpRequest, credentials: Mapping[str, str] | None) -> str:
    """One name for every spelling of an email address, or each would get its own guesses."""
    return _spelling((credentials or request.POST).get("username") or "")


class Handler(AxesDatabaseHandler):
    """Lifts a lock by any spelling of the name, as `axes_reset_username` is given it."""

    def reset_attempts(self, *, username: str | None = None, **others: Any) -> int:
        return super().reset_attempts(username=username and _spelling(username), **others)


def _spelling(name: str) -> str:
    return name.strip().casefold()[:LONGEST_NAME]
