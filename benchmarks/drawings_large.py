"""Time and memory of importing a sheet of 100,000 strokes, beside a sheet of one row of rooms.

python -m benchmarks drawings_large

The sheet is a DXF with everything on one layer, and every curve exploded into lines.
"""

import json
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from ezdxf.addons import r12writer
from shapely import LineString, Point, box

from benchmarks.importing import run

#: Metres: an office with its wall, and two rows of offices with the corridor between them.
BAY, STRIP = 3.8, 11.4
OFFICES_IN_A_ROW = 25


def floor(strips: int) -> Iterator[LineString | tuple[str, Point]]:
    """Strips of furnished offices, whose corridors one more joins at their ends."""
    hollow = [box(-2.2, 0, -0.2, strips * STRIP - 0.2)]
    quarter = np.linspace(0, np.pi / 2, 13)
    for strip, side, place in np.ndindex(strips, 2, OFFICES_IN_A_ROW):
        x, y, way = place * BAY, strip * STRIP + (4.5, 6.7)[side], (-1, 1)[side]
        hollow += [box(x, y, x + 3.6, y + 4.5 * way), box(x + 0.4, y, x + 1.3, y - 0.3 * way)]
        hollow.append(box(x - 0.3, y - 0.2 * way, x + 3.6, y - 2 * way))
        arc = np.column_stack([x + 0.4 + 0.9 * np.cos(quarter), y + 0.9 * way * np.sin(quarter)])
        yield LineString([*arc, (x + 0.4, y)])
        yield box(x + 1, y + 3.4 * way, x + 2.6, y + 4.2 * way).exterior
        yield from (Point(x + 1.8, y + 3 * way).buffer(r, 22).exterior for r in (0.2, 0.3))
        yield f"{strip + 1}{side * OFFICES_IN_A_ROW + place:02}", Point(x + 1.8, y + 1.8 * way)
    inside = shapely.union_all(shapely.set_precision(hollow, 1e-6))
    yield from shapely.get_rings([inside.simplify(0), inside.envelope.buffer(0.3).envelope])


def write(path: Path, strips: int) -> int:
    """Returns the number of strokes."""
    strokes = 0
    with r12writer(path) as writer:
        for drawn in floor(strips):
            if isinstance(drawn, tuple):
                writer.add_text(drawn[0], drawn[1].coords[0], height=0.25)
                continue
            for start, end in pairwise(drawn.coords):
                writer.add_line(start, end)
                strokes += 1
    return strokes


def main() -> None:
    print("| Strokes | Offices drawn | Offices found | Seconds | CPU seconds | MB |")
    print("|--:|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run(folder, "migrate")
        for strips in (1, 10):
            strokes = write(folder / "plan.dxf", strips)
            done = run(
                folder, "import_building", f"{folder}/plan.dxf", f"--slug=b{strips}", "--json"
            )
            found = sum(each["offices"] for each in json.loads(done.output)["floors"])
            print(
                f"| {strokes:,} | {2 * strips * OFFICES_IN_A_ROW} | {found} | {done.seconds:.1f} "
                f"| {done.cpu_seconds:.1f} | {done.megabytes:.0f} |"
            )


if __name__ == "__main__":
    main()
