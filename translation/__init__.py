"""Translation for the packages that import no Django. By itself it answers in English.

from translation import gettext as _, ngettext

_("Floor %(floor)s has no stairs.") % {"floor": floor}
ngettext("%(count)d door", "%(count)d doors", count) % {"count": count}
"""

from gettext import NullTranslations
from typing import Protocol

__all__ = ["Translator", "gettext", "gettext_noop", "ngettext", "use"]


class Translator(Protocol):
    """Such as a `gettext.GNUTranslations`, or the module `django.utils.translation`."""

    def gettext(self, message: str, /) -> str: ...

    def ngettext(self, singular: str, plural: str, number: int, /) -> str: ...


_translator: Translator = NullTranslations()


def use(translator: Translator) -> None:
    """Have every later message of this process translated by `translator`."""
    global _translator
    _translator = translator


def gettext(message: str) -> str:
    return _translator.gettext(message)


def ngettext(singular: str, plural: str, number: int) -> str:
    return _translator.ngettext(singular, plural, number)


def gettext_noop(message: str) -> str:
    """Mark a constant for the catalogues. Pass it to `gettext` where it is shown."""
    return message
