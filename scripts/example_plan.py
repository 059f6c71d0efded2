"""Draw examples/plan.pdf: `python -m scripts.example_plan`."""

from collections.abc import Iterator
from pathlib import Path

from shapely import LineString, Point, box

from scripts.drafting.building import sample_court
from scripts.drafting.drafter import Mark, Style, draft
from scripts.drafting.writers import write_pdf

TARGET = Path(__file__).parent.parent / "examples" / "plan.pdf"
SCALE = 150


def sheet(floor: str) -> Iterator[Mark]:
    """The frame and the title block, in metres of the building."""
    yield Mark("frame", box(-4.5, -9, 47.7, 30).exterior)
    yield Mark("frame", LineString([(-4.5, -4), (47.7, -4)]))
    yield from (Mark("frame", LineString([(x, -9), (x, -4)])) for x in (17, 33))
    yield Mark("text", Point(6.2, -5.8), "Sample Court", 0.9)
    yield Mark("text", Point(6.2, -7.5), "A made-up building, drawn for trying Wideberth", 0.38)
    yield Mark("text", Point(25, -6.5), f"Floor {floor}", 0.9)
    yield Mark("text", Point(40.3, -5.8), f"Scale 1:{SCALE}", 0.5)
    yield Mark("text", Point(40.3, -7.5), "Not for construction", 0.38)


def main() -> None:
    plan, style = sample_court(), Style(walls="solid", furniture=True)
    pages = [[*draft(plan, floor.name, style), *sheet(floor.name)] for floor in plan.floors]
    print(write_pdf(TARGET, pages, scale=SCALE))


if __name__ == "__main__":
    main()
