"""Give rooms the number and name that are written inside them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from shapely import STRtree

from buildings.floorplan import Label, Space
from buildings.importers.kinds.vocabulary import expression, fold, section
from buildings.importers.survey import Survey
from translation import gettext

#: Areas, heights and dimensions: "12,5 m²", "120 SF", "3.2 x 4.5".
_MEASURE = re.compile(
    r"(?i)(?:\b\w{1,6} ?[=:] ?)?(?<![\w.])(?:\d+[.,]\d+ c?m|\d[\d.,]* ?"
    r"(?:m[²2³3]|m\^2|qm|sq\.? ?(?:m|ft)|sf|ft[²2]|[x×] ?\d[\d.,]*(?: ?c?m)?))(?!\w)"
)
#: "101", "A-1.07", "E003bis", "B015 a", "R 204".
_NUMBER = re.compile(
    r"(?<![\w./-])(?:[A-Z] |[^\W\d_]{1,4}[-._']?)?\d\w*(?:[-./]\w+)*(?: [a-z](?= |$))?(?!\w)"
)
_LONGEST_LABEL = 300


def parse_label(text: str) -> tuple[str, str, int | None]:
    """Split "A019 Secrétariat 2 places 18 m²" into a room number, a name and a count of desks."""
    room, desks, names = "", None, []
    for line in text[:_LONGEST_LABEL].splitlines():
        line = _MEASURE.sub(" ", " ".join(line.split()))
        for match in re.finditer(r"(?<![\w.])(?:\d+/)?(\d{1,3}) ([^\W\d_]+)", line):
            if re.fullmatch(expression(section("labels")["desks"]), fold(match[2])):
                desks, line = int(match[1]), line.replace(match[0], " ")
        names.append(line)
    numbers = [match[0] for line in names for match in _NUMBER.finditer(line)]
    if numbers:
        # In "Lab 2, 1.104" the room is the longer number.
        room = max(numbers, key=lambda number: min(sum(map(str.isdigit, number)), 3))
    name = " ".join(" ".join(names).replace(room, " " if room else "", 1).split())
    return room, name.strip(" -–:,;()"), desks


def labelled(
    spaces: Sequence[Space], labels: Sequence[Label], survey: Survey
) -> tuple[list[Space], list[Label]]:
    """The spaces with what their labels say, and the labels that lie in no space."""
    index = STRtree([space.shape for space in spaces])
    inside = defaultdict(list)
    loose = []
    for label in labels:
        around = [
            at for at in index.query(label.point, "within") if spaces[at].floor == label.floor
        ]
        if around:
            inside[min(around, key=lambda at: spaces[at].shape.area)].append(label.text)
        else:
            loose.append(replace(label, text=" ".join(label.text[:_LONGEST_LABEL].split())))
    named = [with_labels(space, inside[at]) for at, space in enumerate(spaces)]
    for space, others in named:
        if others:
            survey.warn(
                gettext("The outline of room %(room)s also holds the number %(others)s.")
                % {"room": space.room, "others": others[0]}
            )
    return [space for space, _ in named], loose


def with_labels(space: Space, texts: Sequence[str]) -> tuple[Space, list[str]]:
    """The space with what the texts in it say, and any further room numbers among them."""
    if not texts:
        return space, []
    # The label with the fullest number leads, because the first word that names a kind wins.
    parsed = sorted(
        map(parse_label, dict.fromkeys(texts)),
        key=lambda label: -min(sum(map(str.isdigit, label[0])), 3),
    )
    room = space.room or parsed[0][0]
    others = [number for number, _, _ in parsed if number not in ("", room)]
    names = dict.fromkeys(filter(None, [space.name, *(name for _, name, _ in parsed)]))
    return replace(
        space,
        room=room,
        name=" ".join(names)[:_LONGEST_LABEL],
        capacity=space.capacity or next((desks for _, _, desks in parsed if desks), None),
    ), others
