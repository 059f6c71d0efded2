import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from buildings import store
from buildings.importers.formats.building_file import write_building_file
from buildings.management.arguments import building_named


class Command(BaseCommand):
    help = "Write a building, with its derived doors, corridors and paths, as a building file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("building", help="the building's short name")

    def handle(self, *args: Any, **options: Any) -> None:
        building = building_named(options["building"])
        self.stdout.write(json.dumps(write_building_file(*store.load(building))))
