"""Find the rooms of GIS data that draws walls and leaves out the rooms between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import Polygon

from buildings.floorplan import FloorPlan, Space, Wall
from buildings.importers.features import area_of
from buildings.importers.linework.sheet import Fill, Sheet, Stroke, Text
from buildings.importers.survey import Choices, Survey

#: Metres high, as room numbers usually are on a drawing. A point's text has no size of its own.
TEXT_HEIGHT = 0.3
#: A face of which drawn rooms cover more than this share is those rooms over again.
ALREADY_DRAWN = 0.7
#: Metres within which a door found in the walls is one that the file draws.
SAME_DOOR = 1.0


@dataclass(frozen=True, kw_only=True)
class CadLine(Wall):
    """Linework on its way through a plan to local metres, before its meaning is known."""

    pen: str
    #: The layer that it came from, for messages.
    source: str
    #: It is the outline of a painted area.
    filled: bool = False


def rooms_between_walls(plan: FloorPlan, survey: Survey) -> FloorPlan:
    """Add to a plan in metres what the reader of linework finds in its `CadLine`s."""
    lines = [wall for wall in plan.walls if isinstance(wall, CadLine)]
    if not lines:
        return plan
    from buildings.importers.linework.reader import read_linework

    names = [floor.name for floor in plan.floors if any(x.floor == floor.name for x in lines)]
    # The layers that the user chose are the file's, and are no pens.
    drafting = replace(survey, options=replace(survey.options, layers=()), choices=Choices())
    found = read_linework([_sheet(plan, lines, name) for name in names], drafting)
    outlines = {floor.name: floor.outline for floor in found.floors}
    return replace(
        plan,
        floors=tuple(replace(f, outline=f.outline or outlines.get(f.name)) for f in plan.floors),
        spaces=(*plan.spaces, *(s for s in found.spaces if not _is_drawn(s, plan.spaces))),
        doors=(
            *plan.doors,
            *(
                door
                for door in found.doors
                if not any(
                    drawn.floor == door.floor and drawn.point.dwithin(door.point, SAME_DOOR)
                    for drawn in plan.doors
                )
            ),
        ),
        labels=(*(label for label in plan.labels if label.floor not in names), *found.labels),
        desks=plan.desks or found.desks,
        walls=found.walls,
    )


def _sheet(plan: FloorPlan, lines: Sequence[CadLine], floor: str) -> Sheet:
    own = [line for line in lines if line.floor == floor]
    return Sheet(
        source=own[0].source,
        floor=floor,
        surveyed=True,
        stated_scale=1.0,
        strokes=[Stroke(line.pen, line.line) for line in own],
        fills=[Fill(line.pen, Polygon(line.line)) for line in own if line.filled],
        texts=[
            Text(
                "labels", " ".join(label.text.split()), (label.point.x, label.point.y), TEXT_HEIGHT
            )
            for label in plan.labels
            if label.floor == floor
        ],
    )


def _is_drawn(face: Space, spaces: Sequence[Space]) -> bool:
    near = [s.shape for s in spaces if s.floor == face.floor and s.shape.intersects(face.shape)]
    drawn = area_of(near)
    return (
        bool(drawn)
        and (drawn & shapely.make_valid(face.shape)).area > ALREADY_DRAWN * face.shape.area
    )
