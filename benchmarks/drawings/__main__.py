"""How many real drawings are usable as they are imported with no options.

python -m benchmarks drawings FOLDER [NAME...]

FOLDER holds a folder of files for each drawing, and gets a picture of each floor in `pictures`.
What is in the drawings is listed in FOLDER/drawings.json, or else in
../shared/buildings/drawings.json, which also names the repository that each comes from.
"""

import json
import re
import sys
import time
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from benchmarks.drawings.picture import draw_floor
from buildings.floorplan import FloorPlan, FloorPlanError, Kind, Report
from buildings.geometry import derive, unreachable
from buildings.importers import survey_floor_plan
from buildings.importers.linework.sheet import Sheet
from buildings.importers.reading import Reading
from buildings.importers.survey import Placement
from buildings.network import Network

LISTED = Path("../shared/buildings/drawings.json")
WALLS = tomllib.loads(Path(__file__).with_name("walls.toml").read_text("utf-8"))
#: Metres from its room at which a number may be written, and from a door's lines to its middle.
NUMBER_REACH, DOOR_REACH = 1.5, 0.6
#: Metres. Where nobody has said which pens draw walls, every straight line this long is one.
LONG_LINE = 1.2


@dataclass(frozen=True)
class Result:
    """Shares are None where nothing is known to hold them against."""

    floors: int
    rooms: int
    numbers: float | None
    count: float
    length: float | None
    reachable: float
    crossing: float
    desks: int
    doubts: int

    @property
    def faults(self) -> list[str]:
        passed = {
            "numbers": self.numbers is None or self.numbers >= 0.9,
            "count": abs(self.count - 1) <= 0.25,
            "lengths": self.length is None or abs(self.length - 1) <= 0.2,
            "reach": self.reachable >= 0.9,
            "walls": self.crossing < 0.02,
        }
        return [name for name, has_passed in passed.items() if not has_passed]


def placed(reading: Reading) -> Iterator[tuple[Placement, Sheet]]:
    sheets = {(sheet.source, sheet.page): sheet for sheet in reading.sheets}
    for placement in reading.choices.placements:
        yield placement, sheets[placement.source, placement.page]


def in_metres(shapes: Sequence[BaseGeometry], placement: Placement) -> np.ndarray:
    linear, shift = np.reshape(placement.matrix[:4], (2, 2)), placement.matrix[4:]
    return shapely.transform(np.array(shapes, object), lambda xy: xy @ linear.T + shift)


def source_lines(sheet: Sheet, pens: str = "", *, dashed: bool = True) -> list[BaseGeometry]:
    drawn = [(e.pen, e.line) for e in sheet.strokes if dashed or not e.dashed]
    drawn += [(e.pen, ring) for e in sheet.fills for ring in shapely.get_rings(e.shape)]
    return [
        line for pen, line in drawn if (re.search(pens, pen) if pens else pen not in sheet.hidden)
    ]


def double_lines(lines: np.ndarray) -> np.ndarray:
    """Those beside whose middle another runs, a wall's thickness away."""
    ends = shapely.get_coordinates(lines).reshape(-1, 2, 2)
    heading = (ends[:, 1] - ends[:, 0]) / shapely.length(lines)[:, None]
    middles = shapely.centroid(lines)
    own, other = STRtree(lines).query(middles, "dwithin", 0.5)
    is_beside = shapely.distance(middles[own], lines[other]) > 0.03
    return lines[
        np.unique(own[is_beside & (np.abs((heading[own] * heading[other]).sum(1)) > 0.99)])
    ]


def quarter_circles(lines: np.ndarray) -> np.ndarray:
    """The door swings among some lines. Many are drawn over a wall that is not broken for them."""
    lines = lines[shapely.get_num_points(lines) > 5]
    chords = shapely.distance(shapely.get_point(lines, 0), shapely.get_point(lines, -1))
    bent = np.abs(shapely.length(lines) - 1.11 * chords) < 0.03 * chords
    return lines[bent & (chords > 0.8) & (chords < 1.8)]


def crossings(
    name: str, reading: Reading, plan: FloorPlan, network: Network
) -> dict[str, list[Any]]:
    """For each floor, where each segment that crosses a wall of the source does so."""
    labels = WALLS.get(name, {"walls": "", "shortest": LONG_LINE})
    found = defaultdict(list)
    for placement, sheet in placed(reading):
        lines = in_metres(source_lines(sheet, labels["walls"], dashed=False), placement)
        points, line = shapely.get_coordinates(shapely.simplify(lines, 0.01), return_index=True)
        walls = shapely.linestrings(np.stack([points[:-1], points[1:]], 1)[line[:-1] == line[1:]])
        walls = walls[shapely.length(walls) >= labels.get("shortest", 0)]
        index = STRtree(double_lines(walls) if labels.get("double") else walls)
        named = in_metres(source_lines(sheet, labels.get("doors", "$^")), placement)
        doors = STRtree([*named, *quarter_circles(in_metres(source_lines(sheet), placement))])
        # The treads of stairs are often drawn with the pen of the walls.
        stairs = STRtree(
            [
                s.shape.buffer(-0.1)
                for s in plan.spaces
                if (s.floor, s.kind) == (placement.floor, Kind.STAIRS)
            ]
        )
        for segment in network.segments:
            if segment.floor == placement.floor and not segment.to_floor:
                met = index.geometries[index.query(segment.line, "crosses")]
                found[segment.floor] += [
                    point
                    for point in shapely.points(
                        shapely.get_coordinates(shapely.intersection(met, segment.line))
                    )
                    if not len(doors.query(point, "dwithin", DOOR_REACH))
                    and not len(stairs.query(point, "within"))
                ][:1]
    return found


def numbers_on_their_own(truth: Sequence[str], reading: Reading, plan: FloorPlan) -> set[str]:
    """Those that a room has, where the source writes it, with none of the others written in it."""
    good = set()
    for placement, sheet in placed(reading):
        written = [
            (w, e.anchor or e.centre) for e in sheet.texts for w in e.text.split() if w in truth
        ]
        places = in_metres([shapely.Point(place) for _, place in written], placement)
        spaces = [space for space in plan.spaces if space.floor == placement.floor]
        rooms = {space.room for space in spaces}
        for space in spaces:
            near = {
                w
                for (w, _), yes in zip(
                    written, shapely.dwithin(places, space.shape, NUMBER_REACH), strict=True
                )
                if yes
            }
            inside = {
                w
                for (w, _), yes in zip(written, shapely.within(places, space.shape), strict=True)
                if yes
            }
            is_written = any(word == space.room for word, _ in written)
            if (space.room in near or not is_written) and not inside - rooms:
                good.add(space.room)
    return good & set(truth)


def length_ratio(truth: dict[str, Any], reading: Reading, plan: FloorPlan) -> float | None:
    if "metres_per_unit" in truth:
        return reading.choices.placements[0].matrix[0] / truth["metres_per_unit"]
    if "width_m" not in truth:
        return None
    bounds = [
        shapely.total_bounds([s.shape for s in plan.spaces if s.floor == f.name])
        for f in plan.floors
    ]
    return float(max(east - west for west, _, east, _ in bounds) / truth["width_m"])


def measure(truth: dict[str, Any], folder: Path) -> Result:
    """Import a drawing, hold it against what is known of it, and write its pictures."""
    name, report = truth["name"], Report()
    reading = survey_floor_plan([folder / name], report)
    plan, network = derive(reading.plan, report)
    crossed = crossings(name, reading, plan, network)
    doubts = [doubt for doubt in report.doubts if doubt.lasting]
    numbered = {space.key for space in reading.plan.spaces if space.room}
    for placement, sheet in placed(reading):
        source = list(in_metres(source_lines(sheet), placement))
        floor = placement.floor
        picture = draw_floor(floor, source, plan, network, doubts, crossed[floor], numbered)
        picture.save(folder / "pictures" / f"{name}.{floor}.png")
    rooms = sum(space.kind != Kind.CORRIDOR for space in plan.spaces)
    numbers = truth.get("numbers")
    return Result(
        floors=len(plan.floors),
        rooms=rooms,
        numbers=len(numbers_on_their_own(numbers, reading, plan)) / len(numbers)
        if numbers
        else None,
        count=rooms / truth["rooms"],
        length=length_ratio(truth, reading, plan),
        reachable=1 - len(unreachable(plan, network)) / max(rooms, 1),
        crossing=sum(map(len, crossed.values())) / max(len(network.segments), 1),
        desks=len(plan.desks),
        doubts=len(doubts),
    )


def row(truth: dict[str, Any], result: Result) -> list[str]:
    return [
        f"{result.floors} of {truth['floors']}",
        f"{result.rooms} of {truth['rooms']}",
        "" if result.numbers is None else f"{result.numbers:.0%}",
        "" if result.length is None else f"{result.length - 1:+.0%}",
        f"{result.reachable:.0%}",
        f"{result.crossing:.1%}",
        f"{result.desks} of {truth['desks']}" if "desks" in truth else str(result.desks),
        str(result.doubts),
        f"no: {', '.join(result.faults)}" if result.faults else "yes",
    ]


def main(folder: Path, names: Sequence[str]) -> None:
    listed = next((each for each in (folder / LISTED.name, LISTED) if each.exists()), None)
    if not listed or not folder.is_dir():
        sys.exit(f"This needs the drawings and their list.\n\n{__doc__}")
    (folder / "pictures").mkdir(exist_ok=True)
    drawings = [
        each for each in json.loads(listed.read_text("utf-8")) if each["name"] in names or not names
    ]
    print(
        "| Drawing | Floors | Rooms | Numbers | Lengths | Reachable | Walls crossed | Desks "
        "| Doubts | Usable | CPU s |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|---|--:|")
    usable = 0
    for truth in drawings:
        start = time.process_time()
        if not (folder / truth["name"]).is_dir():
            cells = [*[""] * 8, f"missing: copy it from {truth['repository']}"]
        else:
            try:
                result = measure(truth, folder)
                usable += not result.faults
                cells = row(truth, result)
            except FloorPlanError as error:
                cells = [*[""] * 8, f"refused: {str(error)[:80]}"]
        print(
            f"| {truth['name']} | {' | '.join(cells)} | {time.process_time() - start:.0f} |",
            flush=True,
        )
    print(f"\n{usable} of {len(drawings)} are usable. Their pictures are in {folder / 'pictures'}.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "../drawings"), sys.argv[2:])
