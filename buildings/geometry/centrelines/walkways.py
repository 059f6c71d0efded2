"""Draw the lines that people walk within one place, from door to door."""

from collections.abc import Sequence
from itertools import pairwise

import shapely
from shapely import LineString

from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.blending import blend
from buildings.geometry.centrelines.columns import centrelines_round_columns
from buildings.geometry.centrelines.drawn import Drawing
from buildings.geometry.centrelines.interior import SHARED_FOOT, Interior
from buildings.geometry.centrelines.shortcuts import shortcuts
from buildings.geometry.primitives.shapes import XY, middle, vertices, xy
from buildings.geometry.primitives.tracks import EdgeTraits, Track


def hub(place: Place) -> XY:
    """Give the point of a stairwell or lift from which it leads to other floors."""
    centre = middle(place.shape)
    # The middle of a stair that turns back on itself is the wall between its flights.
    widest = shapely.maximum_inscribed_circle(place.shape)
    is_clear = place.shape.boundary.distance(centre) > widest.length / 2
    return xy(centre if is_clear else widest.coords[0])


def walkways(place: Place, stops: Sequence[XY], drawing: Drawing) -> list[Track]:
    """Join the stops, which are doors and the ends of links, to each other and to drawn lines."""
    interior = Interior(place.shape)
    drawn = [(s.points[0], s.points[1]) for s, within in drawing.pieces if within is place]
    if place.is_shaft:
        ways = [interior.walk(stop, hub(place)) for stop in stops]
    elif place.is_hall or len(stops) > 2:
        middles = centrelines_round_columns(interior)
        lines = [part for line in middles for part in _by_space(place, line)]
        if drawn:
            ends = [end for end in drawing.loose_ends if any(end in line for line in drawn)]
            lines = blend(interior, lines, drawn, ends)
        ways = [*map(list, lines), *interior.join(stops, drawn + lines)]
        if place.is_hall and not drawn:
            ways += shortcuts(place.shape, ways)
    else:
        ways = [interior.walk(*pair) for pair in pairwise(stops)]
    return [track_in(place, way) for way in ways if len(set(way)) > 1]


def _by_space(place: Place, line: tuple[XY, XY]) -> list[tuple[XY, XY]]:
    """Cut a centreline where it passes from one corridor into the next."""
    if len(place.spaces) == 1 or line[0] == line[1]:
        return [line]
    whole = LineString(line)
    borders = shapely.intersection(whole, [space.shape.boundary for space in place.spaces])
    cuts = [0.0]
    for at in sorted(whole.project(shapely.Point(point)) for point in vertices(borders)):
        if cuts[-1] + SHARED_FOOT < at < whole.length - SHARED_FOOT:
            cuts.append(at)
    return list(pairwise([line[0], *(xy(whole.interpolate(at)) for at in cuts[1:]), line[1]]))


def track_in(place: Place, way: Sequence[XY]) -> Track:
    space = place.space_at(xy(LineString(way).interpolate(0.5, normalized=True)))
    through_room = not place.is_hall and not place.is_shaft
    return Track(way, EdgeTraits(space=space.key, through_room=through_room, closed=space.closed))
