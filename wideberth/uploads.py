"""Taking in a form's files before anything else asks for them, so that a failure is explained."""

import resource
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from buildings.revisions.receiving import UploadRefused, receiving

# Beside an upload's, for sockets, the database and the other threads.
_SPARE_FILES = 1024


class UploadMiddleware(MiddlewareMixin):
    def __init__(self, get_response: Any) -> None:
        super().__init__(get_response)
        _allow_open_files()

    def process_view(self, request: HttpRequest, view: Any, *args: Any) -> HttpResponse | None:
        # The API, which is exempt, reads its requests itself.
        if request.content_type != "multipart/form-data" or getattr(view, "csrf_exempt", False):
            return None
        try:
            with receiving():
                _files = request.FILES
        except UploadRefused as refusal:
            return render(request, "upload_refused.html", {"why": refusal}, status=refusal.status)
        return None


def _allow_open_files() -> None:
    """Django keeps each file of a large upload open, and the usual limit is 1,024."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    needed = settings.DATA_UPLOAD_MAX_NUMBER_FILES + _SPARE_FILES
    if 0 <= soft < needed:
        resource.setrlimit(
            resource.RLIMIT_NOFILE, (needed if hard < 0 else min(needed, hard), hard)
        )
