"""A person's messages, a page at a time."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from scheduling.models import Person
from scheduling.pages.access import personal_page, show
from scheduling.privacy.visibility import Viewer

NOTICES_A_PAGE = 20


@personal_page
def notices(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    """Only those that are shown count as read."""
    page = Paginator(person.notices.all(), NOTICES_A_PAGE).get_page(request.GET.get("page"))
    if unread := [notice.pk for notice in page if not notice.read]:
        person.notices.filter(pk__in=unread).update(read=True)
    return show(request, viewer, "notices", {"notices": page})
