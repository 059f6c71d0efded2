"""Give rooms the numbers and names that are written in them, and doubt what does not fit."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Point

from buildings.floorplan import WAYS, Doubt, Kind, Label, Space
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.labels import with_labels
from buildings.importers.linework.captions import Caption
from buildings.importers.linework.cells import NOWHERE, Cells
from buildings.wording import listing
from translation import gettext as _

#: Metres from a cupboard at which its number may be written, for want of room inside.
BESIDE = 1.5
#: Square metres of a room that is too small for its number.
CRAMPED = 4.0
#: Square metres. In a larger corridor, a word such as "copier" names only a corner of it.
HALL = 60.0


def homes_of(captions: Sequence[Caption], scale: float, cells: Cells) -> list[int]:
    """The cell that each caption is about.

    Text is placed by a corner, which may lie next door. Its middle then finds a bare room.
    """
    if not captions:
        return []
    anchors, centres = (
        np.array(each) * scale
        for each in zip(*((c.anchor, c.centre) for c in captions), strict=True)
    )
    homes = cells.at(anchors).tolist()
    taken = Counter(zip(homes, (bool(each.number) for each in captions), strict=True))
    for at, other in enumerate(cells.at(centres).tolist()):
        is_number = bool(captions[at].number)
        can_leave = (
            homes[at] == NOWHERE
            or taken[homes[at], is_number] + (not is_number and taken[homes[at], True]) > 1
        )
        if (
            other != NOWHERE
            and can_leave
            and (homes[at] == NOWHERE or not (taken[other, is_number] or taken[other, True]))
        ):
            taken[homes[at], is_number] -= 1
            taken[other, is_number] += 1
            homes[at] = other
    strays = [
        at
        for at, e in enumerate(captions)
        if e.number
        and (homes[at] == NOWHERE or taken[homes[at], True] > 1 or cells.area[homes[at]] > 100)
    ]
    points = shapely.points(centres[strays].reshape(-1, 2))
    point, cell = cells.index.query(points, "dwithin", BESIDE)
    gaps = shapely.distance(points[point], cells.shapes[cell])
    moved = set()
    for pair in np.argsort(gaps):
        at, other = strays[point[pair]], int(cell[pair])
        is_near = cells.area[other] < CRAMPED or (homes[at] == NOWHERE and gaps[pair] < BESIDE / 3)
        if is_near and at not in moved and not taken[other, True]:
            taken[other, True] += 1
            homes[at] = other
            moved.add(at)
    return homes


def named_spaces(
    spaces: Sequence[Space], captions: Sequence[Caption], homes: Sequence[int], scale: float
) -> tuple[list[Space], list[Label], list[Doubt]]:
    """The spaces with what their captions say, the captions in no space, and what is amiss."""
    inside = defaultdict(list)
    for caption, home in zip(captions, homes, strict=True):
        inside[home].append(caption)
    named = []
    doubts: list[Doubt] = []
    for at, space in enumerate(spaces):
        middle = space.shape.centroid
        own = sorted(
            inside[at],
            key=lambda e: (not e.number, middle.distance(Point(np.multiply(e.centre, scale)))),
        )
        if len({each.number for each in own}) <= 2:
            own = inside[at]
        told = with_labels(space, [each.text for each in own if each.text])[0]
        kind = kind_of(told.name)
        is_hall = space.kind == Kind.CORRIDOR and kind != Kind.OFFICE and space.shape.area > HALL
        if kind and space.guessed:
            if not is_hall and (space.kind != Kind.STAIRS or kind == Kind.OFFICE):
                told = replace(told, kind="", guessed=False)
        elif kind and kind_of(told.category) not in ("", kind):
            # A room's own label says more than a layer that it shares with others.
            told = replace(told, kind=kind, guessed=True)
        # Treads and a lift's car are drawn, so that what they make of a room is no guess.
        named.append(replace(told, guessed=False) if space.guessed and told.kind in WAYS else told)
        if (told.kind or kind) not in (Kind.CORRIDOR, Kind.STAIRS):
            doubts += _second_numbers(told, own, scale)
    loose = [
        Label(
            floor="", point=Point(np.multiply(each.centre, scale)), text=" ".join(each.text.split())
        )
        for each in inside[NOWHERE]
        if each.text
    ]
    known = {space.room for space in named}
    doubts += [
        doubt(
            np.multiply(e.centre, scale),
            "number",
            _("The number %(number)s stands in no room.") % {"number": e.number},
        )
        for e in inside[NOWHERE]
        if e.number and e.number not in known and not kind_of(e.text)
    ]
    return named, loose, doubts


def _second_numbers(space: Space, captions: Sequence[Caption], scale: float) -> Iterator[Doubt]:
    if others := [each for each in captions if each.number not in ("", space.room)]:
        words = {"room": space.room, "others": listing(each.number for each in others)}
        text = _("Room %(room)s also holds the number %(others)s. A wall may be missing.") % words
        yield doubt(np.multiply(others[0].centre, scale), "number", text, len(others) + 1)


def doubt(place: np.ndarray | Point, topic: str, text: str, offices: int = 1) -> Doubt:
    """A doubt about the files, on a floor that is not yet named."""
    x, y = place.coords[0] if isinstance(place, Point) else place
    return Doubt(
        floor="", point=(float(x), float(y)), text=text, topic=topic, offices=offices, lasting=True
    )
