"""Make a space of each stair, lift or facility that a drawing names but does not outline."""

from collections.abc import Sequence

import shapely

from buildings.floorplan import Floor, Kind, Label, Report, Space
from buildings.geometry.primitives.shapes import polygons, tidy, xy
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.labels import parse_label
from buildings.wording import counted, listing
from translation import gettext

#: The kinds that routes need. An office is not guessed from a label alone.
NOUNS: dict[str, str] = {
    Kind.STAIRS: "stairwell",
    Kind.LIFT: "lift",
    Kind.RESTROOM: "restroom",
    Kind.LOUNGE: "lounge",
}
#: Metres along the side of the square that stands for one: small enough to leave a way past.
MARKER = 1.0
#: Metres within which a second label of the same kind names the same thing.
SAME_THING = 2.5


def labelled_spaces(
    floor: Floor, labels: Sequence[Label], spaces: Sequence[Space], report: Report
) -> list[Space]:
    """These are not marked `derived`, because they must outlast the labels."""
    outline = tidy(floor.outline) if floor.outline else None
    made: list[Space] = []
    for label in sorted(labels, key=lambda label: xy(label.point)):
        kind, point = kind_of(label.text), shapely.Point(xy(label.point))
        if kind not in NOUNS or (outline and not outline.contains(point)):
            continue
        near = [space for space in (*spaces, *made) if space.shape.dwithin(point, SAME_THING)]
        if any(space.kind == kind or space.shape.covers(point) for space in near):
            continue
        square = point.buffer(MARKER / 2, cap_style="square")
        free = square.difference(shapely.union_all([space.shape for space in near]))
        room, name, _ = parse_label(label.text)
        made += [
            Space(floor=floor.name, shape=shape, kind=kind, room=room, name=name, guessed=True)
            for shape in polygons(tidy(free))[:1]
        ]
    if kinds := [space.kind for space in made]:
        found = listing(counted(kinds.count(k), noun) for k, noun in NOUNS.items() if k in kinds)
        report.guesses.append(
            gettext("Floor %(floor)s: placed %(found)s at labels that have no outline.")
            % {"floor": floor.name, "found": found}
        )
    return made
