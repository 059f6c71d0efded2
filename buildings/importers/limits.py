"""How large a floor plan may be. Each limit lies well above a tower of 2,000 offices."""

from dataclasses import dataclass

from buildings.floorplan import FloorPlanError
from translation import gettext as _

MOST_BYTES = 200 * 2**20
MOST_UNPACKED_BYTES = 400 * 2**20
#: Parsed JSON takes about ten times its size in memory.
MOST_JSON_BYTES = 64 * 2**20
#: A drawing of about 60 MB.
MOST_DXF_LINES = 8_000_000
#: Parsed XML takes about ten times its size in memory, too.
MOST_SVG_BYTES = 64 * 2**20
#: Counting each element again whenever it is used.
MOST_SVG_ELEMENTS = 500_000
#: Illustration programs wrap a group round each effect.
DEEPEST_SVG_NESTING = 100
#: Of all the PDF, SVG and picture files together. A furnished sheet has about 100,000 paths.
MOST_PATHS, MOST_PATH_POINTS = 1_000_000, 8_000_000
MOST_PAGES = 200
#: An A0 sheet scanned at 220 dots an inch. Larger ones would not fit in memory.
MOST_PIXELS = 80_000_000
#: To convert one DWG drawing.
LONGEST_DWG_SECONDS, MOST_DWG_MEMORY = 300, 4 * 2**30
MOST_FILES = 2_000
MOST_FEATURES = 250_000
MOST_VERTICES = 2_000_000
MOST_FLOORS = 200
#: Of JSON values, XML elements and DXF blocks.
DEEPEST_NESTING = 32
#: Of placements and shapes. Each cut of a solid adds a level.
DEEPEST_IFC_NESTING = 100
#: Enough for a zip that holds an .ifczip or a zip for each floor.
DEEPEST_ARCHIVES = 2
#: Metres. Anything wider is in other units than it seems, or is not one building.
WIDEST_PLAN = 5_000


class TooLarge(FloorPlanError):
    def __init__(self, place: str, limit: str) -> None:
        super().__init__(
            _(
                "%(place)s is past the limit of %(limit)s. Export one building, with only its "
                "rooms, doors and labels."
            )
            % {"place": place, "limit": limit}
        )


def too_many_pixels(place: str) -> FloorPlanError:
    return FloorPlanError(
        _("%(place)s has more than %(most_pixels)s million pixels. Save it smaller.")
        % {"place": place, "most_pixels": MOST_PIXELS // 10**6}
    )


def megabytes(size: int) -> str:
    return f"{size / 2**20:g} MB"


@dataclass
class Budget:
    """Counts what all the files of one import hold, and stops it at a limit."""

    features: int = 0
    vertices: int = 0
    paths: int = 0
    path_points: int = 0

    def spend_on_drawing(self, place: str, paths: int, points: int) -> None:
        self.paths += paths
        self.path_points += points
        if self.paths > MOST_PATHS:
            raise TooLarge(place, f"{MOST_PATHS:,} lines")
        if self.path_points > MOST_PATH_POINTS:
            raise TooLarge(place, f"{MOST_PATH_POINTS:,} points")

    def spend(self, place: str, *, features: int = 0, vertices: int = 0) -> None:
        self.features += features
        self.vertices += vertices
        if self.features > MOST_FEATURES:
            raise TooLarge(place, f"{MOST_FEATURES:,} features")
        if self.vertices > MOST_VERTICES:
            raise TooLarge(place, f"{MOST_VERTICES:,} vertices")
