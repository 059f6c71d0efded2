import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.db import transaction

from buildings.floorplan import FloorPlanError, Report
from buildings.importers import ChoiceNeeded, ImportOptions, Kinds, read_kinds
from buildings.importers.scale import scale_options
from buildings.management.stages import StagedCommand
from buildings.models import Building
from buildings.models.slugs import slugs_for
from buildings.revisions.campus import building_names
from buildings.revisions.refit import Refit, commit_import, prepare_import

LONGEST_NAME = 200


class Command(StagedCommand):
    help = "Read a floor plan, derive its walking network and store both."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--slug", required=True, help="the building's short name")
        parser.add_argument("--name", help="its full name (default: from the file)")
        parser.add_argument("--timezone", metavar="TZ", help="such as Europe/Berlin")
        parser.add_argument("--units", default="", help="of the coordinates: m, cm, mm, ft, in")
        parser.add_argument(
            "--scale", default="", help="of a drawing: 1:100, or the length of one unit or pixel"
        )
        for flag, draws in (("wall", "walls"), ("door", "doors"), ("ignore", "nothing of use")):
            parser.add_argument(
                f"--{flag}-pen",
                action="append",
                default=[],
                metavar="PEN",
                help=f"a layer, or a colour and width, that draws {draws}; repeatable",
            )
        parser.add_argument("--kinds", type=Path, metavar="TABLE", help="what each room is for")
        parser.add_argument("--crs", default="", help="of GIS data, such as EPSG:25833")
        parser.add_argument("--building", default="", help="which, where the files hold several")
        parser.add_argument(
            "--all-buildings", action="store_true", help="import each, as SLUG-its-name"
        )
        parser.add_argument(
            "--layer", "--layers", action="append", default=[], help="a layer to read; repeatable"
        )
        for name in ("floor", "room", "kind"):
            parser.add_argument(f"--{name}-field", default="", help=f"the {name}'s attribute")
        parser.add_argument(
            "--forget-corrections", action="store_true", help="drop the changes made by hand"
        )
        parser.add_argument("--dry-run", action="store_true", help="report, but store nothing")
        parser.add_argument("--json", action="store_true", help="write the report as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        summary: dict[str, Any]
        try:
            if options["all_buildings"]:
                summary = {"buildings": self._import_all(options)}
            else:
                summary = self._finish(self._read(options), options)
        except ChoiceNeeded as error:
            flag = f"--{error.option.replace('_', '-')}"
            flags = f"{flag} or --all-buildings" if error.option == "building" else flag
            raise CommandError(error if flag in str(error) else f"{error} Use {flags}.") from None
        except FloorPlanError as error:
            raise CommandError(error) from None
        if options["json"]:
            self.stdout.write(json.dumps(summary))

    def _import_all(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        """Read them all before storing any. One that cannot be read is named and left out."""
        names = building_names(options["files"], _import_options(options, Report()))
        read = []
        for name, slug in slugs_for(options["slug"], names).items():
            own = options | {"building": name, "name": name, "slug": slug}
            try:
                read.append((self._read(own), own))
            except FloorPlanError as error:
                self.stderr.write(f"{name} was left out. {error}", self.style.WARNING)
        if not read:
            raise FloorPlanError("None of the buildings could be read.")
        with transaction.atomic():
            return [self._finish(refit, own) for refit, own in read]

    def _read(self, options: dict[str, Any]) -> Refit:
        slug = options["slug"]
        building = Building.objects.filter(slug=slug).first() or Building(slug=slug, name=slug)
        building.timezone = options["timezone"] or building.timezone
        try:
            building.clean_fields(exclude=["guesses", "warnings", "lasting"])
        except ValidationError as error:
            faults = (f"--{name}: {texts[0]}" for name, texts in error.message_dict.items())
            raise CommandError(" ".join(faults)) from None
        report = Report()
        refit, _choices = prepare_import(
            building,
            options["files"],
            _import_options(options, report),
            report,
            keep_corrections=not options["forget_corrections"],
            progress=self._show_stage,
        )
        return refit

    def _finish(self, refit: Refit, options: dict[str, Any]) -> dict[str, Any]:
        """Store a building unless this is a dry run, tell of it, and give its report as JSON."""
        slug, report = options["slug"], refit.derived.report
        if options["dry_run"]:
            consequences = refit.consequences()
        else:
            consequences = self._store(refit, options, not options["forget_corrections"])
        report.warnings += consequences
        for warning in report.warnings:
            self.stderr.write(warning, self.style.WARNING)
        if not options["json"]:
            self._describe(refit)
            self.stdout.write("Nothing was stored." if options["dry_run"] else f"Stored as {slug}.")
        return {"building": slug, **refit.derived.to_json(), "changes": refit.changes()}

    @transaction.atomic
    def _store(self, refit: Refit, options: dict[str, Any], keep: bool) -> list[str]:
        building = refit.building
        name = options["name"] or (building.name if building.pk else refit.derived.plan.name)
        building.name = (name or building.slug)[:LONGEST_NAME]
        building.save(update_fields=["name", "timezone"] if building.pk else None)
        return commit_import(refit, keep_corrections=keep)

    def _show_stage(self, stage: str, fraction: float) -> None:
        if self.stderr.isatty():
            self.name_stage(stage)

    def _describe(self, refit: Refit) -> None:
        for floor in refit.derived.floors():
            line = f"Floor {floor.floor}: {floor.rooms} rooms, {floor.offices} offices"
            if floor.unreachable:
                line += f"; no walk to an entrance from {', '.join(floor.unreachable)}"
            if floor.behind_offices:
                line += f"; entered through another office: {', '.join(floor.behind_offices)}"
            self.stdout.write(line)
        for guess in refit.derived.report.guesses:
            self.stdout.write(f"Guessed: {guess}")
        for doubt in sorted(refit.derived.report.doubts, key=lambda doubt: -doubt.offices):
            x, y = doubt.point
            self.stdout.write(f"Check floor {doubt.floor} at {x:.1f}, {y:.1f} m: {doubt.text}")
        for change in refit.changes():
            self.stdout.write(f"Change: {change}")


def _import_options(options: dict[str, Any], report: Report) -> ImportOptions:
    plain = ("units", "crs", "building", "floor_field", "room_field", "kind_field")
    try:
        scale = scale_options(options["scale"])
    except ValueError as error:
        raise CommandError(f"--scale: {error}") from None
    return ImportOptions(
        **{name: options[name] for name in plain},
        layers=tuple(options["layer"]),
        scale=scale["scale"],
        ratio=scale["ratio"],
        wall_pens=tuple(options["wall_pen"]),
        door_pens=tuple(options["door_pen"]),
        ignored_pens=tuple(options["ignore_pen"]),
        kinds=read_kinds(options["kinds"], report) if options["kinds"] else Kinds(),
    )
