"""Moves a building's floor plan and network between plain data and the database."""

import dataclasses
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeVar

import shapely
from django.contrib.gis.db.models import GeometryField
from django.contrib.gis.db.models.functions import AsWKB
from django.contrib.gis.geos import GEOSGeometry
from django.db import transaction
from django.db.models import QuerySet

from buildings import floorplan, network
from buildings.floorplan import Doubt, FloorPlan, FloorPlanError, Report, Way
from buildings.models import (
    Building,
    Desk,
    Door,
    Entrance,
    Floor,
    Label,
    Path,
    Segment,
    Space,
    Wall,
)
from buildings.models.floor_plan import LOCAL_SRID
from buildings.network import Network
from buildings.routing import Router
from translation import gettext as _

Plain = TypeVar("Plain")

_FLOOR_FIELDS = ("floor", "to_floor")
# A segment's id is its number in the network, not its row's key.
_COLUMNS = {"id": "number"}


def load(building: Building) -> tuple[FloorPlan, Network]:
    """The building as last saved. Repeated calls cost nothing until it changes."""
    return _load(building.pk, building.revision)


def load_report(building: Building) -> Report:
    doubts = [Doubt(**doubt | {"point": tuple(doubt["point"])}) for doubt in building.doubts]
    return Report(list(building.guesses), list(building.warnings), set(building.lasting), doubts)


def require_storable(plan: FloorPlan) -> None:
    """Refuse text too long for its column, as PostgreSQL would without saying where."""
    for model, items in (
        (Floor, plan.floors),
        (Space, plan.spaces),
        (Door, plan.doors),
        (Desk, plan.desks),
    ):
        for column in model._meta.fields:
            for item in items if column.max_length else ():
                if len(text := getattr(item, column.name)) > (column.max_length or 0):
                    raise FloorPlanError(
                        _(
                            "The %(thing)s's %(field)s “%(text)s…” has more than "
                            "%(max_length)s characters. Shorten it in the file."
                        )
                        % {
                            "thing": model._meta.verbose_name,
                            "field": column.verbose_name,
                            "text": text[:30],
                            "max_length": column.max_length,
                        }
                    )


def router(building: Building, visits: Iterable[str], detour: float = 0.0) -> Router:
    """Routes through the building as last saved. Its searches are kept until that changes."""
    return _router(building.pk, building.revision, tuple(visits), detour)


def renumber(building: Building, rooms: Mapping[str, str]) -> None:
    """Give spaces new numbers, by old key, ahead of `save`. Those not named are deleted."""
    _rename(Space, building, rooms, identity="room")


def rename_desks(building: Building, names: Mapping[str, str]) -> None:
    """Give desks new names, by old key, ahead of `save`. Those not named are deleted."""
    _rename(Desk, building, names, identity="name")


def _rename(model: Any, building: Building, names: Mapping[str, str], *, identity: str) -> None:
    rows = model.objects.filter(floor__building=building).select_related("floor")
    staying = [row for row in rows if row.key in names]
    rows.filter(pk__in=[row.pk for row in rows if row.key not in names]).delete()
    moving = {row.pk: names[row.key] for row in staying if names[row.key] != getattr(row, identity)}
    # In two steps, because two rows may swap names.
    for step in ({pk: uuid.uuid4().hex for pk in moving}, moving):
        renamed = [model(pk=pk, **{identity: name}) for pk, name in step.items()]
        model.objects.bulk_update(renamed, [identity])


@transaction.atomic
def save(
    building: Building,
    plan: FloorPlan,
    net: Network,
    *,
    report: Report,
    unreachable: Mapping[str, str],
) -> None:
    """Replace the building's floor plan. Spaces that stay keep their rows, and so their people."""
    building.lock()
    floors = _save_floors(building, plan)
    _save_spaces(building, plan, net, floors, unreachable)
    _save_desks(building, plan, net, floors, unreachable)
    for model, items in (
        (Door, plan.doors),
        (Path, plan.paths),
        (Label, plan.labels),
        (Wall, plan.walls),
        (Segment, net.segments),
        (Entrance, net.entrances),
    ):
        rows: QuerySet[Any] = model.objects.all()
        rows.filter(floor__building=building).delete()
        rows.bulk_create(model(**_columns(item, floors)) for item in items)

    building.longitude, building.latitude = plan.anchor or (None, None)
    building.guesses, building.warnings = report.guesses, report.warnings
    building.lasting = sorted(report.lasting)
    building.doubts = [dataclasses.asdict(doubt) for doubt in report.doubts]
    building.revision = uuid.uuid4()
    building.save()


def _save_floors(building: Building, plan: FloorPlan) -> dict[str, Floor]:
    building.floors.exclude(name__in=[floor.name for floor in plan.floors]).delete()
    for floor in plan.floors:
        building.floors.update_or_create(name=floor.name, defaults=_columns(floor, {}))
    return {floor.name: floor for floor in building.floors.all()}


def _save_spaces(
    building: Building,
    plan: FloorPlan,
    net: Network,
    floors: Mapping[str, Floor],
    unreachable: Mapping[str, str],
) -> None:
    neighbours = defaultdict(list)
    for first, second in net.shared_walls:
        neighbours[first].append(second)
    rows = [
        Space(
            **_columns(space, floors),
            position=position,
            nodes=list(net.access.get(space.key, ())),
            shares_wall_with=neighbours[space.key],
            why_unreachable=unreachable.get(space.key, ""),
        )
        for position, space in enumerate(plan.spaces)
    ]
    _replace_rows(Space, building, rows, identity="room")


def _save_desks(
    building: Building,
    plan: FloorPlan,
    net: Network,
    floors: Mapping[str, Floor],
    unreachable: Mapping[str, str],
) -> None:
    spaces = Space.objects.filter(floor__building=building).values_list("pk", "floor__name", "room")
    space_ids = {(floor, room): pk for pk, floor, room in spaces}
    rows = [
        Desk(
            **_columns(desk, floors),
            space_id=space_ids.get((desk.floor, desk.room)),
            position=position,
            nodes=list(net.access.get(desk.key, ())),
            why_unreachable=unreachable.get(desk.key, ""),
        )
        for position, desk in enumerate(plan.desks)
    ]
    _replace_rows(Desk, building, rows, identity="name")


def _replace_rows(model: Any, building: Building, rows: list[Any], *, identity: str) -> None:
    """Store these rows in place of the building's. One of the same floor and `identity` stays."""
    staying = {(row.floor_id, getattr(row, identity)) for row in rows}
    stored = model.objects.filter(floor__building=building).values_list("pk", "floor", identity)
    model.objects.filter(pk__in=[row[0] for row in stored if row[1:] not in staying]).delete()
    unique = ["floor", identity]
    model.objects.bulk_create(
        rows,
        update_conflicts=True,
        unique_fields=unique,
        update_fields=[f.name for f in model._meta.fields if f.name not in ["id", *unique]],
    )


@lru_cache(maxsize=8)
def _router(pk: int, revision: uuid.UUID, visits: tuple[str, ...], detour: float) -> Router:
    return Router(*_load(pk, revision), visits=visits, detour=detour)


@lru_cache(maxsize=8)
def _load(pk: int, revision: uuid.UUID) -> tuple[FloorPlan, Network]:
    # The tables are read one after another, so start again if a save came between them.
    while True:
        building = Building.objects.get(pk=pk)
        loaded = _read(building)
        if Building.objects.filter(pk=pk, revision=building.revision).exists():
            return loaded


def _read(building: Building) -> tuple[FloorPlan, Network]:
    names = dict(building.floors.values_list("pk", "name"))

    def rows(model: Any) -> Iterator[dict[str, Any]]:
        return _values(model.objects.filter(floor__in=names))

    def read(model: Any, plain: type[Plain]) -> tuple[Plain, ...]:
        return tuple(_plain(row, plain, names) for row in rows(model))

    spaces = {_plain(row, floorplan.Space, names): row for row in rows(Space)}
    desks = {_plain(row, floorplan.Desk, names): row for row in rows(Desk)}
    floors = _values(building.floors.all())
    longitude, latitude = building.longitude, building.latitude
    plan = FloorPlan(
        name=building.name,
        anchor=None if longitude is None or latitude is None else (longitude, latitude),
        floors=tuple(_plain(floor, floorplan.Floor, names) for floor in floors),
        spaces=tuple(spaces),
        doors=read(Door, floorplan.Door),
        paths=read(Path, floorplan.Path),
        labels=read(Label, floorplan.Label),
        desks=tuple(desks),
        walls=read(Wall, floorplan.Wall),
    )
    return plan, Network(
        segments=read(Segment, network.Segment),
        entrances=read(Entrance, network.Entrance),
        access={space.key: tuple(row["nodes"]) for space, row in spaces.items()}
        | {desk.key: tuple(row["nodes"]) for desk, row in desks.items() if row["nodes"]},
        shared_walls=tuple(
            (space.key, other) for space, row in spaces.items() for other in row["shares_wall_with"]
        ),
    )


def _columns(item: Any, floors: Mapping[str, Floor]) -> dict[str, Any]:
    columns = {}
    for field in dataclasses.fields(item):
        value = getattr(item, field.name)
        if isinstance(value, shapely.Geometry):
            value = GEOSGeometry(memoryview(shapely.to_wkb(value)), srid=LOCAL_SRID)
        elif field.name in _FLOOR_FIELDS and value is not None:
            value = floors[value]
        columns[_COLUMNS.get(field.name, field.name)] = value
    return columns


def _values(rows: QuerySet[Any]) -> Iterator[dict[str, Any]]:
    """Each row's columns, with Shapely geometries. Instances and GEOS are much slower."""
    fields = rows.model._meta.fields
    shapes = [field.name for field in fields if isinstance(field, GeometryField)]
    others = [field.name for field in fields if field.name not in shapes]
    for row in rows.values_list(*others, *map(AsWKB, shapes)):
        geometries = (wkb and shapely.from_wkb(bytes(wkb)) for wkb in row[len(others) :])
        yield dict(zip([*others, *shapes], [*row[: len(others)], *geometries], strict=True))


def _plain(row: Mapping[str, Any], plain: type[Plain], floor_names: Mapping[int, str]) -> Plain:
    values = {}
    for field in dataclasses.fields(plain):  # type: ignore[arg-type]
        value = row[_COLUMNS.get(field.name, field.name)]
        if field.name in _FLOOR_FIELDS:
            value = floor_names.get(value)
        elif field.name == "way":
            value = Way(value)
        elif isinstance(value, list):
            value = tuple(value)
        values[field.name] = value
    return plain(**values)
