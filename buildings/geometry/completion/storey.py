"""Fill the gaps of one floor: kinds, numbers, corridors and doors."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace

from buildings.floorplan import Door, Floor, FloorPlan, Kind, Report, Space
from buildings.geometry.adjacency.doorways import Doorway, in_use, match_doors, thresholds
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.missing_doors import DOOR_WIDTH, derive_doors, report_doors
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.drawn import Drawing, implied_doors, read_drawing
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.anterooms import find_anterooms
from buildings.geometry.completion.kinds import guess_kinds
from buildings.geometry.completion.labels import labelled_spaces
from buildings.geometry.completion.numbering import number
from buildings.geometry.completion.repair import repair
from buildings.geometry.corridors.choosing import derive_corridors
from buildings.geometry.primitives.barriers import Barriers
from buildings.geometry.primitives.shapes import XY
from buildings.geometry.primitives.tracks import Node
from buildings.wording import counted, listing
from translation import gettext as _


@dataclass(frozen=True, kw_only=True)
class Storey:
    """A floor with its gaps filled."""

    floor: Floor
    spaces: list[Space]
    places: list[Place]
    doorways: list[Doorway]
    drawing: Drawing
    shared_walls: list[tuple[str, str]]

    @property
    def derived_doors(self) -> list[Door]:
        return [doorway.door for doorway in self.doorways if doorway.door.derived]

    def doors_by_place(self) -> dict[Place, list[XY]]:
        doors: dict[Place, list[XY]] = defaultdict(list)
        on_lines = {point for track, _ in self.drawing.pieces for point in track.points}
        for doorway in self.doorways:
            # Any other door opens on to a balcony, or is a fire exit.
            if len(doorway.places) == 2 or doorway.door.entrance or doorway.point in on_lines:
                for place, point in doorway.sides():
                    if point not in doors[place]:
                        doors[place].append(point)
        return doors

    def access(self) -> dict[str, list[Node]]:
        """Give the nodes at which a walk arrives at each room."""
        doors = self.doors_by_place()
        return {
            space.key: [
                Node(self.floor.name, point)
                for point in doors[place] or ([hub(place)] if place.is_shaft else [])
            ]
            for place in self.places
            if not place.is_hall
            for space in place.spaces
        }


def complete(floor: Floor, plan: FloorPlan, report: Report, tick: Callable[[], None]) -> Storey:
    """Fill the gaps of a floor. `plan` holds only what is drawn on it."""
    name = floor.name
    spaces = repair(name, plan.spaces, report)
    spaces += labelled_spaces(floor, plan.labels, spaces, report)
    known = [bool(space.kind) for space in spaces]
    spaces = number(name, guess_kinds(name, spaces, in_use(plan.doors), report), report)
    by_size = {space for space, is_known in zip(spaces, known, strict=True) if not is_known}
    found = Report()
    storey = _connect(floor, plan, spaces, found, tick)
    if anterooms := by_size & {place.spaces[0] for place in find_anterooms(storey.doorways)}:
        report.guesses.append(
            _("Floor %(floor)s: people must walk through these, so they are no offices: %(rooms)s.")
            % {"floor": name, "rooms": listing(sorted(room.room for room in anterooms))}
        )
        # Doors depend on kinds, and must come out as they will when the result is derived again.
        spaces = [replace(s, kind=Kind.OTHER.value) if s in anterooms else s for s in spaces]
        found = Report()
        storey = _connect(floor, plan, spaces, found, tick)
    report.guesses += found.guesses
    report.warnings += found.warnings
    return storey


def _connect(
    floor: Floor, plan: FloorPlan, spaces: list[Space], report: Report, tick: Callable[[], None]
) -> Storey:
    """Add the corridors and doors that the spaces lack."""
    name, doors = floor.name, in_use(plan.doors)
    paths = [path for path in plan.paths if not path.derived and path.to_floor is None]
    barriers = Barriers([wall.line for wall in plan.walls], floor.outline)
    layout = Layout.of(spaces, doors, barriers)
    _report_twins(name, layout, report)
    tick()
    if corridors := derive_corridors(floor, layout, [path.line for path in paths]):
        report.guesses.append(
            _("Floor %(name)s: made %(corridors)s of the space between rooms, %(area)s m² in all.")
            % {
                "name": name,
                "corridors": counted(len(corridors), "corridor"),
                "area": f"{sum(corridor.shape.area for corridor in corridors):,.0f}",
            }
        )
        spaces = number(name, spaces + corridors, report)
        layout = Layout.of(spaces, doors, barriers)

    tick()
    drawing = read_drawing(name, paths, layout.places, doors, report)
    implied = implied_doors(name, drawing, layout.places, plan.doors)
    implied += thresholds(layout.doorways)
    layout = replace(layout, doorways=layout.doorways + implied)
    deleted = match_doors([door for door in plan.doors if door.removed], layout.places)
    derived = derive_doors(layout, deleted, drawing.reaches)
    report_doors(name, implied, derived, report)
    if derived and layout.omits_doors:
        report.warnings.append(
            _("Floor %(floor)s: the walls are drawn without doors, so each door is a guess.")
            % {"floor": name}
        )
    return Storey(
        floor=floor,
        spaces=spaces,
        places=layout.places,
        doorways=layout.doorways + derived,
        drawing=drawing,
        shared_walls=_shared_walls(layout),
    )


def _report_twins(floor: str, layout: Layout, report: Report) -> None:
    rooms = (place for place in layout.places if not place.is_hall and not place.is_shaft)
    if twins := [space.room for place in rooms for space in place.spaces[1:]]:
        report.warnings.append(
            _(
                "Floor %(floor)s: other rooms wholly cover %(rooms)s (%(twins)s), so their "
                "doors are shared. Check for rooms drawn twice."
            )
            % {"floor": floor, "rooms": counted(len(twins), "room"), "twins": listing(twins)}
        )


def _shared_walls(layout: Layout) -> list[tuple[str, str]]:
    pairs = {
        (near.key, far.key)
        for partition in layout.partitions
        if partition.line.length >= DOOR_WIDTH
        for near in layout.places[partition.near].spaces
        for far in layout.places[partition.far].spaces
        if near.kind == far.kind == Kind.OFFICE and near.key < far.key
    }
    return sorted(pairs)
