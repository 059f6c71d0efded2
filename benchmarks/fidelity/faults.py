"""Small maps that each show one fault of real files, and what is right for each."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from buildings.floorplan import FloorPlan, Kind, Report, Space
from buildings.geometry import behind_offices, derive, unreachable
from buildings.importers import ImportOptions, read_floor_plan
from buildings.network import Network


@dataclass(frozen=True)
class Result:
    plan: FloorPlan
    network: Network
    report: Report

    @property
    def rooms(self) -> list[Space]:
        return [space for space in self.plan.spaces if space.kind != Kind.CORRIDOR]

    def has(self, **counts: int) -> bool:
        """Tell whether there are just these rooms, by kind, and every one can be reached."""
        kinds = Counter(room.kind for room in self.rooms)
        return kinds == counts and not unreachable(self.plan, self.network)

    @property
    def behind(self) -> int:
        return len(behind_offices(self.plan, self.network))

    @property
    def corridors(self) -> int:
        return len(self.plan.spaces) - len(self.rooms)

    @property
    def floors(self) -> list[str]:
        return [floor.name for floor in self.plan.floors]


#: By the name of each file or folder, a test of its result.
RIGHT: dict[str, Callable[[Result], object]] = {
    "no-stairs": lambda r: r.has(office=24) and any(d.topic == "stairs" for d in r.report.doubts),
    "wings-apart": lambda r: r.has(office=16) and sum(e.assumed for e in r.network.entrances) == 2,
    "single-row": lambda r: r.has(office=6) and (r.corridors, r.behind) == (1, 0),
    "offices-round-open-area": lambda r: (
        r.has(office=5, other=1) and (r.corridors, r.behind) == (1, 0)
    ),
    "entrance-behind-room": lambda r: r.has(office=12) and r.behind == 3,
    "indoor-tag-level-name": lambda r: (
        r.has(office=6, stairs=2)
        and r.floors == ["0", "1"]
        and [door.derived for door in r.plan.doors] == [False] * 8
    ),
    "level-relations": lambda r: r.has(office=6, stairs=2) and r.floors == ["0", "1"],
    "imdf-trailing-comma": lambda r: r.has(office=8) and r.report.warnings,
    "funktion": lambda r: r.has(office=4, restroom=1, stairs=1, other=2),
    "outline-as-room": lambda r: r.has(office=8) and (r.corridors, r.behind) == (1, 0),
    "arcgis": lambda r: (
        r.has(office=14, stairs=2)
        and r.corridors == 2
        and all(room.room.isdecimal() for room in r.rooms)
    ),
    "cad-linework": lambda r: r.has(office=8) and not r.plan.paths,
    "proj-string": lambda r: (
        {round(room.shape.area, 1) for room in r.rooms} == {12} and r.report.warnings
    ),
    "courtyard": lambda r: (
        r.has(office=8, other=2) and not any(space.derived for space in r.plan.spaces)
    ),
    "small-offices": lambda r: r.has(office=12),
    "blank-building": lambda r: r.has(office=6),
}
_OPTIONS = {"blank-building": ImportOptions(building="North")}


def result_of(folder: Path, name: str) -> Result:
    path = folder / name if (folder / name).is_dir() else folder / f"{name}.geojson"
    report = Report()
    plan = read_floor_plan([path], report, _OPTIONS.get(name, ImportOptions()))
    return Result(*derive(plan, report), report)
