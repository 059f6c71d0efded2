"""Doors, doorways without a door, and virtual boundaries between spaces."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import hypot
from typing import Any

import shapely
from shapely import LineString, Point, STRtree

from buildings.floorplan import Door
from buildings.importers.features import as_text, parts
from buildings.importers.formats.ifc.model import Model, Solid, property_of
from buildings.importers.formats.ifc.storeys import (
    STEP,
    Storey,
    building_of,
    ground_storey,
    storey_at,
)
from buildings.importers.survey import Survey
from translation import gettext

#: Metres. The least that a person walks through.
NARROWEST, LOWEST = 0.6, 1.8
#: Metres between spaces that have no wall between them.
TOUCHING = 0.02


def read_doors(
    model: Model, building: str, storeys: Sequence[Storey], survey: Survey
) -> list[Door]:
    found = []
    elements = model.elements("IfcDoor") + model.elements("IfcOpeningElement")
    for done, element in enumerate(elements):
        survey.progress(gettext("Reading the doors"), 0.6 + 0.2 * done / len(elements))
        is_door = element.is_a("IfcDoor")
        if is_door and building_of(element) not in ("", building):
            continue
        if placed := _place(model, element, building):
            point, bottom = placed
            storey = storey_at(storeys, bottom) or storeys[0]
            if is_door or abs(bottom - storey.height) < STEP:
                found.append((storey, point, is_door and _is_external(element)))
        elif is_door:
            survey.leave_out(
                f"door {as_text(element.Name) or element.id()}", gettext("for want of a shape")
            )
    # Higher up, a door in an outer wall leads to a balcony or a roof.
    lowest = min((storey.height for storey, _, external in found if external), default=0)
    highest_entrance = max(lowest, ground_storey(storeys).height)
    return [
        Door(
            floor=storey.name, point=point, entrance=external and storey.height <= highest_entrance
        )
        for storey, point, external in found
    ]


def openings(model: Model, building: str) -> list[Solid]:
    """The holes in walls that people walk through."""
    doors = [door for door in model.elements("IfcDoor") if building_of(door) in ("", building)]
    holes = model.elements("IfcOpeningElement")
    solids = [*(_hole_of(model, e) for e in doors), *(_doorway(model, e, building) for e in holes)]
    return [solid for solid in solids if solid]


def _place(model: Model, element: Any, building: str) -> tuple[Point, float] | None:
    """The middle of a door or a doorway, and the height of its threshold."""
    is_door = element.is_a("IfcDoor")
    if solid := _hole_of(model, element) if is_door else _doorway(model, element, building):
        return solid.hull.centroid, solid.bottom
    position = model.position(element, (element.OverallWidth or 0) / 2) if is_door else None
    return None if position is None else (Point(position[:2]), position[2])


def _hole_of(model: Model, door: Any) -> Solid | None:
    """Its opening is the better guide: a door's own body may be drawn ajar."""
    elements = (*(link.RelatingOpeningElement for link in door.FillsVoids), door)
    return next(filter(None, map(model.solid, elements)), None)


def _doorway(model: Model, opening: Any, building: str) -> Solid | None:
    hosts = [link.RelatingBuildingElement for link in opening.VoidsElements]
    in_wall = any(host.is_a("IfcWall") and building_of(host) in ("", building) for host in hosts)
    is_recess = "recess" in f"{opening.ObjectType} {getattr(opening, 'PredefinedType', '')}".lower()
    if in_wall and not is_recess and not opening.HasFillings and (solid := model.solid(opening)):
        width = 2 * shapely.minimum_bounding_radius(solid.hull)
        if solid.top - solid.bottom >= LOWEST and width >= NARROWEST:
            return solid
    return None


def _is_external(door: Any) -> bool:
    return property_of(door, "Pset_DoorCommon", "IsExternal") is True or any(
        boundary.InternalOrExternalBoundary == "EXTERNAL" for boundary in door.ProvidesBoundaries
    )


def virtual_doors(storey: Storey) -> Iterator[Door]:
    """A door in the middle of each edge that two spaces share with no wall along it."""
    if not storey.elements:
        return
    sides = defaultdict(set)
    for at, element in enumerate(storey.elements):
        for boundary in element.BoundedBy:
            if _is_open_side(boundary):
                virtual = boundary.RelatedBuildingElement
                sides[virtual.id() if virtual else None].add(at)
    # Many exporters name no element for the boundary, or one for each side.
    unpaired = sides.pop(None, set()).union(*(each for each in sides.values() if len(each) == 1))
    shapes = [space.shape for space in storey.spaces[: len(storey.elements)]]
    for one, other in STRtree(shapes).query(shapes, "dwithin", TOUCHING).T:
        if one < other and any({one, other} <= each for each in (unpaired, *sides.values())):
            shared = shapes[one].boundary & shapes[other].buffer(TOUCHING)
            for edge in parts(shapely.line_merge(shared), LineString):
                if edge.length >= NARROWEST:
                    yield Door(floor=storey.name, point=edge.interpolate(0.5, normalized=True))


def _is_open_side(boundary: Any) -> bool:
    """A boundary is also virtual where a space has no ceiling, or faces the open air."""
    is_external = (boundary.InternalOrExternalBoundary or "").startswith("EXTERNAL")
    if boundary.PhysicalOrVirtualBoundary != "VIRTUAL" or is_external:
        return False
    surface = getattr(boundary.ConnectionGeometry, "SurfaceOnRelatingElement", None)
    if not (surface and surface.is_a("IfcCurveBoundedPlane")):
        return True
    normal = surface.BasisSurface.Position.Axis
    x, y, z = normal.DirectionRatios if normal else (0, 0, 1)
    return abs(z) < hypot(x, y)
