"""Pick one building out of data whose attributes name several."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import sqrt
from statistics import median
from typing import Protocol, TypeVar

import shapely
from shapely import Polygon

from buildings.importers.features import Feature, parts
from buildings.importers.options import AS_ONE, ChoiceNeeded
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _

#: In widths of a typical room, since the unit is not known yet. Wings are no farther apart than
#: the first, and a feature that names no building is no farther than the second from its own.
WING_GAP, STRAY_REACH = 1.5, 5.0


class _Named(Protocol):
    @property
    def feature(self) -> Feature: ...

    @property
    def building(self) -> str: ...


R = TypeVar("R", bound=_Named)


def one_building(records: Sequence[R], survey: Survey) -> list[R]:
    """Keep the building that the user chose, and ask where that is not clear.

    Such an attribute often names wings, so those that all touch are read as one.
    """
    counts = Counter(record.building for record in records if record.building)
    wanted = survey.options.building.strip()
    if not counts or (len(counts) == 1 and not wanted):
        return list(records)
    names = survey.choices.buildings = sorted(counts)
    if wanted == AS_ONE:
        return list(records)
    grounds, width = _grounds(records)
    if wanted:
        chosen = survey.choose_building(counts)
        return [r for r in records if _belongs(r, chosen, grounds, STRAY_REACH * width, survey)]
    if (
        len(
            parts(
                shapely.union_all(shapely.buffer(list(grounds.values()), WING_GAP * width / 2)),
                Polygon,
            )
        )
        > 1
    ):
        raise ChoiceNeeded(
            "building",
            [*names, AS_ONE],
            _(
                "The plan holds %(count)d buildings: %(names)s. Choose one, add them all, or "
                'choose "%(as_one)s" if they are wings.'
            )
            % {"count": len(names), "names": listing(names, quote=True), "as_one": AS_ONE},
        )
    survey.guess(
        _("%(names)s touch, so they were read as wings of one building.")
        % {"names": listing(names, quote=True)}
    )
    return list(records)


def _grounds(records: Sequence[_Named]) -> tuple[dict[str, shapely.Geometry], float]:
    """Give the ground that each named building stands on, and the width of a typical room."""
    shapes = defaultdict(list)
    for record in records:
        if record.building and record.feature.geometry:
            shapes[record.building].append(record.feature.geometry)
    areas = [shape.area for own in shapes.values() for shape in own if shape.area]
    grounds = {name: shapely.GeometryCollection(own).convex_hull for name, own in shapes.items()}
    return grounds, sqrt(median(areas or [0]))


def _belongs(
    record: _Named, chosen: str, grounds: dict[str, shapely.Geometry], reach: float, survey: Survey
) -> bool:
    owner, shape = record.building, record.feature.geometry
    if not owner and shape and chosen in grounds and reach:
        apart = {name: ground.distance(shape) for name, ground in grounds.items()}
        if apart[chosen] > min(reach, *apart.values()):
            survey.leave_out(
                record.feature.place, _("as naming no building, and away from this one")
            )
            return False
    elif owner not in ("", chosen):
        survey.leave_out(owner, _("as part of another building"))
        return False
    return True
