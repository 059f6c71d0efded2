"""What a format hands to the reader of linework. It says what is drawn, never what that means.

Coordinates are the source's own units, with x to the right and y up as a viewer shows them.
A pen is whatever groups strokes in the source: a layer, or else a colour and a width.
"""

from dataclasses import dataclass, field

from shapely import LineString, Polygon

from translation import gettext as _

XY = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Stroke:
    """A drawn line, with its curves flattened. An outline ends where it starts."""

    pen: str
    line: LineString
    #: The index in `Sheet.symbols` of the symbol that it is part of.
    symbol: int | None = None
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Fill:
    """A painted or hatched area."""

    pen: str
    shape: Polygon
    symbol: int | None = None


@dataclass(frozen=True, slots=True)
class Text:
    """A line of text, or lines that the source keeps together, however it sets the letters."""

    pen: str
    text: str
    centre: XY
    height: float
    #: The point that it was placed by, where `centre` is only an estimate.
    anchor: XY | None = None
    symbol: int | None = None


@dataclass(frozen=True, slots=True)
class Symbol:
    """One use of something that the source defines once: a block, a form or a `<use>`."""

    name: str
    pen: str
    #: The index of the symbol that it is part of in turn.
    parent: int | None = None


@dataclass(frozen=True, slots=True)
class Dimension:
    """A length that the source states between two points, as it is written there."""

    start: XY
    end: XY
    text: str


@dataclass(kw_only=True)
class Sheet:
    """A page, a picture or a model space. It may hold several plans, or none."""

    #: The file's name, and for a file of several pages the page's number from 1.
    source: str
    page: int | None = None
    strokes: list[Stroke] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)
    #: Metres of the building to a unit, as the file claims. That is one vote, unless `surveyed`.
    stated_scale: float | None = None
    #: The scale and position are known, as in a GIS or IFC file, and are not to be guessed.
    surveyed: bool = False
    #: Metres of paper to a unit, with which a note such as "1:100" gives the scale.
    paper_scale: float | None = None
    #: The floor that all of it belongs to, where the format says.
    floor: str = ""
    #: Units by which a line may be off, such as a pixel in a picture.
    precision: float = 0.0
    #: Pens that the source does not show, such as layers that are switched off.
    hidden: set[str] = field(default_factory=set)
    #: It is a CAD model, which is usually drawn at full size in some whole unit.
    full_size: bool = False

    @property
    def name(self) -> str:
        """How a message points to it."""
        words = {"name": self.source, "page": self.page}
        return _("%(name)s, page %(page)d") % words if self.page else self.source
