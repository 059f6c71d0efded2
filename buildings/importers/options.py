"""What a user may say about their files, and how a reader asks for it."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

from buildings.floorplan import FloorPlanError
from buildings.importers.kinds.mapping import Kinds

#: As the `building` option, it reads all the buildings that GIS data names as wings of one.
AS_ONE = "all as one"
_LISTS = ("layers", "wall_pens", "door_pens", "ignored_pens")


class ChoiceNeeded(FloorPlanError):
    """Setting the `ImportOptions` field named `option` would mend this.

    `choices` holds the values that make sense, and is empty where any text may.
    """

    def __init__(self, option: str, choices: Iterable[str], message: str) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    """Every empty field is worked out from the files."""

    #: The unit of the coordinates. It overrides what a drawing says of itself.
    units: str = ""
    #: The coordinate system of GIS data, such as "EPSG:25833".
    crs: str = ""
    kinds: Kinds = field(default_factory=Kinds)
    #: The name of one building, where the files hold several.
    building: str = ""
    #: The layers to read: of a DXF, those with room outlines; of GIS data, any.
    layers: tuple[str, ...] = ()
    floor_field: str = ""
    room_field: str = ""
    kind_field: str = ""
    #: Longitude and latitude of the local origin. Giving that of an earlier import keeps
    #: unchanged rooms at the same coordinates.
    anchor: tuple[float, float] | None = None
    #: Metres of the building to one unit of a drawing. It overrides `units`.
    scale: float | None = None
    #: Pens of a drawing, by name, that draw walls, doors or nothing, whatever they seem to.
    wall_pens: tuple[str, ...] = ()
    door_pens: tuple[str, ...] = ()
    ignored_pens: tuple[str, ...] = ()
    #: The 100 of 1:100: how many times larger the building is than its drawing.
    ratio: float | None = None

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {
            "kinds": self.kinds.to_json(),
            **{name: list(getattr(self, name)) for name in _LISTS},
            "anchor": list(self.anchor) if self.anchor else None,
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        given = {each.name: data[each.name] for each in fields(cls) if data.get(each.name)}
        for name in given.keys() & {*_LISTS, "anchor"}:
            given[name] = tuple(given[name])
        if "kinds" in given:
            given["kinds"] = Kinds.from_json(given["kinds"])
        return cls(**given)
