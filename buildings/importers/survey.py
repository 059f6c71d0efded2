"""The state of one reading: its options, its report, its limits, and what could be chosen."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from buildings.floorplan import Report
from buildings.importers.limits import Budget
from buildings.importers.linework.sheet import Sheet
from buildings.importers.options import ChoiceNeeded, ImportOptions
from buildings.wording import MOST_LISTED, listing
from translation import gettext as _

Progress = Callable[[str, float], None]


@dataclass(frozen=True)
class Category:
    """One of the source's own words for spaces."""

    name: str
    count: int
    #: What all of its spaces became, or "" where names or sizes decide one by one.
    kind: str


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Where on which sheet a floor was drawn, so that the sheet can be shown under it."""

    floor: str
    source: str
    page: int | None
    #: From the sheet's units to the floor's metres, for `shapely.affinity.affine_transform`.
    matrix: tuple[float, float, float, float, float, float]
    #: The part of the sheet that shows this floor, in the sheet's units.
    bounds: tuple[float, float, float, float]


@dataclass(kw_only=True)
class Choices:
    """What there is to choose from, and what was used. An empty field does not apply."""

    format: str = ""
    categories: list[Category] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)
    layers_used: list[str] = field(default_factory=list)
    #: Attribute names, for `floor_field`, `room_field` and `kind_field`.
    fields: list[str] = field(default_factory=list)
    #: The attribute that each of those three options came to.
    fields_used: dict[str, str] = field(default_factory=dict)
    buildings: list[str] = field(default_factory=list)
    building: str = ""
    units: str = ""
    units_guessed: bool = False
    crs: str = ""
    #: Metres to a unit of the first drawing.
    scale: float | None = None
    #: What each pen of a drawing was taken to draw: "wall", "door", "room" or "nothing".
    pens: dict[str, str] = field(default_factory=dict)
    placements: list[Placement] = field(default_factory=list)


@dataclass
class Survey:
    options: ImportOptions
    report: Report
    on_progress: Progress | None = None
    choices: Choices = field(default_factory=Choices)
    budget: Budget = field(default_factory=Budget)
    #: What the drawings show, where the files are drawings.
    sheets: list[Sheet] = field(default_factory=list)
    _left_out: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def progress(self, doing: str, fraction: float) -> None:
        if self.on_progress:
            self.on_progress(doing, fraction)

    def guess(self, sentence: str) -> None:
        if sentence not in self.report.guesses:
            self.report.guesses.append(sentence)

    def warn(self, sentence: str) -> None:
        if sentence not in self.report.warnings:
            self.report.warnings.append(sentence)

    def leave_out(self, what: str, reason: str) -> None:
        """Note something unusable. All that share a reason get one warning."""
        self._left_out[reason].append(what)

    def report_left_out(self) -> None:
        for reason, things in self._left_out.items():
            is_whole = len(things) == len(set(things)) <= MOST_LISTED
            count = "" if is_whole else " " + _("(%s in all)") % f"{len(things):,}"
            self.warn(
                _("Left out %(reason)s: %(things)s%(count)s.")
                % {"reason": reason, "things": listing(things), "count": count}
            )
        self._left_out.clear()

    def choose_building(self, rooms: Mapping[str, int]) -> str:
        """Of buildings with so many rooms each, take the one asked for, or else the largest."""
        names = sorted(rooms, key=lambda name: (-rooms[name], name))
        if wanted := self.options.building.strip().casefold():
            matches = [name for name in names if name.casefold() == wanted] or [
                name for name in names if wanted in name.casefold()
            ]
            if len(matches) != 1:
                raise ChoiceNeeded(
                    "building",
                    names,
                    _(
                        '"%(building)s" does not name one of the buildings in this plan. Choose '
                        "from %(names)s."
                    )
                    % {"building": self.options.building, "names": listing(names, quote=True)},
                )
            chosen = matches[0]
        else:
            chosen = names[0]
            if len(names) > 1:
                self.warn(
                    _(
                        'The plan holds %(count)s buildings, and only the largest, "%(chosen)s", '
                        "was read. Choose the building to read %(names)s."
                    )
                    % {
                        "count": len(names),
                        "chosen": chosen,
                        "names": listing(names[1:], quote=True),
                    }
                )
        self.choices.buildings, self.choices.building = names, chosen
        return chosen

    def choose_layers(self, names: Sequence[str]) -> list[str]:
        """Those of the layers that the user asked for, in any letter case, if any."""
        self.choices.layers = list(dict.fromkeys(names))
        wanted = {name.strip().casefold(): name for name in self.options.layers}
        present = {name.casefold() for name in names}
        if missing := [name for folded, name in wanted.items() if folded not in present]:
            raise ChoiceNeeded(
                "layers",
                self.choices.layers,
                _("Nothing is drawn on a layer called %(missing)s. Choose from %(names)s.")
                % {"missing": listing(missing, quote=True), "names": listing(names, quote=True)},
            )
        return [name for name in self.choices.layers if name.casefold() in wanted]
