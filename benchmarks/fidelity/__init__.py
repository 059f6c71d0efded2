"""How true the derived networks are, on public buildings. Nothing here is timed.

python -m benchmarks.fidelity [FOLDER] [--pictures OUT]

FOLDER holds the buildings, by default ../shared/buildings. The small maps are in ../faults/maps
beside it. OUT gets a picture of every floor.
"""

import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from benchmarks.fidelity.campus import Usable, usable
from benchmarks.fidelity.doors import close_pairs, most_slots
from benchmarks.fidelity.ellison import PAPER, least_overlaps
from benchmarks.fidelity.faults import RIGHT, result_of
from benchmarks.fidelity.pictures import picture
from benchmarks.fidelity.spbstu import distance_pairs
from buildings.floorplan import FloorPlan, Kind, Report
from buildings.geometry import behind_offices, derive, unreachable, wall_crossings
from buildings.importers import ChoiceNeeded, ImportOptions, Kinds, read_floor_plan, read_kinds
from buildings.importers.options import AS_ONE
from buildings.network import Network

SPBSTU = "spbstu/IMDFData.zip"
CLASSROOMS = Kinds(categories={"classroom": Kind.OFFICE})
SOURCES = {
    "dresden": ("dresden/apb.osm", ImportOptions()),
    "kit-institute": ("kit-institute/AC11-Institute-Var-2-IFC.ifc", ImportOptions()),
    "spbstu main": (SPBSTU, ImportOptions(kinds=CLASSROOMS)),
    "spbstu no. 3": (SPBSTU, ImportOptions(kinds=CLASSROOMS, building="№3")),
    "college": ("college/plan.dxf", ImportOptions()),
    "campus-lines": ("campus-lines", ImportOptions()),
    "ellison": ("ellison/rooms.geojson", ImportOptions()),
    "hpi": ("hpi", ImportOptions()),
    "heidelberg": ("heidelberg/institute.geojson", ImportOptions()),
    "westport": ("westport/westport-house.zip", ImportOptions()),
}
CAMPUS = "ucsb/campus.geojson"
#: These draw their doors, against which guessed ones can be judged.
WITH_DOORS = ("hpi", "dresden", "spbstu main", "spbstu no. 3")

Building = tuple[FloorPlan, Network]


def load(folder: Path, name: str) -> Building:
    file, options = SOURCES[name]
    report = Report()
    if (table := folder / name / "kinds.csv").exists():
        options = ImportOptions(kinds=read_kinds(table, report))
    return derive(read_floor_plan([folder / file], report, options), report)


def load_campus(folder: Path) -> dict[str, Building]:
    """Give each building of the campus, and Ellison Hall, from their outlines alone."""
    files = {"ellison, no kinds": (SOURCES["ellison"][0], "")}
    if (folder / CAMPUS).exists():
        try:
            read_floor_plan([folder / CAMPUS], Report())
        except ChoiceNeeded as question:
            files |= {f"ucsb {name}": (CAMPUS, name) for name in question.choices if name != AS_ONE}
    return {
        title: derive(
            read_floor_plan([folder / file], Report(), ImportOptions(building=name)), Report()
        )
        for title, (file, name) in files.items()
        if (folder / file).exists()
    }


def print_reach(buildings: dict[str, Building]) -> None:
    print("| Building | Rooms | Reachable | Behind | Derived doors | Segments | Walls crossed |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, (plan, network) in buildings.items():
        rooms = sum(space.kind != Kind.CORRIDOR for space in plan.spaces)
        share = 1 - len(unreachable(plan, network)) / rooms
        doors = sum(door.derived for door in plan.doors)
        crossed = len(wall_crossings(plan, network))
        behind = len(behind_offices(plan, network))
        _row(name, rooms, f"{share:.1%}", behind, doors, len(network.segments), crossed)


def print_campus(buildings: Mapping[str, Building]) -> None:
    rows = {name: usable(*building) for name, building in buildings.items()}
    rows["all"] = Usable(*map(sum, zip(*rows.values(), strict=True)))
    print("| Building | Rooms | Reached | Offices | In suites | Behind another |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, (rooms, reached, offices, in_suites, behind) in rows.items():
        _row(
            name,
            rooms,
            f"{reached / rooms:.1%}",
            offices,
            in_suites,
            f"{behind} ({behind / offices:.1%})",
        )


def print_doors(buildings: Mapping[str, Building]) -> None:
    print("| Building | Close pairs | Missed | If cautious | True slots | Guessed | Cautious |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, building in buildings.items():
        offices, true, *guesses = close_pairs(*building)
        missed = (f"{len(true - pairs)} ({len(true - pairs) / len(true):.1%})" for pairs in guesses)
        _row(name, len(true), *missed, *(most_slots(offices, pairs) for pairs in (true, *guesses)))


def print_faults(folder: Path) -> dict[str, Building]:
    results = {name: result_of(folder, name) for name in RIGHT}
    wrong = [name for name, result in results.items() if not RIGHT[name](result)]
    print(f"Small maps: {len(RIGHT) - len(wrong)} of {len(RIGHT)} are right.", *wrong)
    return {name: (result.plan, result.network) for name, result in results.items()}


def _row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def print_ellison(plan: FloorPlan, network: Network) -> None:
    print("| Separation | Least overlap against the paper | Most offices | In the paper |")
    print("|---|--:|--:|--:|")
    for feet, published in PAPER.items():
        ours = least_overlaps(plan, network, feet)
        errors = [ours[count] / published[count] - 1 for count in ours.keys() & published.keys()]
        print(
            f"| {feet} ft | {min(errors):+.1%} to {max(errors):+.1%} "
            f"| {max(ours)} | {max(published)} |"
        )


def print_spbstu(archive: Path, buildings: dict[str, Building]) -> None:
    groups = {name: distance_pairs(archive, *building) for name, building in buildings.items()}
    both = [pair for pairs in groups.values() for pair in pairs]
    groups = {"both buildings": both, **groups, "on one floor": [p for p in both if p.one_floor]}
    print("| Walks | Pairs of rooms | Median difference | 95th percentile |")
    print("|---|--:|--:|--:|")
    for name, pairs in groups.items():
        median, worst = np.percentile([pair.difference for pair in pairs], [50, 95])
        print(f"| {name} | {len(pairs):,} | {median:.1%} | {worst:.1%} |")


def main(folder: Path, pictures: Path | None = None) -> None:
    """Print each table for which the data is there, and say what is not."""
    maps = folder.parent / "faults" / "maps"
    needed = [*dict.fromkeys(folder / file for file, _ in SOURCES.values()), folder / CAMPUS, maps]
    if missing := [str(path) for path in needed if not path.exists()]:
        print(f"Not found: {', '.join(missing)}.", file=sys.stderr)
        print("docs/network.md names the public source of each building.\n", file=sys.stderr)
    buildings = {n: load(folder, n) for n, (file, _) in SOURCES.items() if (folder / file).exists()}
    campus = load_campus(folder)
    with_doors = {name: buildings[name] for name in WITH_DOORS if name in buildings}
    spbstu = {name: each for name, each in buildings.items() if SOURCES[name][0] == SPBSTU}
    for data, show in [
        (buildings, print_reach),
        (campus, print_campus),
        (with_doors, print_doors),
        (buildings.get("ellison"), lambda ellison: print_ellison(*ellison)),
        (spbstu, lambda both: print_spbstu(folder / SPBSTU, both)),
    ]:
        if data:
            show(data)
            print()
    faults = print_faults(maps) if maps.exists() else {}
    if pictures:
        pictures.mkdir(parents=True, exist_ok=True)
        for name, (plan, network) in (buildings | campus | faults).items():
            for floor in plan.floors:
                picture(plan, network, floor.name).save(pictures / f"{name} {floor.level:g}.png")
