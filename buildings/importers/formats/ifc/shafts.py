"""Turn stairs and lifts, which IFC holds as elements, into a space on each floor they serve."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shapely import Polygon

from buildings.floorplan import Kind, Space
from buildings.importers.features import as_text, parts
from buildings.importers.formats.ifc.model import Model, Solid, container, predefined_type
from buildings.importers.formats.ifc.storeys import Storey, building_of, storey_at
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _

#: A space that stairs or a lift car fill by this share is their stairwell or shaft.
FILLS = 0.35
#: Metres. The body of a flight may stop this far short of the floor that it reaches.
LAST_STEP = 0.3
#: Square metres. Smaller leftovers of a space are the gaps around the stairs.
SLIVER = 1.0
#: Metres. A lift car is at least this wide and high, unlike its doors, buttons and motor.
CAR_WIDTH, CAR_HEIGHT = 0.8, 1.9


def add_shafts(model: Model, building: str, storeys: list[Storey], survey: Survey) -> None:
    flights = [e for e in model.elements("IfcStairFlight") if not container(e, "IfcStair")]
    transport = model.elements("IfcTransportElement") + _unclassified_lifts(model, survey)
    for element in model.elements("IfcStair") + flights + transport:
        survey.progress(_("Reading the stairs and lifts"), 0.85)
        kind = _kind(element)
        if not kind or building_of(element) not in ("", building):
            continue
        if not (solid := model.solid(element)):
            survey.leave_out(
                f"{kind} {as_text(element.Name) or element.id()}", _("for want of a shape")
            )
            continue
        start = storey_at(storeys, solid.bottom) or storeys[0]
        served = [each for each in storeys if start.height <= each.height <= solid.top + LAST_STEP]
        if kind == Kind.LIFT and len(served) < 2:
            served = _served_by_car(solid.hull, start, storeys)
        elif len(served) < 2 and element.is_a("IfcStairFlight"):
            served = storeys[storeys.index(start) :][:2]
        if len(served) > 1:
            for storey in served:
                _house(solid.hull, kind, storey)


def _unclassified_lifts(model: Model, survey: Survey) -> list[Any]:
    """Lifts are often exported as general objects, and only their names say what they are."""
    lifts = [
        element
        for element in model.file.by_type("IfcBuildingElementProxy")
        if _kind(element) == Kind.LIFT and _holds_people(model.solid(element))
    ]
    if lifts:
        names = listing((as_text(each.Name or each.ObjectType) for each in lifts), quote=True)
        survey.guess(
            _("By their names, these objects were taken to be lifts: %(names)s.") % {"names": names}
        )
    return lifts


def _holds_people(solid: Solid | None) -> bool:
    return (
        solid is not None
        and solid.top - solid.bottom >= CAR_HEIGHT
        and not solid.hull.buffer(-CAR_WIDTH / 2).is_empty
    )


def _kind(element: Any) -> str:
    if element.is_a("IfcStair") or element.is_a("IfcStairFlight"):
        return Kind.STAIRS.value
    kind = kind_of(f"{predefined_type(element)} {element.ObjectType} {element.Name}")
    return kind if kind in (Kind.STAIRS, Kind.LIFT) else ""


def _served_by_car(car: Polygon, start: Storey, storeys: Sequence[Storey]) -> list[Storey]:
    """A car is modelled on one floor. Its shaft goes wherever no larger room is in the way."""
    return [
        storey
        for storey in storeys
        if storey is start
        or (
            any(space.shape.dwithin(car, 1) for space in storey.spaces)
            and not any(
                space.shape.contains(car.centroid) and car.area < FILLS * space.shape.area
                for space in storey.spaces
            )
        )
    ]


def _house(footprint: Polygon, kind: str, storey: Storey) -> None:
    """Give the kind to the space that the element fills, or else cut a new space out for it."""
    for at, space in enumerate(storey.spaces):
        shared = (space.shape & footprint).area
        named = space.kind or kind_of(space.name)
        if shared > footprint.area / 2 and (
            named == kind or (not named and shared > FILLS * space.shape.area)
        ):
            storey.spaces[at] = replace(space, kind=kind, guessed=False)
            return
    for at, space in enumerate(storey.spaces):
        if space.shape.intersects(footprint):
            rest = [part for part in parts(space.shape - footprint, Polygon) if part.area > SLIVER]
            # A space that would fall apart stays whole, and the stairs stand in it.
            if len(rest) == 1:
                storey.spaces[at] = replace(space, shape=rest[0])
    storey.spaces.append(Space(floor=storey.name, shape=footprint, kind=kind))
