import sys

import ifcopenshell
import pytest
import shapely
from shapely import box

from buildings.floorplan import FloorPlanError
from tests.buildings.importers.plans import bounds, office, read, rooms, spots, write_zip


class Model:
    """Two storeys, 3 m apart. Every length is given in metres."""

    def __init__(self, schema="IFC4", prefix=None):
        self.file = ifcopenshell.file(schema=schema)
        self.scale = 1000.0 if prefix else 1.0
        new = self.file.create_entity
        self.context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes())
        unit = new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefix, Name="METRE")
        self.project = self.add(
            "IfcProject",
            UnitsInContext=new("IfcUnitAssignment", [unit]),
            RepresentationContexts=[self.context],
        )
        self.building = self.part("IfcBuilding", self.project, Name="Works")
        self.upper = self.part("IfcBuildingStorey", self.building, z=3, Name="Upper")
        self.lower = self.part("IfcBuildingStorey", self.building, Name="Lower")

    def add(self, of_type, **attributes):
        return self.file.create_entity(of_type, GlobalId=ifcopenshell.guid.new(), **attributes)

    def point(self, *metres):
        return self.file.createIfcCartesianPoint([float(each * self.scale) for each in metres])

    def axes(self, x=0, y=0, z=0, facing=(1.0, 0.0, 0.0)):
        up, along = (self.file.createIfcDirection(each) for each in ((0.0, 0.0, 1.0), facing))
        return self.file.createIfcAxis2Placement3D(self.point(x, y, z), up, along)

    def part(self, of_type, parent, shape=None, height=2.5, x=0, z=0, **attributes):
        above = getattr(parent, "ObjectPlacement", None)
        placement = self.file.createIfcLocalPlacement(above, self.axes(x, 0, z))
        element = self.add(of_type, ObjectPlacement=placement, **attributes)
        if shape:
            element.Representation = self.body(shape, height)
        if of_type == "IfcOpeningElement":
            self.add(
                "IfcRelVoidsElement", RelatingBuildingElement=parent, RelatedOpeningElement=element
            )
        elif element.is_a("IfcElement") and not parent.is_a("IfcElement"):
            self.add(
                "IfcRelContainedInSpatialStructure",
                RelatingStructure=parent,
                RelatedElements=[element],
            )
        else:
            self.add("IfcRelAggregates", RelatingObject=parent, RelatedObjects=[element])
        return element

    def body(self, shape, height):
        new = self.file.create_entity
        corners = [self.point(*xy) for xy in shapely.get_coordinates(shape)[:-1]]
        item = new("IfcPolyline", [*corners, corners[0]])
        kind = ("FootPrint", "Curve2D")
        if height:
            profile = new("IfcArbitraryClosedProfileDef", "AREA", None, item)
            up = new("IfcDirection", (0.0, 0.0, 1.0))
            item = new("IfcExtrudedAreaSolid", profile, self.axes(), up, height * self.scale)
            kind = ("Body", "SweptSolid")
        shapes = [new("IfcShapeRepresentation", self.context, *kind, [item])]
        return new("IfcProductDefinitionShape", Representations=shapes)

    def space(self, storey, shape, number, name=None, **attributes):
        return self.part("IfcSpace", storey, shape, Name=number, LongName=name, **attributes)

    def bound(self, space, element, sort="PHYSICAL", side="INTERNAL"):
        return self.add(
            "IfcRelSpaceBoundary",
            RelatingSpace=space,
            RelatedBuildingElement=element,
            PhysicalOrVirtualBoundary=sort,
            InternalOrExternalBoundary=side,
        )

    def write(self, folder):
        self.file.write(folder / "model.ifc")
        return folder / "model.ifc"


@pytest.fixture
def model():
    return Model()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize("prefix", [None, "MILLI"])
def test_spaces_come_in_metres_through_every_placement(tmp_path, schema, prefix):
    model = Model(schema, prefix)
    model.building.ObjectPlacement.RelativePlacement = model.axes(100, facing=(0.0, 1.0, 0.0))
    model.space(model.upper, office(), "201", "Büro", x=10)
    model.space(model.lower, office(), "Kitchen 1.02")
    model.part("IfcDoor", model.lower, x=1, OverallWidth=model.scale)
    plan, _, choices = read(model.write(tmp_path))
    floors = [(floor.name, floor.level, floor.elevation) for floor in plan.floors]
    assert floors == [("Lower", 0, 0), ("Upper", 1, 3)]
    assert rooms(plan) == [("Lower", "1.02", "lounge"), ("Upper", "201", "office")]
    assert [bounds(space.shape) for space in plan.spaces] == [(95, 0, 100, 4), (95, 10, 100, 14)]
    assert spots(plan.doors) == [(100, 1.5)]
    assert (plan.name, choices.units) == ("Works", "mm" if prefix else "m")


def test_a_footprint_will_do_and_a_space_without_any_shape_is_reported(model, tmp_path):
    model.space(model.lower, office(), "1", height=0)
    model.space(model.lower, None, "2")
    model.space(model.lower, box(0, 0, 50, 50), "3", PredefinedType="GFA")
    plan, report, _ = read(model.write(tmp_path))
    assert [(space.room, space.shape.area) for space in plan.spaces] == [("1", 20)]
    assert report.warnings == ["Left out for want of a shape: 2."]


def test_doors_and_doorways_are_found_and_a_balcony_door_is_no_entrance(model, tmp_path):
    for storey in (model.lower, model.upper):
        space = model.space(storey, office(), "1")
        door = model.part("IfcDoor", storey, box(1, -0.2, 2, 0))
        model.bound(space, door, side="EXTERNAL")
    wall = model.part("IfcWall", model.lower, box(4, 0, 4.2, 5))
    model.part("IfcOpeningElement", wall, box(4, 1, 4.2, 2), height=2)
    model.part("IfcOpeningElement", wall, box(4, 3, 4.2, 4), height=1, z=1)
    plan, _, _ = read(model.write(tmp_path))
    assert [(door.floor, bounds(door.point)[:2], door.entrance) for door in plan.doors] == [
        ("Lower", (1.5, -0.1), True),
        ("Upper", (1.5, -0.1), False),
        ("Lower", (4.1, 1.5), False),
    ]


@pytest.mark.parametrize("named", [True, False])
def test_a_virtual_boundary_is_a_way_through(model, tmp_path, named):
    spaces = [model.space(model.lower, office(place), str(place)) for place in range(3)]
    virtual = model.add("IfcVirtualElement") if named else None
    for space in spaces[:2]:
        model.bound(space, virtual, "VIRTUAL")
    assert spots(read(model.write(tmp_path))[0].doors) == [(4, 2.5)]


def test_stairs_are_cut_out_of_a_corridor_and_a_lift_claims_its_shaft(model, tmp_path):
    for storey in (model.lower, model.upper):
        model.space(storey, box(0, 0, 20, 3), "c", "Corridor")
        model.space(storey, box(21, 0, 23, 2), "9")
    stair = model.part("IfcStair", model.lower)
    model.part("IfcStairFlight", stair, box(0, 0, 4, 1.4), height=1.5)
    model.part("IfcStairFlight", stair, box(0, 1.6, 4, 3), height=1.4, z=1.5)
    model.part("IfcStair", model.lower, box(10, 0, 11, 3), height=0.5)
    car = box(21.2, 0.2, 22.8, 1.8)
    model.part("IfcTransportElement", model.lower, car, height=2.2, PredefinedType="ELEVATOR")
    plan, _, _ = read(model.write(tmp_path))
    assert [(space.floor, space.kind, bounds(space.shape)) for space in plan.spaces] == [
        (floor, kind, extent)
        for floor in ("Lower", "Upper")
        for kind, extent in [
            ("corridor", (4, 0, 20, 3)),
            ("lift", (21, 0, 23, 2)),
            ("stairs", (0, 0, 4, 3)),
        ]
    ]


@pytest.mark.parametrize(
    ("normal", "side", "doors"),
    [((1.0, 0.0, 0.0), "INTERNAL", 1), (None, "INTERNAL", 0), ((1.0, 0.0, 0.0), "EXTERNAL", 0)],
)
def test_an_open_top_or_outer_side_is_no_way_next_door(model, tmp_path, normal, side, doors):
    new = model.file.create_entity
    axes = new("IfcAxis2Placement3D", model.point(0, 0, 0), normal and new("IfcDirection", normal))
    surface = new("IfcCurveBoundedPlane", new("IfcPlane", axes))
    for place in range(2):
        boundary = model.bound(model.space(model.lower, office(place), "1"), None, "VIRTUAL", side)
        boundary.ConnectionGeometry = new("IfcConnectionSurfaceGeometry", surface)
    assert len(read(model.write(tmp_path))[0].doors) == doors


def lifts_beside_offices(model, folder):
    for storey in (model.lower, model.upper):
        model.space(storey, office(), "1")
    plan, _, _ = read(model.write(folder))
    return [(space.floor, bounds(space.shape)) for space in plan.spaces if space.kind == "lift"]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_a_lift_may_be_one_by_its_type_alone(tmp_path, schema):
    model = Model(schema)
    car = model.part("IfcTransportElement", model.lower, box(4.2, 0, 6, 2), Name="Model 630")
    of_type = model.add("IfcTransportElementType", PredefinedType="ELEVATOR")
    model.add("IfcRelDefinesByType", RelatedObjects=[car], RelatingType=of_type)
    shaft = (4.2, 0, 6, 2)
    assert lifts_beside_offices(model, tmp_path) == [("Lower", shaft), ("Upper", shaft)]


def test_a_general_object_is_a_lift_if_it_has_the_name_and_the_size(model, tmp_path):
    for name, shape in [
        ("Elevator:1000 kg", box(4.2, 0, 6, 2)),
        ("Elevator Door", box(4.2, 3, 4.4, 4)),
        ("Cabinet", box(-2, 0, -0.2, 2)),
    ]:
        model.part("IfcBuildingElementProxy", model.lower, shape, Name=name)
    shaft = (4.2, 0, 6, 2)
    assert lifts_beside_offices(model, tmp_path) == [("Lower", shaft), ("Upper", shaft)]


def test_an_area_around_the_rooms_is_left_out_but_an_office_around_booths_stays(model, tmp_path):
    model.space(model.lower, box(-0.3, -0.3, 8.3, 5.3), "1", "Rented area")
    model.space(model.upper, box(0, 0, 20, 10), "200")
    for place in range(2):
        model.space(model.lower, office(place), f"10{place}")
        model.space(model.upper, office(place), f"21{place}")
    plan, report, _ = read(model.write(tmp_path))
    assert sorted(space.room for space in plan.spaces) == ["100", "101", "200", "210", "211"]
    assert report.warnings == ["Left out as areas that are made up of other spaces: Rented area."]


def test_feet_are_converted_in_shapes_and_placements_alike(model, tmp_path):
    units, new = model.project.UnitsInContext, model.file.create_entity
    factor = new("IfcMeasureWithUnit", new("IfcRatioMeasure", 0.3048), units.Units[0])
    length = new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
    units.Units = [new("IfcConversionBasedUnit", length, "LENGTHUNIT", "FOOT", factor)]
    model.scale = 1 / 0.3048
    model.space(model.lower, office(), "1", x=10)
    model.part("IfcDoor", model.lower, x=11, OverallWidth=model.scale)
    plan, _, choices = read(model.write(tmp_path))
    assert (bounds(plan.spaces[0].shape), spots(plan.doors)) == ((10, 0, 14, 5), [(11.5, 0)])
    assert choices.units == "ft"


def test_one_building_of_a_zipped_site_can_be_chosen(model, tmp_path):
    model.space(model.lower, office(), "1")
    annex = model.part("IfcBuilding", model.project, Name="Annex")
    model.space(model.part("IfcBuildingStorey", annex, Name="Lower"), office(9), "2")
    path = write_zip(tmp_path / "site.ifczip", {"site.ifc": model.write(tmp_path).read_bytes()})
    assert rooms(read(path, building="Annex")[0]) == [("Lower", "2", "")]


def test_wrong_units_can_be_overridden(model, tmp_path):
    model.space(model.lower, box(0, 0, 400, 500), "1")
    assert bounds(read(model.write(tmp_path), units="cm")[0].spaces[0].shape) == (0, 0, 4, 5)


def test_a_model_without_spaces_says_how_to_export_them(model, tmp_path):
    with pytest.raises(FloorPlanError, match="Export it again with rooms"):
        read(model.write(tmp_path))


def test_a_placement_that_refers_to_itself_is_refused(model, tmp_path):
    placement = model.space(model.lower, office(), "1").ObjectPlacement
    placement.PlacementRelTo = placement
    with pytest.raises(FloorPlanError, match="levels of nesting"):
        read(model.write(tmp_path))


def test_a_file_that_breaks_the_schema_is_refused(model, tmp_path):
    model.space(model.lower, office(), "1")
    model.lower.Decomposes[0].RelatingObject = model.point(0, 0, 0)
    with pytest.raises(FloorPlanError, match="is not valid IFC"):
        read(model.write(tmp_path))


def test_a_door_that_faces_nowhere_is_reported(model, tmp_path):
    model.space(model.lower, office(), "1")
    door = model.part("IfcDoor", model.lower, Name="D1")
    door.ObjectPlacement.RelativePlacement = model.axes(facing=(0.0, 0.0, 0.0))
    assert read(model.write(tmp_path))[1].warnings == ["Left out for want of a shape: door D1."]


def test_a_file_cut_short_is_refused(model, tmp_path):
    model.space(model.lower, office(), "1")
    path = model.write(tmp_path)
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(FloorPlanError, match="ends early"):
        read(path)


def test_a_missing_extra_says_what_to_install(model, tmp_path, monkeypatch):
    path = model.write(tmp_path)
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    with pytest.raises(FloorPlanError, match=r'pip install "wideberth\[ifc\]"$'):
        read(path)


def test_desks_are_found_among_the_furniture(model, tmp_path):
    model.space(model.lower, office(), "1")
    for name, x in [("Desk 160x80", 0), ("Schreibtisch", 2), ("Desk chair", 1), ("Sofa", 1)]:
        model.part("IfcFurniture", model.lower, box(0, 1, 1.6, 1.8), 0.7, x=x, Name=name)
    assert spots(read(model.write(tmp_path))[0].desks) == [(0.8, 1.4), (2.8, 1.4)]


def test_rooms_are_found_between_the_walls_of_a_model_without_spaces(model, tmp_path):
    outer = [box(0, 0, 12.2, 0.2), box(0, 7, 12.2, 7.2), box(0, 0, 0.2, 7.2), box(12, 0, 12.2, 7.2)]
    for storey in (model.lower, model.upper):
        for shape in (*outer, box(4, 2, 4.2, 7), box(8, 2, 8.2, 7)):
            model.part("IfcWall", storey, shape)
        wall = model.part("IfcWall", storey, box(0, 2, 12, 2.2))
        for x in (1, 5, 9):
            model.part("IfcOpeningElement", wall, box(x, 2, x + 0.9, 2.2), 2.1)
    plan = read(model.write(tmp_path))[0]
    assert [(floor.name, floor.elevation) for floor in plan.floors] == [("Lower", 0), ("Upper", 3)]
    upstairs = sorted(bounds(space.shape, 1) for space in plan.spaces if space.floor == "Upper")
    expected = [(0.2, 0.2, 12, 2), *((x + 0.2, 2.2, x + 4, 7) for x in (0, 4, 8))]
    assert upstairs == [pytest.approx(each, abs=0.15) for each in expected]
    assert spots(door for door in plan.doors if door.floor == "Upper") == [
        (x, 2.1) for x in (1.45, 5.45, 9.45)
    ]
    assert {wall.floor for wall in plan.walls} == {"Lower", "Upper"}
