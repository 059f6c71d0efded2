"""Give each OpenStreetMap feature that is of use its shape and its levels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely
from shapely import LineString, Polygon

from buildings.importers.features import Feature
from buildings.importers.formats.osm import tags as osm
from buildings.importers.formats.osm.attributes import with_plain_tags
from buildings.importers.formats.osm.levels import floor_range, levels_of, skipped_levels
from buildings.importers.kinds.vocabulary import stated_kind
from buildings.importers.survey import Survey
from translation import gettext as _


@dataclass(frozen=True)
class Mapped:
    geometry: Any
    tags: osm.Tags
    levels: list[float]
    place: str

    @property
    def kind(self) -> str:
        return stated_kind(osm.category_of(self.tags))


def mapped_features(features: Sequence[Feature], survey: Survey) -> list[Mapped]:
    return _with_floor_ranges(list(_mapped(with_plain_tags(features, survey), survey)))


def _mapped(features: Sequence[Feature], survey: Survey) -> Iterator[Mapped]:
    for feature in features:
        tags = feature.properties
        place = f"{feature.place} ({tags['ref']})" if "ref" in tags else feature.place
        geometry, needed = feature.geometry, osm.is_space(tags) or osm.is_door(tags)
        if osm.is_space(tags) or (tags.get("indoor") == "level" and shapely.is_closed(geometry)):
            geometry = _closed(geometry, place, survey)
        if not osm.is_of_use(tags):
            survey.leave_out(osm.nature_of(tags), _("as having no part in a floor plan"))
            continue
        if geometry is None or geometry.is_empty:
            if needed:
                survey.leave_out(place, _("because their shapes are not complete in the file"))
            continue
        try:
            levels = levels_of(tags, climbs=osm.category_of(tags) == "stairs")
        except ValueError as error:
            if needed:
                survey.leave_out(f'{place} at "{error}"', _("because their level is not a number"))
            continue
        survey.budget.spend(
            place,
            features=len(levels[1:]),
            vertices=len(levels[1:]) * int(shapely.get_num_coordinates(geometry)),
        )
        yield Mapped(geometry, tags, levels, place)


def _with_floor_ranges(mapped: list[Mapped]) -> list[Mapped]:
    """Carry a stairwell through the floors that it names, but for those that draw their own."""
    passages = [each for each in mapped if each.tags.get("buildingpart") == "verticalpassage"]
    for passage in passages:
        drawn = {
            level
            for other in passages
            if other.kind == passage.kind and other.geometry.intersects(passage.geometry.centroid)
            for level in other.levels
        }
        passage.levels[:] = sorted({*passage.levels, *(set(floor_range(passage.tags)) - drawn)})
    return mapped


def _closed(geometry: Any, place: str, survey: Survey) -> Any:
    """Converters that do not know indoor tags write rooms as lines, and mappers leave gaps."""
    if not isinstance(geometry, LineString) or geometry.is_empty:
        return geometry
    if len(geometry.coords) < 4:
        return None
    if not geometry.is_closed:
        survey.warn(
            _("The outline of %(place)s was open, so its ends were joined.") % {"place": place}
        )
    return Polygon(geometry.coords)


def without_skipped_levels(mapped: list[Mapped]) -> list[Mapped]:
    """A range such as 1-20 leaves out a 13th floor that the building does not have."""
    skipped = {level for each in mapped for level in skipped_levels(each.tags)}
    return [
        replace(
            each, levels=[level for level in each.levels if level not in skipped] or each.levels
        )
        for each in mapped
    ]
