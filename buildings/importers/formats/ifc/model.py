"""Open an IFC file and flatten its elements. Lengths are metres, in world coordinates."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import shapely
from shapely import Polygon

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import as_text, parts
from buildings.importers.scale import unit_named
from buildings.importers.sources import Source, unicode_encoding
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT
from translation import gettext

#: Metres. Snapping to this joins the triangles of a mesh without slivers.
GRID = 1e-4
#: What can refer to its own type, and so nest without end.
_NESTING = (
    "IfcObjectPlacement",
    "IfcProductRepresentation",
    "IfcRepresentation",
    "IfcRepresentationMap",
    "IfcMappedItem",
    "IfcBooleanResult",
    "IfcCsgSolid",
    "IfcSweptAreaSolid",
    "IfcProfileDef",
    "IfcCurve",
    "IfcCompositeCurveSegment",
)


@dataclass(frozen=True)
class Solid:
    """An element as seen from above, and the heights between which it stands."""

    shapes: list[Polygon]
    bottom: float
    top: float

    @property
    def hull(self) -> Any:
        return shapely.GeometryCollection(self.shapes).convex_hull


class Model:
    def __init__(self, source: Source, scratch: Path, survey: Survey) -> None:
        self.name, self.survey = source.name, survey
        self.file = _open(source, scratch)
        stated = ifcopenshell.util.unit.calculate_unit_scale(self.file)
        unit = min(METRES_PER_UNIT, key=lambda unit: abs(METRES_PER_UNIT[unit] - stated))
        if survey.options.units:
            unit = unit_named(survey.options.units, "The units option")
        survey.choices.units = unit
        self.metres_per_unit = METRES_PER_UNIT[unit] if survey.options.units else stated
        # IfcOpenShell's meshes are already in metres, by the unit that the file states.
        self._correction = self.metres_per_unit / stated
        self._settings = ifcopenshell.geom.settings()
        self._settings.set("use-world-coords", True)
        self._settings.set("disable-opening-subtractions", True)
        self._curves = ifcopenshell.geom.settings()
        self._curves.set("use-world-coords", True)
        self._curves.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES)
        self._sizes: dict[int, int] = {}

    def elements(self, of_type: str) -> list[Any]:
        found = self.file.by_type(of_type)
        self.survey.budget.spend(self.name, features=len(found))
        return list(found)

    def position(self, element: Any, along: float = 0.0) -> np.ndarray | None:
        """Where an element is placed, or a point so many of the file's units along its x axis."""
        if not (element.ObjectPlacement and element.ObjectPlacement.is_a("IfcLocalPlacement")):
            return None
        self._size(element.ObjectPlacement)
        with np.errstate(all="ignore"):
            matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement)
            position = (matrix @ (along, 0, 0, 1))[:3] * self.metres_per_unit
        return position if np.isfinite(position).all() else None

    def solid(self, element: Any) -> Solid | None:
        """Of the element's body or footprint or, if it has neither, of the parts it is made of."""
        if own := self._flattened(element, self._settings) or self._flattened(
            element, self._curves
        ):
            return own
        members = [part for link in element.IsDecomposedBy for part in link.RelatedObjects]
        solids = [self._flattened(p, self._settings) for p in members if not p.is_a("IfcRailing")]
        if not (found := [solid for solid in solids if solid]):
            return None
        shapes = [shape for solid in found for shape in solid.shapes]
        return Solid(shapes, min(s.bottom for s in found), max(s.top for s in found))

    def _flattened(self, element: Any, settings: Any) -> Solid | None:
        if not getattr(element, "Representation", None):
            return None
        limits.Budget().spend(self.name, features=self._size(element))
        try:
            shape: Any = ifcopenshell.geom.create_shape(settings, element)
        except RuntimeError:
            return None
        mesh = shape.geometry
        points = np.array(mesh.verts).reshape(-1, 3) * self._correction
        self.survey.budget.spend(self.name, vertices=len(points))
        if not len(points) or not np.isfinite(points).all():
            return None
        if mesh.faces:
            triangles = shapely.polygons(points[np.array(mesh.faces).reshape(-1, 3), :2])
            area = shapely.union_all(triangles[shapely.area(triangles) > GRID**2], grid_size=GRID)
        else:
            edges = shapely.linestrings(points[np.array(mesh.edges, int).reshape(-1, 2), :2])
            area = shapely.build_area(shapely.union_all(edges, grid_size=GRID))
        shapes = parts(shapely.set_precision(area, 0).simplify(2 * GRID), Polygon)
        return Solid(shapes, points[:, 2].min(), points[:, 2].max()) if shapes else None

    def _size(self, entity: Any, depth: int = 0) -> int:
        """Count nested parts first: the geometry kernel would crash on a loop."""
        if depth > limits.DEEPEST_IFC_NESTING:
            raise limits.TooLarge(self.name, f"{limits.DEEPEST_IFC_NESTING} levels of nesting")
        if entity.id() not in self._sizes:
            values = [each for v in entity for each in (v if isinstance(v, tuple) else (v,))]
            self._sizes[entity.id()] = 1 + sum(
                self._size(value, depth + 1)
                for value in values
                if isinstance(value, ifcopenshell.entity_instance)
                and any(map(value.is_a, _NESTING))
            )
        return self._sizes[entity.id()]


def _open(source: Source, scratch: Path) -> Any:
    # IfcOpenShell picks its parser by the suffix.
    copy = Path(mkdtemp(dir=scratch)) / "model.ifc"
    if encoding := unicode_encoding(source.head):
        copy.write_text(source.path.read_text(encoding, "replace"), "utf-8")
    else:
        shutil.copyfile(source.path, copy)
    with copy.open("rb") as file:
        file.seek(max(copy.stat().st_size - 4096, 0))
        if b"END-ISO-10303-21" not in file.read():
            raise FloorPlanError(
                gettext("%(source)s ends early. Export or copy it again.") % {"source": source.name}
            )
    try:
        return ifcopenshell.open(copy)
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        reason = str(error).replace(str(copy), source.name)
        raise FloorPlanError(
            gettext("%(source)s is not a readable IFC file: %(reason)s.")
            % {"source": source.name, "reason": reason}
        ) from error


def container(element: Any, of_type: str) -> Any:
    """The storey or building that an element is in, however deeply, or None."""
    for _ in range(limits.DEEPEST_NESTING):
        links = [*element.Decomposes, *getattr(element, "ContainedInStructure", ())]
        if not links:
            break
        element = getattr(links[0], "RelatingObject", None) or links[0].RelatingStructure
        if element is None or element.is_a(of_type):
            return element
    return None


def property_of(element: Any, property_set: str, name: str) -> Any:
    return ifcopenshell.util.element.get_pset(element, property_set, name)


def predefined_type(element: Any) -> str:
    """Such as "ELEVATOR". Where an element has a type, it is the type that says so."""
    for ifc2x3_name in ("OperationType", "InteriorOrExteriorSpace"):
        if (stated := getattr(element, ifc2x3_name, None)) not in (None, "NOTDEFINED"):
            return as_text(stated)
    return as_text(ifcopenshell.util.element.get_predefined_type(element))
