"""Recognise kinds of space, layers and attributes by the words of vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

#: Characters. A name says what it has to say well before this.
_LONGEST_TEXT = 200


def kind_of(text: str) -> str:
    """The kind of space that a name such as "Büro Meier" or "ESCALIER B1" suggests, or ""."""
    return _first_match("names", text)


def stated_kind(category: str) -> str:
    """The kind of which a category such as "elevator" is simply another spelling, or ""."""
    text = " ".join(words(category))
    return next((kind for kind, pattern in _patterns("categories") if pattern.fullmatch(text)), "")


@lru_cache(maxsize=4096)
def roles_of(name: str) -> frozenset[str]:
    """What a layer or a block of this name may hold: "door", "outline", "room" and so on."""
    text = re.sub(rf"\b{expression(section('lookalikes')['layers'])}\b", "", " ".join(words(name)))
    roles = frozenset(role for role, pattern in _patterns("layers") if pattern.search(text))
    if "window" in roles:
        roles |= {"clutter"}
    if "shell" in roles:
        return roles - {"shell", "room"} | {"outline"}
    # "Room outlines" are rooms, where a bare "Outline" is the floor's.
    return roles - {"outline"} if "room" in roles or kind_of(name) else roles


def extent_of(name: str) -> str:
    """Give "outline" for a name of a whole floor or building, "site" for more, and else ""."""
    text = " ".join(words(name))
    return next((what for what, each in _patterns("extents") if each.fullmatch(text)), "")


def is_desk(name: str) -> bool:
    """Whether furniture of this name is a desk. A "desk chair" is not."""
    text = " ".join(words(name))
    return next((what for what, each in _patterns("furniture") if each.search(text)), "") == "desk"


def fields_for(purpose: str, names: Iterable[str]) -> list[str]:
    """Those of the attribute names that usually hold the floor, the room and so on, best first."""
    by_spelling = {re.sub(r"[\W_]", "", fold(name)): name for name in names}
    usual = (entry.replace(" ", "") for entry in _entries(section("fields")[purpose]))
    return [by_spelling[spelling] for spelling in usual if spelling in by_spelling]


def fold(text: str) -> str:
    """Drop letter case and accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words(text: str) -> list[str]:
    """The folded words of a text, parted at digits, punctuation and inner capitals."""
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:_LONGEST_TEXT])
    return re.findall(r"[^\W\d_]+", fold(parted))


def section(name: str) -> dict[str, Any]:
    return _vocabulary()[name]


@cache
def expression(entries: str) -> str:
    """A regular expression for any one of a list of entries, the longest first."""
    ordered = sorted(_entries(entries), key=len, reverse=True)
    return "(?:{})".format("|".join(entry.replace("*", r"[^\W\d_]*") for entry in ordered))


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "vocabulary.toml").read_text(encoding="utf-8"))


@cache
def _entries(entries: str) -> list[str]:
    return [" ".join(fold(entry).split()) for entry in entries.split(",")]


@cache
def _patterns(name: str) -> list[tuple[str, re.Pattern[str]]]:
    return [
        (meaning, re.compile(rf"\b{expression(entries)}\b"))
        for meaning, entries in section(name).items()
    ]


@lru_cache(maxsize=4096)
def _first_match(name: str, text: str) -> str:
    plain = " ".join(words(text))
    matches = [
        (match.start(), -match.end(), meaning)
        for meaning, pattern in _patterns(name)
        if (match := pattern.search(plain))
    ]
    return min(matches)[2] if matches else ""
