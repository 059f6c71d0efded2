"""The language in which to write to someone."""

from django.conf import settings
from django.utils import translation

from scheduling.models import Person


def language_of(person: Person | None) -> str:
    """Their own choice while the site offers it, and otherwise the site's language for staff."""
    chosen = person.language if person else ""
    return chosen if chosen in dict(settings.LANGUAGES) else settings.STAFF_LANGUAGE


def in_language_of(person: Person | None) -> translation.override:
    """Within `with in_language_of(person):`, words, dates and numbers are in their language."""
    return translation.override(language_of(person))
