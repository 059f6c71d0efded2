"""Point out what deriving took on trust or could not do, with the offices that each affects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import shapely

from buildings.floorplan import Doubt, FloorPlan, Kind, Report, Space
from buildings.geometry.adjacency.leeway import offices_with_guessed_doors
from buildings.geometry.checks.approaches import Approach, approaches
from buildings.geometry.checks.pieces import place_of
from buildings.geometry.checks.reach import unreachable
from buildings.geometry.primitives.room_numbers import same_suite
from buildings.geometry.primitives.shapes import WALL, XY, middle, xy
from buildings.geometry.primitives.tracks import Node
from buildings.network import Network, node_places
from buildings.wording import listing
from translation import gettext as _
from translation import ngettext

#: A guessed corridor with rooms along less than this share of its edge may be out of doors.
ENCLOSED = 0.6

Approaches = Mapping[str, Approach]


def report_doubts(plan: FloorPlan, network: Network, report: Report) -> None:
    """Add the doubts about a finished network, and put them all in order of weight."""
    ways = approaches(plan, network)
    stranded = list(_stranded(plan, network, ways))
    report.warnings += [
        _("Floor %(floor)s: %(doubt)s") % {"floor": doubt.floor, "doubt": doubt.text}
        for doubt in stranded
    ]
    report.warnings += _behind_strangers(plan, ways)
    report.doubts += [
        *_no_entrance(plan, network, ways),
        *stranded,
        *_assumed_links(network, ways),
        *_behind_offices(plan, ways),
        *_unreachable(plan, network),
        *_open_corridors(plan),
        *_guessed_doors(plan),
    ]
    report.doubts.sort(key=lambda doubt: -doubt.offices)


def _ways_in(network: Network, ways: Approaches) -> Iterator[tuple[str, XY, int]]:
    """Yield the floor and point of each assumed way in, with how many offices use it."""
    points, users = node_places(network), Counter(way.entrance for way in ways.values())
    for entrance in network.entrances:
        if entrance.assumed and entrance.node in points:
            yield entrance.floor, points[entrance.node][1:], users[entrance]


def _is_stranded(floor: str, plan: FloorPlan, network: Network) -> bool:
    """Tell whether a way in on this floor is unlikely: others are marked, or it is upstairs."""
    levels = {each.name: each.level for each in plan.floors}
    ground = min(max(levels[entrance.floor], 0) for entrance in network.entrances)
    return levels[floor] > ground or not all(way.assumed for way in network.entrances)


def _no_entrance(plan: FloorPlan, network: Network, ways: Approaches) -> Iterator[Doubt]:
    text = _("No entrance is marked, so people are assumed to come in here.")
    for floor, point, offices in _ways_in(network, ways):
        if not _is_stranded(floor, plan, network):
            yield Doubt(floor=floor, point=point, text=text, topic="entrance", offices=offices)


def _stranded(plan: FloorPlan, network: Network, ways: Approaches) -> Iterator[Doubt]:
    for floor, point, offices in _ways_in(network, ways):
        if _is_stranded(floor, plan, network):
            text = _(
                "Nothing leads to the part %(place)s, so a way in was assumed. Add the door, "
                "stairs or entrance that serves it."
            ) % {"place": place_of(Node(floor, point), plan.spaces)}
            yield Doubt(floor=floor, point=point, text=text, topic="entrance", offices=offices)


def _assumed_links(network: Network, ways: Approaches) -> Iterator[Doubt]:
    users = Counter(link for way in ways.values() for link in way.assumed_links)
    between = defaultdict(list)
    for link in network.segments:
        if link.assumed:
            between[link.floor, link.to_floor].append(link)
    for (floor, other), links in between.items():
        yield Doubt(
            floor=floor,
            point=xy(max(links, key=users.__getitem__).line.coords[0]),
            text=_("The stairs from floor %(floor)s to floor %(other)s are assumed.")
            % {"floor": floor, "other": other},
            topic="stairs",
            offices=sum(users[link] for link in links),
        )


def _behind_strangers(plan: FloorPlan, ways: Approaches) -> Iterator[str]:
    """Warn, floor by floor, of the offices that lie behind one that is not of their suite."""
    spaces = {space.key: space for space in plan.spaces}
    behind = defaultdict(list)
    for key, way in ways.items():
        if way.through and not same_suite(spaces[way.through].room, spaces[key].room):
            behind[spaces[key].floor].append(spaces[key].room)
    for floor, rooms in behind.items():
        yield _("Floor %(floor)s: the only way to %(rooms)s is through another office.") % {
            "floor": floor,
            "rooms": listing(rooms),
        }


def _behind_offices(plan: FloorPlan, ways: Approaches) -> Iterator[Doubt]:
    spaces = {space.key: space for space in plan.spaces}
    inner = defaultdict(list)
    for key, way in ways.items():
        if way.through:
            inner[spaces[way.through]].append(spaces[key].room)
    for outer, rooms in inner.items():
        yield _about(
            outer,
            _("The only way to %(rooms)s is through office %(outer)s.")
            % {"rooms": listing(rooms), "outer": outer.room},
            "suite" if all(same_suite(outer.room, room) for room in rooms) else "behind",
            len(rooms),
        )


def _unreachable(plan: FloorPlan, network: Network) -> Iterator[Doubt]:
    reasons = unreachable(plan, network)
    lost = defaultdict(list)
    for space in plan.spaces:
        if space.key in reasons and not space.closed:
            lost[space.floor, reasons[space.key]].append(space)
    for (_floor, reason), rooms in lost.items():
        offices = [room for room in rooms if room.kind == Kind.OFFICE]
        text = _("Nobody can walk to %(rooms)s. %(reason)s") % {
            "rooms": listing(room.room for room in rooms),
            "reason": reason,
        }
        yield _about((offices or rooms)[0], text, "unreachable", len(offices))


def _open_corridors(plan: FloorPlan) -> Iterator[Doubt]:
    text = _("This corridor is a guess, and part of it runs along an outer wall.")
    outlined = {floor.name for floor in plan.floors if floor.outline}
    for corridor in plan.spaces:
        if corridor.derived and corridor.floor not in outlined:
            others = [s for s in plan.spaces if s.floor == corridor.floor and s is not corridor]
            near = [space for space in others if space.shape.dwithin(corridor.shape, WALL)]
            walls = shapely.union_all([space.shape.buffer(WALL, quad_segs=1) for space in near])
            if (corridor.shape.boundary & walls).length < ENCLOSED * corridor.shape.length:
                offices = sum(space.kind == Kind.OFFICE for space in near)
                yield _about(corridor, text, "corridor", offices)


def _guessed_doors(plan: FloorPlan) -> Iterator[Doubt]:
    if offices := offices_with_guessed_doors(plan):
        text = ngettext(
            "The door of %(count)d office is guessed. Distances depend on where it is.",
            "The doors of %(count)d offices are guessed. Distances depend on where they are.",
            len(offices),
        ) % {"count": len(offices)}
        yield _about(offices[0], text, "doors", len(offices))


def _about(space: Space, text: str, topic: str, offices: int) -> Doubt:
    point = xy(middle(space.shape))
    return Doubt(floor=space.floor, point=point, text=text, topic=topic, offices=offices)
