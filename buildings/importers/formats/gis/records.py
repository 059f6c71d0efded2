"""Give each feature of GIS data its floor, room number and kind, under our own names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from shapely import Polygon

from buildings.importers.features import Feature, Layer, parts
from buildings.importers.fields import (
    are_stacked,
    choose_fields,
    filled,
    named_fields,
    report_fields,
)
from buildings.importers.floors import ONLY_FLOOR, floor_name, floors_of_files, level_in
from buildings.importers.formats.osm.levels import parse_levels
from buildings.importers.kinds.vocabulary import fold, words
from buildings.importers.options import ChoiceNeeded
from buildings.importers.sites import one_building
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _


@dataclass(frozen=True, kw_only=True)
class Record:
    """A feature on one floor, with its attributes under our names."""

    feature: Feature
    layer: str
    #: The part of the layer's name that says what is in it.
    title: str
    floor: str
    room: str
    kind: str
    name: str
    capacity: str
    zone: str
    building: str


def read_records(layers: Sequence[Layer], survey: Survey) -> list[Record]:
    survey.choices.fields = filled(feature for layer in layers for feature in layer.features)
    named = named_fields(survey)
    from_names = floors_of_files(map(_path, layers))
    records = []
    for layer, title in zip(layers, _titles(layers), strict=True):
        fields = choose_fields(layer.features, named, survey)
        if any(parts(feature.geometry, Polygon) for feature in layer.features):
            report_fields(fields, named, survey)
        default = from_names.get(_path(layer), "")
        if default and not fields["floor"]:
            survey.guess(
                _("By its name, %(layer)s was put on floor %(floor)s.")
                % {"layer": layer.name, "floor": default}
            )
        for feature in layer.features:
            values = {purpose: feature.text(field) for purpose, field in fields.items()}
            floors = _each_floor(values.pop("floor") or default)
            survey.budget.spend(feature.place, features=len(floors) - 1)
            records += [
                Record(feature=feature, layer=layer.name, title=title, floor=floor, **values)
                for floor in floors
            ]
    return _one_spelling(list(_with_floors(one_building(records, survey), survey)))


def _titles(layers: Sequence[Layer]) -> list[str]:
    """Words that all the layers share name the building: "Town Hall" is not a corridor."""
    names = [words(layer.name) for layer in layers]
    shared = set.intersection(*map(set, names))
    return [" ".join(word for word in name if word not in shared) for name in names]


def _path(layer: Layer) -> str:
    return layer.file if layer.name in layer.file else f"{layer.file}/{layer.name}.layer"


def _each_floor(text: str) -> list[str]:
    """A stairwell may be on "1;2" or "0-3"."""
    if re.search(r"\d\s*[;-]", text):
        with suppress(ValueError):
            return [floor_name(level) for level in parse_levels(text)]
    return [text]


def _with_floors(records: list[Record], survey: Survey) -> Iterator[Record]:
    floors = {record.floor for record in records} - {""}
    loose = defaultdict(list)
    for record in records:
        if not record.floor:
            loose[record.layer].append(record)
    for layer, members in loose.items():
        if len(floors) < 2 and are_stacked(record.feature for record in members):
            raise ChoiceNeeded(
                "floor_field",
                survey.choices.fields,
                _(
                    "The rooms of %(layer)s lie on top of each other, and nothing says which floor "
                    "each is on. Choose the attribute that holds the floor from %(fields)s."
                )
                % {
                    "layer": layer,
                    "fields": listing(survey.choices.fields, quote=True)
                    or _("a file that has one"),
                },
            )
    layers_are_floors = len(loose) > 1 and not floors and are_stacked(r.feature for r in records)
    for record in records:
        if record.floor or len(floors) > 1:
            yield record
        else:
            only = record.layer if layers_are_floors else min(floors, default=ONLY_FLOOR)
            yield replace(record, floor=only)


def _one_spelling(records: list[Record]) -> list[Record]:
    """One layer's floor "01" or "Level 1" is another layer's "1"."""
    first: dict[object, Record] = {}
    used = {(record.layer, record.floor) for record in records}
    respelled = []
    for record in records:
        level = level_in(record.floor)
        model = first.setdefault(fold(record.floor) if level is None else level, record)
        # Within one layer, "2A" and "2B" are meant to differ.
        differs = (record.layer, model.floor) in used and fold(model.floor) != fold(record.floor)
        respelled.append(record if differs else replace(record, floor=model.floor))
    return respelled
