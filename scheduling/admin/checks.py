"""Whether a page waits for its rota to be checked, which takes a second or two for thousands."""

from django.http import HttpRequest

from buildings.models import Building

#: Up to so many people, a check takes no longer than the rest of the page.
MOST_CHECKED_AT_ONCE = 400


def checks_at_once(request: HttpRequest, building: Building) -> bool:
    """If not, the page includes `checking.html`, which asks for it again with the checks made."""
    return "checked" in request.GET or building.people.count() <= MOST_CHECKED_AT_ONCE
