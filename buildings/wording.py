"""Counts and lists for the sentences of a report."""

from collections.abc import Iterable

from translation import gettext as _
from translation import ngettext

#: Enough to find the trouble, and still one readable sentence.
MOST_LISTED = 12


def listing(things: Iterable[str], *, quote: bool = False) -> str:
    """Write "a, b and c", cutting a long list short with "and 5 more"."""
    words = [f'"{thing}"' if quote else thing for thing in dict.fromkeys(things)]
    if len(words) > MOST_LISTED:
        words[MOST_LISTED - 1 :] = [_("%s more") % f"{len(words) - MOST_LISTED + 1:,}"]
    if len(words) < 2:
        return "".join(words)
    return _("%(first)s and %(last)s") % {"first": ", ".join(words[:-1]), "last": words[-1]}


def counted(count: int, noun: str) -> str:
    """Write "1 room" or "1,200 rooms". The nouns that reports use are translated."""
    words = {
        "corridor": ngettext("%s corridor", "%s corridors", count),
        "desk": ngettext("%s desk", "%s desks", count),
        "door": ngettext("%s door", "%s doors", count),
        "gap": ngettext("%s gap", "%s gaps", count),
        "lift": ngettext("%s lift", "%s lifts", count),
        "line": ngettext("%s line", "%s lines", count),
        "lounge": ngettext("%s lounge", "%s lounges", count),
        "office": ngettext("%s office", "%s offices", count),
        "other room": ngettext("%s other room", "%s other rooms", count),
        "outline": ngettext("%s outline", "%s outlines", count),
        "restroom": ngettext("%s restroom", "%s restrooms", count),
        "room": ngettext("%s room", "%s rooms", count),
        "smaller part": ngettext("%s smaller part", "%s smaller parts", count),
        "space": ngettext("%s space", "%s spaces", count),
        "stairwell": ngettext("%s stairwell", "%s stairwells", count),
        "tangled outline": ngettext("%s tangled outline", "%s tangled outlines", count),
        "unnumbered room": ngettext("%s unnumbered room", "%s unnumbered rooms", count),
        "drawn stair or lift line": ngettext(
            "%s drawn stair or lift line", "%s drawn stair or lift lines", count
        ),
    }
    if noun in words:
        return words[noun] % f"{count:,}"
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
