"""Puts the words of a route into the reader's language.

A rota stores each route in English, as `Route.words` wrote it, and people of several languages
read the same rota. Names that the plan itself gave, such as "Main door", stay as they are.
"""

import re

from translation import gettext as _
from translation import gettext_noop

_ENTRANCES = (
    gettext_noop("north entrance"),
    gettext_noop("north-east entrance"),
    gettext_noop("east entrance"),
    gettext_noop("south-east entrance"),
    gettext_noop("south entrance"),
    gettext_noop("south-west entrance"),
    gettext_noop("west entrance"),
    gettext_noop("north-west entrance"),
)
_NOUNS = (
    gettext_noop("entrance"),
    gettext_noop("stairs"),
    gettext_noop("stair"),
    gettext_noop("lift"),
    gettext_noop("restroom"),
    gettext_noop("lounge"),
)
_PLACE = re.compile(rf"^({'|'.join((*_ENTRANCES, *_NOUNS))})(?= |$)")
_VISIT = re.compile(r"(?P<way>.*?)(?: \((?P<turn>out|back) by (?P<return>.*)\))?", re.DOTALL)


def translate_directions(words: str) -> str:
    """Such as "north entrance, stair B; restroom 2056", or the name of one place."""
    return "; ".join(map(_visit, words.split("; ")))


def _visit(words: str) -> str:
    match = _VISIT.fullmatch(words)
    assert match
    if not match["turn"]:
        return _places(words)
    out = match["turn"] == "out"
    both = _("%(way)s (out by %(return)s)") if out else _("%(way)s (back by %(return)s)")
    return both % {"way": _places(match["way"]), "return": _places(match["return"])}


def _places(words: str) -> str:
    return ", ".join(map(_place, words.split(", ")))


def _place(words: str) -> str:
    place, on_floor, floor = words.partition(" on floor ")
    place = _PLACE.sub(lambda noun: _(noun[0]), place)
    if not on_floor:
        return place
    return _("%(place)s on floor %(floor)s") % {"place": place, "floor": floor}
