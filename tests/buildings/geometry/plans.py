"""Small made-up floor plans, and ways to make them as untidy as real ones."""

import random
from dataclasses import replace

import networkx as nx
import shapely
from shapely import LineString, Point, affinity, box

from buildings.floorplan import Door, Floor, FloorPlan, Path, Report, Space
from buildings.geometry import derive


def space(room, *bounds, kind="office", floor="1", **fields):
    shape = box(*bounds) if len(bounds) == 4 else bounds[0]
    return Space(floor=floor, room=room, kind=kind, shape=shape, **fields)


def corridor(room, *bounds, **fields):
    return space(room, *bounds, kind="corridor", **fields)


def door(x, y, floor="1", **fields):
    return Door(floor=floor, point=Point(x, y), **fields)


def path(*points, floor="1", **fields):
    return Path(floor=floor, line=LineString(points), **fields)


def plan_of(*items, outline=None):
    names = sorted({item.floor for item in items})
    return FloorPlan(
        floors=tuple(Floor(name=name, level=int(name), outline=outline) for name in names),
        spaces=tuple(item for item in items if isinstance(item, Space)),
        doors=tuple(item for item in items if isinstance(item, Door)),
        paths=tuple(item for item in items if isinstance(item, Path)),
    )


def row(prefix, x, y, count, **fields):
    """Rooms 4 m wide and 5 m deep, side by side to the east."""
    return [
        space(f"{prefix}{n + 1}", x + 4 * n, y, x + 4 * n + 4, y + 5, **fields)
        for n in range(count)
    ]


def column(prefix, x, y, count, **fields):
    """The same rooms, side by side to the north."""
    return [
        space(f"{prefix}{n + 1}", x, y + 4 * n, x + 5, y + 4 * n + 4, **fields)
        for n in range(count)
    ]


def straight(floor="1"):
    """Offices N1 to N5 and S1 to S5 on a corridor whose middle is y = 0, from x = 0 to 20."""
    rooms = row("N", 0, 1, 5, floor=floor) + row("S", 0, -6, 5, floor=floor)
    return [*rooms, corridor("C", 0, -1, 20, 1, floor=floor)]


def tower(floors=2, **stairs):
    """`straight` on each floor, with stairs at the east end and a lift at the west."""
    items = []
    for floor in map(str, range(1, floors + 1)):
        items += straight(floor)
        items.append(space("stairs", 20, -1, 24, 1, kind="stairs", floor=floor, **stairs))
        items.append(space("lift", -2, -1, 0, 1, kind="lift", floor=floor))
    return items


def bare(floor="1", x=0):
    """Ten outlines of no stated kind, numbered 100 to 109 on floor 1, with a gap for a corridor."""
    rooms = row("", x, 1, 5, floor=floor, kind="") + row("", x, -6, 5, floor=floor, kind="")
    return [replace(room, room=f"{floor}0{n}") for n, room in enumerate(rooms)]


def bare_tower():
    """`bare` on three floors, with an unnumbered room at the east end of the gap."""
    ends = [space("", 20, -1.5, 25, 1.5, kind="", floor=floor) for floor in "123"]
    return [*bare("1"), *bare("2"), *bare("3"), *ends]


def l_shaped():
    halls = box(5, 5, 32, 7) | box(5, 5, 7, 32)
    rooms = row("S", 0, 0, 8) + row("N", 12, 7, 5) + column("W", 0, 5, 6) + column("E", 7, 7, 6)
    return [*rooms, corridor("C", halls - box(0, 31, 9, 40))]


def courtyard():
    """A ring corridor between two bands of rooms, round a courtyard from (12, 12) to (28, 20)."""
    outer = row("S", 0, 0, 10) + row("N", 0, 27, 10)
    outer += column("W", 0, 5, 5) + column("E", 35, 5, 5)
    outer += [space("W6", 0, 25, 5, 27, kind="other"), space("E6", 35, 25, 40, 27, kind="other")]
    inner = row("s", 12, 7, 4) + row("n", 12, 20, 4)
    inner += column("w", 7, 12, 2) + column("e", 28, 12, 2)
    inner += [space(f"k{x}{y}", x, y, x + 5, y + 5) for x in (7, 28) for y in (7, 20)]
    return [*outer, *inner, corridor("C", box(5, 5, 35, 27) - box(7, 7, 33, 25))]


def lobby():
    """Two wings that meet in a lobby 12 m square with four columns."""
    columns = [box(x, y, x + 0.5, y + 0.5) for x in (23, 28.5) for y in (-3, 2.5)]
    hall = (box(0, -1, 52, 1) | box(20, -6, 32, 6)) - shapely.union_all(columns)
    east = row("n", 32, 1, 5) + row("s", 32, -6, 5)
    return [*straight()[:-1], *east, *row("L", 20, 6, 3), corridor("C", hall)]


def open_plan():
    """Twelve desks that stand in one large space, with offices along its north side."""
    desks = [
        space(f"D{i}{j}", 3 + 5 * i, 2.5 + 4 * j, 5.4 + 5 * i, 4.3 + 4 * j)
        for i in range(4)
        for j in range(3)
    ]
    return [*desks, *row("N", 0, 15, 6), corridor("C", 0, 0, 24, 15)]


def rooms_only(items):
    return [item for item in items if item.kind != "corridor"]


def thick_walled(items, wall=0.4):
    return [replace(s, shape=s.shape.buffer(-wall / 2, join_style="mitre")) for s in items]


def rotated(items, degrees=33):
    return [replace(s, shape=affinity.rotate(s.shape, degrees, origin=(0, 0))) for s in items]


def traced(items, seed=1, slip=0.15):
    """As if clicked by hand: every corner is a little off, so rooms overlap and leave cracks."""
    chance = random.Random(seed)

    def shaken(ring):
        slips = [(chance.uniform(-slip, slip), chance.uniform(-slip, slip)) for _ in ring.coords]
        return [(x + dx, y + dy) for (x, y), (dx, dy) in zip(ring.coords, slips, strict=True)][:-1]

    return [
        replace(
            s, shape=shapely.Polygon(shaken(s.shape.exterior), [*map(shaken, s.shape.interiors)])
        )
        for s in items
    ]


def derived(*items, **options):
    """Give the completed plan, the network and the report."""
    report = Report()
    return *derive(plan_of(*items, **options), report), report


def walk(network, first, second):
    """Metres between two spaces, obeying one-way rules and closures, or None."""
    graph = nx.DiGraph()
    graph.add_nodes_from(network.access[first])
    for segment in network.segments:
        if not segment.closed:
            graph.add_edge(segment.start, segment.end, weight=segment.length)
            if not segment.one_way:
                graph.add_edge(segment.end, segment.start, weight=segment.length)
    lengths = nx.multi_source_dijkstra_path_length(graph, set(network.access[first]))
    found = [lengths[node] for node in network.access[second] if node in lengths]
    return round(min(found), 2) if found else None
