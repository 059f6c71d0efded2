"""Phrases that the messages share."""

from collections.abc import Iterable

from translation import gettext as _
from translation import ngettext

#: A longer list than this is no longer read.
MOST_LISTED = 6


def listed(names: Iterable[str], last: str = "and", *, most: int = MOST_LISTED) -> str:
    """Give "a", "a and b", "a, b and c", or the first few "and 12 others". `last` may be "or"."""
    items = list(names)
    if len(items) > most:
        items[most - 1 :] = [_("%(count)d others") % {"count": len(items) - most + 1}]
    if len(items) < 2:
        return "".join(items)
    joined = _("%(first)s or %(last)s") if last == "or" else _("%(first)s and %(last)s")
    return joined % {"first": ", ".join(items[:-1]), "last": items[-1]}


def counted(number: int, noun: str, plural: str = "") -> str:
    """Give "1 period" or "2 periods". The nouns of the solver's own messages are translated."""
    match noun:
        case "period":
            words = ngettext("%(count)d period", "%(count)d periods", number)
        case "person":
            words = ngettext("%(count)d person", "%(count)d people", number)
        case "desk":
            words = ngettext("%(count)d desk", "%(count)d desks", number)
        case "pin":
            words = ngettext("%(count)d pin", "%(count)d pins", number)
        case _:
            return f"{number} {noun if number == 1 else plural or noun + 's'}"
    return words % {"count": number}


def people_count(number: int) -> str:
    return counted(number, "person")


def team_names(names: Iterable[str]) -> str:
    return listed(_("team %(name)r") % {"name": name} for name in names)
