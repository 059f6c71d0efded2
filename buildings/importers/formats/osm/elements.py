"""Read OpenStreetMap's nodes, ways and relations, and give the tagged ones their shapes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import shapely
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import Feature, as_text
from buildings.importers.formats.osm.tags import as_member, nature_of
from buildings.importers.sources import Format, Source
from buildings.importers.survey import Survey
from translation import gettext as _

#: An element without one of these keys has nothing to say about the inside of a building.
INDOOR_KEYS = frozenset(
    {
        "indoor",
        "level",
        "repeat_on",
        "room",
        "door",
        "entrance",
        "building",
        "buildingpart",
        "building:entrance",
    }
)
Tags = dict[str, str]
#: The type of element, its id and its role.
Member = tuple[str, int, str]
_ELEMENTS = {"n": "node", "w": "way", "r": "relation"}


@dataclass
class Elements:
    """Ids are kept in dictionaries because unsaved edits have negative ones, in any order."""

    survey: Survey
    file: str = ""
    positions: dict[int, tuple[float, float]] = field(default_factory=dict)
    ways: dict[int, list[int]] = field(default_factory=dict)
    relations: dict[int, list[int]] = field(default_factory=dict)
    tags: dict[tuple[str, int], Tags] = field(default_factory=dict)
    shapes: dict[int, list[tuple[float, float]]] = field(default_factory=dict)
    #: The members of level relations, each with its relation's tags.
    on_levels: list[tuple[Member, Tags]] = field(default_factory=list)

    def add_node(self, number: int, longitude: float, latitude: float, tags: Tags) -> None:
        if not (abs(longitude) <= 180 and abs(latitude) <= 90):
            raise FloorPlanError(
                _("Node %(number)s of %(file)s has no valid position.")
                % {"number": number, "file": self.file}
            )
        self.positions[number] = (longitude, latitude)
        self._tag("node", number, tags, vertices=1)

    def add_way(self, number: int, nodes: list[int], tags: Tags) -> None:
        self.ways[number] = nodes
        self._tag("way", number, tags, vertices=len(nodes))

    def add_shape(self, way: int, points: Iterable[Mapping[str, Any] | None]) -> None:
        """Keep the positions that Overpass writes into a way or a member, with `out geom`."""
        shape = [(float(at["lon"]), float(at["lat"])) for at in points if at and "lat" in at]
        self.survey.budget.spend(self.file, vertices=len(shape))
        if not all(abs(longitude) <= 180 and abs(latitude) <= 90 for longitude, latitude in shape):
            raise FloorPlanError(
                _("Way %(way)s of %(file)s has no valid position.")
                % {"way": way, "file": self.file}
            )
        if shape:
            self.shapes[way] = shape

    def add_relation(self, number: int, ways: list[int], tags: Tags) -> None:
        if tags.get("type") == "multipolygon":
            self.relations[number] = ways
            self._tag("relation", number, tags, vertices=len(ways))

    def add_members(self, number: int, members: list[Member], tags: Tags) -> None:
        """Add a relation, which may be a multipolygon or list what is on one level."""
        self.add_relation(
            number, [ref for element, ref, _role in members if element == "way"], tags
        )
        if tags.get("type") == "level":
            self.survey.budget.spend(self.file, vertices=len(members))
            self.on_levels += [(member, tags) for member in members]

    def _tag(self, element: str, number: int, tags: Tags, vertices: int) -> None:
        indoor = not INDOOR_KEYS.isdisjoint(tags) or tags.get("highway") == "elevator"
        self.survey.budget.spend(self.file, features=indoor, vertices=vertices)
        if indoor:
            self.tags[element, number] = {key: as_text(value) for key, value in tags.items()}
        elif tags.keys() - {"created_by", "source"}:
            self.survey.leave_out(nature_of(tags), _("as having no part in a floor plan"))

    def features(self) -> list[Feature]:
        """A feature whose nodes are not all in the file has no geometry."""
        for (element, number, role), level in self.on_levels:
            if (element, number) in self.tags or role == "shell":
                own = self.tags.get((element, number), {})
                self.tags[element, number] = as_member(own, role, level)
        features = []
        for (element, number), tags in self.tags.items():
            try:
                geometry = self._geometry(element, number)
            except KeyError:
                geometry = None
            features.append(Feature(geometry, tags, f"{element} {number}"))
        return features

    def _geometry(self, element: str, number: int) -> BaseGeometry | None:
        if element == "node":
            return Point(self.positions[number])
        if element == "way":
            points = self._points(number)
            if len(points) > 3 and points[0] == points[-1]:
                return Polygon(points)
            return LineString(points) if len(points) > 1 else None
        members = [self._points(way) for way in self.relations[number]]
        self.survey.budget.spend(self.file, vertices=sum(map(len, members)))
        lines = [LineString(way) for way in members if len(way) > 1]
        # Rings may be split over several ways, and nesting tells inner from outer without roles.
        return shapely.build_area(shapely.union_all(lines))

    def _points(self, way: int) -> list[tuple[float, float]]:
        return self.shapes.get(way) or [self.positions[node] for node in self.ways[way]]


def read_elements(sources: Sequence[Source], survey: Survey) -> list[Feature]:
    features = []
    for source in sources:
        survey.progress(_("Reading %(source)s") % {"source": source.name}, 0.2)
        # Negative ids start afresh in every file, so files do not share their elements.
        elements = Elements(survey, source.name)
        (_read_pbf if source.format is Format.OSM_PBF else _read_xml)(source, elements)
        features += elements.features()
    return features


def overpass_features(document: Any, file: str, survey: Survey) -> list[Feature]:
    """The features of an answer from Overpass or the OpenStreetMap API, if this JSON is one."""
    if not isinstance(document, dict) or not isinstance(document.get("elements"), list):
        return []
    elements = Elements(survey, file)
    for number, item in enumerate(document["elements"], 1):
        try:
            tags = dict(item.get("tags", {}))
            if item["type"] == "node":
                elements.add_node(item["id"], item["lon"], item["lat"], tags)
            elif item["type"] == "way":
                elements.add_shape(item["id"], item.get("geometry", ()))
                nodes = item.get("nodes", ()) if "geometry" in item else item["nodes"]
                elements.add_way(item["id"], list(map(int, nodes)), tags)
            elif item["type"] == "relation":
                members = item.get("members", ())
                for way in (each for each in members if each["type"] == "way"):
                    elements.add_shape(int(way["ref"]), way.get("geometry", ()))
                listed = [(m["type"], int(m["ref"]), m.get("role", "")) for m in members]
                elements.add_members(item["id"], listed, tags)
        except FloorPlanError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise FloorPlanError(
                _("Element %(number)s of %(file)s is not OpenStreetMap data.")
                % {"number": number, "file": file}
            ) from error
    return elements.features()


def _read_xml(source: Source, elements: Elements) -> None:
    """osmium would do, but it keeps what an editor has marked as deleted."""
    data = source.path.read_bytes()
    # Parsing takes far longer than counting.
    limits.Budget().spend(source.name, vertices=data.count(b"<node ") + data.count(b"<nd "))
    open_elements: list[Element] = []
    try:
        with BytesIO(data) as file:
            for event, element in iterparse(file, ("start", "end"), forbid_dtd=True):
                if event == "start":
                    open_elements.append(element)
                    if len(open_elements) > limits.DEEPEST_NESTING:
                        raise limits.TooLarge(
                            source.name, f"{limits.DEEPEST_NESTING} levels of nesting"
                        )
                    if len(open_elements) > 1 and len(open_elements[-2]) > limits.MOST_FEATURES:
                        raise limits.TooLarge(source.name, f"{limits.MOST_FEATURES:,} features")
                    continue
                open_elements.pop()
                if len(open_elements) == 1:
                    _add_xml(element, elements)
                    open_elements[0].clear()
    except DefusedXmlException as error:
        raise FloorPlanError(
            _("%(source)s declares a DTD or XML entities, which OpenStreetMap files never do.")
            % {"source": source.name}
        ) from error
    except FloorPlanError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise FloorPlanError(
            _("%(source)s is not valid XML: %(error)s.") % {"source": source.name, "error": error}
        ) from error


def _add_xml(element: Element, elements: Elements) -> None:
    if element.get("action") == "delete" or element.get("visible") == "false":
        return
    tags = {tag.get("k", ""): tag.get("v", "") for tag in element.iter("tag")}
    given = element.attrib
    try:
        if element.tag == "node":
            elements.add_node(int(given["id"]), float(given["lon"]), float(given["lat"]), tags)
        elif element.tag == "way":
            nodes = [node.attrib for node in element.iter("nd")]
            elements.add_shape(int(given["id"]), nodes)
            references = [int(node["ref"]) for node in nodes if "ref" in node or "lat" not in node]
            elements.add_way(int(given["id"]), references, tags)
        elif element.tag == "relation":
            members = []
            for member in element.iter("member"):
                members.append(
                    (member.get("type", ""), int(member.attrib["ref"]), member.get("role", ""))
                )
                elements.add_shape(members[-1][1], (node.attrib for node in member.iter("nd")))
            elements.add_members(int(given["id"]), members, tags)
    except FloorPlanError:
        raise
    except (KeyError, ValueError) as error:
        raise FloorPlanError(
            _("In %(file)s, %(tag)s %(id)s lacks a valid id, position or reference.")
            % {"file": elements.file, "tag": element.tag, "id": element.get("id", "without an id")}
        ) from error


def _read_pbf(source: Source, elements: Elements) -> None:
    import osmium

    item: Any
    try:
        for item in osmium.FileProcessor(osmium.io.FileBuffer(source.path.read_bytes(), "pbf")):
            if item.is_node():
                elements.add_node(item.id, item.lon, item.lat, dict(item.tags))
            elif item.is_way():
                elements.add_way(item.id, [node.ref for node in item.nodes], dict(item.tags))
            elif item.is_relation():
                members = [(_ELEMENTS[each.type], each.ref, each.role) for each in item.members]
                elements.add_members(item.id, members, dict(item.tags))
    except (RuntimeError, UnicodeError, osmium.InvalidLocationError) as error:
        raise FloorPlanError(
            _("%(source)s is a damaged PBF file: %(error)s.")
            % {"source": source.name, "error": error}
        ) from error
