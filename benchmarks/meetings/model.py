"""People walk their routes at random times, and meet when they come within two metres.

This sees only where people are and when. It knows nothing of shared segments or of overlap.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from buildings.floorplan import FloorPlan, Way
from buildings.network import Network
from buildings.routing import Route

#: Metres. People pass this near within more than a second, even head on, so no pass is missed.
NEAR = 2.0
#: Metres a second.
SPEEDS = {Way.WALK: 1.3, Way.STAIRS: 0.6, Way.LIFT: 0.5}
#: Floors are drawn this many metres apart, about the walk between them, so none see each other.
STOREY = 8.0

# Seconds.
PERIOD = 4 * 3600
RUSH = 30 * 60
#: For each kind of facility, the visits in a period and the seconds that each lasts.
ERRANDS = {"restroom": (2, 180), "lounge": (1, 600)}

#: Where someone is, as x, y and height, in each second of a walk.
Track = np.ndarray


@dataclass(frozen=True)
class Walker:
    way_in: Track
    way_out: Track
    #: For each errand, the way there, the seconds spent there and the way back.
    errands: tuple[tuple[Track, int, Track], ...]

    def walks(self, chance: np.random.Generator) -> Iterator[tuple[int, Track]]:
        """One period's walks, each with the second in which it starts."""
        yield int(chance.integers(RUSH)), self.way_in
        yield PERIOD - int(chance.integers(RUSH)), self.way_out
        for there, stay, back in self.errands:
            start = int(chance.integers(RUSH, PERIOD - RUSH))
            yield start, there
            yield start + len(there) + stay, back


class Tracks:
    """Turns routes through one building into walkers."""

    def __init__(self, plan: FloorPlan, network: Network) -> None:
        floors = sorted(plan.floors, key=lambda floor: floor.level)
        self._heights = {floor.name: STOREY * index for index, floor in enumerate(floors)}
        self._segments = {segment.id: segment for segment in network.segments}
        self._access = network.access

    def walker(self, office: str, route: Route) -> Walker:
        """The route must visit an entrance."""
        doors = self._access[office]
        ways = {
            visit.kind: (
                self._track(doors, visit.there),
                self._track(doors, visit.back[::-1])[::-1],
            )
            for visit in route.visits
        }
        way_out, way_in = ways["entrance"]
        errands = tuple(
            (ways[kind][0], stay, ways[kind][1])
            for kind, (times, stay) in ERRANDS.items()
            if kind in ways
            for _ in range(times)
        )
        return Walker(way_in, way_out, errands)

    def _track(self, doors: Sequence[int], walk: Sequence[int]) -> Track:
        """The walk must start at one of the doors."""
        if not walk:
            return np.empty((0, 3))
        first = self._segments[walk[0]]
        node = first.start if first.start in doors else first.end
        places, times, clock = [], [], 0.0
        for segment in map(self._segments.__getitem__, walk):
            flat = np.array(segment.line.coords)[:, :2]
            ends = self._heights[segment.floor], self._heights[segment.to_floor or segment.floor]
            points = np.column_stack([flat, np.linspace(*ends, len(flat))])
            if segment.start == node:
                node = segment.end
            else:
                node, points = segment.start, points[::-1]
            along = np.cumsum([0, *np.linalg.norm(np.diff(points, axis=0), axis=1)])
            seconds = segment.length / SPEEDS[segment.way]
            places.append(points)
            times.append(clock + seconds * along / (along[-1] or 1))
            clock += seconds
        ticks, known = np.arange(int(clock) + 1), np.concatenate(times)
        return np.column_stack([np.interp(ticks, known, axis) for axis in np.vstack(places).T])


def count_meetings(walks: Sequence[tuple[int, int, Track]]) -> int:
    """The pairs of walks, by different people, that come near. Each is (person, start, track)."""
    people, starts, tracks = zip(*walks, strict=True)
    walk_of = np.repeat(np.arange(len(walks)), [len(track) for track in tracks])
    seconds = np.concatenate([s + np.arange(len(t)) for s, t in zip(starts, tracks, strict=True)])
    # With time stretched as a fourth axis, only points of the same second can be near.
    points = np.column_stack([np.vstack(tracks), seconds * 2 * NEAR])
    pairs = KDTree(points, balanced_tree=False).query_pairs(NEAR, output_type="ndarray")
    first, second = np.unique(walk_of[pairs], axis=0).T
    return int((np.array(people)[first] != np.array(people)[second]).sum())


def simulate(cohort: Sequence[Walker], chance: np.random.Generator) -> int:
    """The meetings in one period."""
    walks = [(who, *walk) for who, walker in enumerate(cohort) for walk in walker.walks(chance)]
    return count_meetings(walks) if walks else 0
