"""Count on from a room number."""

import re
from collections.abc import Iterator
from itertools import count, takewhile


def count_from(first: str, step: int) -> Iterator[str]:
    """Count in the last digits, and keep what stands round them: "B.08a", "B.10a", "B.12a".

    It ends below zero, and after `first` if that has no digits.
    """
    yield first
    if parts := re.fullmatch(r"(.*?)([0-9]+)([^0-9]*)", first):
        before, digits, after = parts.groups()
        for number in takewhile(lambda each: each >= 0, count(int(digits) + step, step)):
            yield f"{before}{number:0{len(digits)}}{after}"
