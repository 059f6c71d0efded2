"""Read a model's spaces, and stack the storeys that hold them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

import shapely
from shapely import STRtree

from buildings.floorplan import Floor, Kind, Space
from buildings.importers.features import as_text, capacity_in
from buildings.importers.floors import ONLY_FLOOR, check_floor_count, level_in
from buildings.importers.formats.ifc.model import (
    Model,
    Solid,
    container,
    predefined_type,
    property_of,
)
from buildings.importers.labels import parse_label
from buildings.importers.survey import Survey
from translation import gettext

#: Metres. Doors and stairs start within this of the floor that they stand on.
STEP = 0.6
#: A space that rooms fill by this share is an area measured around them. Walls take the rest.
COVERED = 0.7


@dataclass
class Storey:
    name: str
    #: The height at which most of its spaces start.
    height: float
    spaces: list[Space] = field(default_factory=list)
    #: The IfcSpace behind each of the first spaces.
    elements: list[Any] = field(default_factory=list)


def building_of(element: Any) -> str:
    if not (building := container(element, "IfcBuilding")):
        return ""
    return as_text(building.Name) or as_text(building.LongName) or as_text(building.GlobalId)


def storey_at(storeys: Sequence[Storey], height: float) -> Storey | None:
    return next((storey for storey in reversed(storeys) if storey.height <= height + STEP), None)


def has_rooms(model: Model) -> bool:
    return any(map(_is_room, model.file.by_type("IfcSpace")))


def read_storeys(models: Sequence[Model], survey: Survey) -> tuple[str, list[Storey]]:
    """The chosen building's name, and its storeys from the bottom up. Some model `has_rooms`."""
    rooms = [(model, e) for model in models for e in model.elements("IfcSpace") if _is_room(e)]
    building = survey.choose_building(Counter(building_of(element) for _, element in rooms))
    found = defaultdict(list)
    for done, (model, element) in enumerate(rooms):
        survey.progress(gettext("Reading the spaces"), 0.2 + 0.4 * done / len(rooms))
        if building_of(element) != building:
            continue
        if solid := model.solid(element):
            found[storey_name(model, _storey_of(model, element, solid))].append((element, solid))
        else:
            survey.leave_out(
                as_text(element.Name) or f"#{element.id()}", gettext("for want of a shape")
            )
    check_floor_count(len(found))
    storeys = []
    for name, everything in found.items():
        members = list(_without_areas(everything, survey))
        storey = Storey(name, round(median(solid.bottom for _, solid in members), 3))
        for element, solid in members:
            spaces = list(_spaces(element, solid, name))
            storey.spaces += spaces
            storey.elements += [element] * len(spaces)
        storeys.append(storey)
    return building, sorted(storeys, key=lambda storey: storey.height)


def ground_storey(storeys: Sequence[Storey]) -> Storey:
    return min(storeys, key=lambda storey: (level_in(storey.name) != 0, abs(storey.height)))


def floors_of(storeys: list[Storey]) -> tuple[Floor, ...]:
    ground = storeys.index(ground_storey(storeys))
    return tuple(
        Floor(name=storey.name, level=float(at - ground), elevation=float(storey.height))
        for at, storey in enumerate(storeys)
    )


def _is_room(element: Any) -> bool:
    """Gross areas, and spaces made of other spaces, would cover the rooms."""
    members = (part for link in element.IsDecomposedBy for part in link.RelatedObjects)
    is_gross = predefined_type(element) == "GFA"
    return not is_gross and not any(member.is_a("IfcSpace") for member in members)


def _without_areas(members: list[tuple[Any, Solid]], survey: Survey) -> Iterator[tuple[Any, Solid]]:
    """Revit exports gross and rented areas as spaces, with nothing to tell them from rooms."""
    shapes = [shapely.union_all(solid.shapes) for _, solid in members]
    index = STRtree(shapely.point_on_surface(shapes))
    for (element, solid), shape in zip(members, shapes, strict=True):
        inside = [
            shapes[at] for at in index.query(shape, "contains") if shapes[at].area < shape.area
        ]
        if len(inside) > 1 and (shapely.union_all(inside) & shape).area > COVERED * shape.area:
            name = as_text(element.LongName) or as_text(element.Name) or f"#{element.id()}"
            survey.leave_out(name, gettext("as areas that are made up of other spaces"))
        else:
            yield element, solid


def _storey_of(model: Model, element: Any, solid: Solid) -> Any:
    storeys = model.file.by_type("IfcBuildingStorey")

    def distance(storey: Any) -> float:
        position = model.position(storey)
        return abs(solid.bottom - (0 if position is None else position[2]))

    return container(element, "IfcBuildingStorey") or min(storeys, key=distance, default=None)


def storey_name(model: Model, storey: Any) -> str:
    """A name that no other storey of its building has."""
    if storey is None:
        return ONLY_FLOOR
    name = as_text(storey.Name) or as_text(storey.LongName)
    namesakes = [
        each
        for each in model.file.by_type("IfcBuildingStorey")
        if each.Name == storey.Name and building_of(each) == building_of(storey)
    ]
    if name and len(namesakes) == 1:
        return name
    return f"{name} {namesakes.index(storey) + 1}".strip()


def _spaces(element: Any, solid: Solid, floor: str) -> Iterator[Space]:
    room, name = as_text(element.Name), as_text(element.LongName)
    if not name or not any(map(str.isdigit, room)):
        # The number belongs in Name and the use in LongName, but not every program agrees.
        room, name, _ = parse_label(f"{room}\n{name}" if room != name else room)
    is_outside = predefined_type(element) in ("EXTERNAL", "PARKING")
    category = (
        property_of(element, "Pset_SpaceOccupancyRequirements", "OccupancyType")
        or element.ObjectType
        or property_of(element, "Pset_SpaceCommon", "Category")
    )
    desks = as_text(property_of(element, "Pset_SpaceOccupancyRequirements", "OccupancyNumber"))
    for shape in solid.shapes:
        yield Space(
            floor=floor,
            shape=shape,
            kind=Kind.OTHER.value if is_outside else "",
            room=room,
            name=name or as_text(element.Description),
            category=as_text(category),
            capacity=capacity_in(desks) or None,
        )
