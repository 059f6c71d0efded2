"""Find the attributes that hold each feature's floor, room number and kind."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import shapely
from shapely import Polygon, STRtree

from buildings.importers.features import Feature, Layer, parts
from buildings.importers.floors import ONLY_FLOOR, floor_name, floors_of_files, level_in
from buildings.importers.formats.osm.levels import parse_levels
from buildings.importers.kinds.vocabulary import fields_for, fold, words
from buildings.importers.options import ChoiceNeeded
from buildings.importers.survey import Survey
from buildings.wording import listing

_PURPOSES = ("floor", "room", "kind", "name", "capacity", "zone", "building")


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
    survey.choices.fields = list(dict.fromkeys(name for layer in layers for name in _filled(layer)))
    named = _named_fields(survey)
    from_names = floors_of_files(map(_path, layers))
    records = []
    for layer, title in zip(layers, _titles(layers), strict=True):
        fields = _fields(layer, named, survey)
        default = from_names.get(_path(layer), "")
        if default and not fields["floor"]:
            survey.guess(f"By its name, {layer.name} was put on floor {default}.")
        for feature in layer.features:
            values = {purpose: feature.text(field) for purpose, field in fields.items()}
            floors = _each_floor(values.pop("floor") or default)
            survey.budget.spend(feature.place, features=len(floors) - 1)
            records += [
                Record(feature=feature, layer=layer.name, title=title, floor=floor, **values)
                for floor in floors
            ]
    return _one_spelling(list(_with_floors(_one_building(records, survey), survey)))


def _titles(layers: Sequence[Layer]) -> list[str]:
    """Words that all the layers share name the building: "Town Hall" is not a corridor."""
    names = [words(layer.name) for layer in layers]
    shared = set.intersection(*map(set, names))
    return [" ".join(word for word in name if word not in shared) for name in names]


def _path(layer: Layer) -> str:
    return layer.file if layer.name in layer.file else f"{layer.file}/{layer.name}.layer"


def _filled(layer: Layer) -> list[str]:
    names = (name for f in layer.features for name in f.properties if name and f.text(name))
    return list(dict.fromkeys(names))


def _named_fields(survey: Survey) -> dict[str, str]:
    named = {}
    for purpose in ("floor", "room", "kind"):
        if wanted := getattr(survey.options, f"{purpose}_field"):
            named[purpose] = fold(wanted)
            if fold(wanted) not in map(fold, survey.choices.fields):
                raise ChoiceNeeded(
                    f"{purpose}_field",
                    survey.choices.fields,
                    f'No feature has a value for the attribute "{wanted}". Choose the one with '
                    f"the {purpose} from {listing(survey.choices.fields, quote=True)}.",
                )
    return named


def _fields(layer: Layer, named: dict[str, str], survey: Survey) -> dict[str, str]:
    filled = {fold(name): name for name in _filled(layer)}
    free = [name for folded, name in filled.items() if folded not in named.values()]
    has_rooms = any(parts(feature.geometry, Polygon) for feature in layer.features)
    fields = {}
    for purpose in _PURPOSES:
        usual = fields_for(purpose, free)
        fields[purpose] = filled.get(named.get(purpose, "")) or next(iter(usual), "")
        if has_rooms and fields[purpose] and purpose in ("floor", "room", "kind"):
            survey.choices.fields_used.setdefault(f"{purpose}_field", fields[purpose])
            if purpose not in named and fold(fields[purpose]) != purpose:
                survey.guess(f'The attribute "{fields[purpose]}" was read as the {purpose}.')
    return fields


def _each_floor(text: str) -> list[str]:
    """A stairwell may be on "1;2" or "0-3"."""
    if re.search(r"\d\s*[;-]", text):
        with suppress(ValueError):
            return [floor_name(level) for level in parse_levels(text)]
    return [text]


def _one_building(records: list[Record], survey: Survey) -> list[Record]:
    """Such an attribute often names wings, so all are read unless the user picks one."""
    counts = Counter(record.building for record in records if record.building)
    if len(counts) > 1 and not survey.options.building:
        survey.choices.buildings = sorted(counts)
        survey.warn(
            f"The plan names {len(counts)} buildings, which were read as one: "
            f"{listing(sorted(counts), quote=True)}. Choose a building to read only that."
        )
    elif counts:
        chosen = survey.choose_building(counts)
        return [record for record in records if record.building in ("", chosen)]
    return records


def _with_floors(records: list[Record], survey: Survey) -> Iterator[Record]:
    floors = {record.floor for record in records} - {""}
    loose = defaultdict(list)
    for record in records:
        if not record.floor:
            loose[record.layer].append(record)
    for layer, members in loose.items():
        if len(floors) < 2 and _are_stacked(members):
            raise ChoiceNeeded(
                "floor_field",
                survey.choices.fields,
                f"The rooms of {layer} lie on top of each other, and nothing says which floor "
                "each is on. Choose the attribute that holds the floor from "
                f"{listing(survey.choices.fields, quote=True) or 'a file that has one'}.",
            )
    layers_are_floors = len(loose) > 1 and not floors and _are_stacked(records)
    for record in records:
        if record.floor or len(floors) > 1:
            yield record
        else:
            only = record.layer if layers_are_floors else min(floors, default=ONLY_FLOOR)
            yield replace(record, floor=only)


def _are_stacked(records: Iterable[Record]) -> bool:
    """Whether most rooms lie in another of about their size, as those of two floors would."""
    shapes = [shape for record in records for shape in parts(record.feature.geometry, Polygon)]
    if len(shapes) < 2:
        return False
    index = STRtree(shapes)
    areas = shapely.area(shapes)
    sample = range(0, len(shapes), 1 + len(shapes) // 200)
    covered = sum(
        any(
            other != at and areas[at] / 4 < areas[other] < areas[at] * 4
            for other in index.query(shapes[at].centroid, "within")
        )
        for at in sample
    )
    return covered > len(sample) / 2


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
