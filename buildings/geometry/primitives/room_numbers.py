"""What room numbers say: which rooms make a suite, and which are not numbered like the rest."""

import re
from collections import Counter
from collections.abc import Collection

#: The share of a floor's rooms that must be numbered alike for that to be the floor's scheme.
SCHEME_SHARE = 0.5


def suite_of(room: str) -> str:
    """Give the number without the letter that parts a suite: 210 for 210A and 210 b."""
    return re.sub(r"(?<=\d)[ .-]?[^\W\d_]{1,2}$", "", room)


def leads_to(outer: str, inner: str) -> bool:
    """Tell whether one number extends the other, as 210A and 210.1 do 210."""
    return inner.startswith(outer) and not inner[len(outer) : len(outer) + 1].isdigit()


def same_suite(first: str, second: str) -> bool:
    return suite_of(first) == suite_of(second) or leads_to(first, second) or leads_to(second, first)


def out_of_scheme(rooms: Collection[str]) -> set[str]:
    """Give the numbers unlike those of most of the floor, the empty one included.

    Stairs and service rooms often have no number, and an export then shows a database's id.
    """
    schemes = {room: _scheme(room) for room in rooms}
    counts = Counter(schemes[room] for room in rooms)
    usual, count = max(counts.items(), key=lambda item: item[::-1], default=(None, 0))
    if not usual or not usual[0] or count < SCHEME_SHARE * len(rooms):
        return set()
    return {room for room, scheme in schemes.items() if scheme != usual}


def _scheme(room: str) -> tuple[int, str]:
    """How many digits a number starts with and, of a long one, the first: that is the floor."""
    digits = re.search(r"\d+", room)
    if not digits or re.fullmatch(r"\d+[EW]\d+[NS](-\d+)?", room):
        return 0, ""
    return (len(digits[0]), digits[0][0]) if len(digits[0]) > 2 else (1, "")
