"""Arguments that the commands which take a policy have in common."""

import sys
from argparse import ArgumentParser
from functools import partial
from pathlib import Path

from django.core.management import CommandError

from buildings.management.arguments import building_named
from scheduling.models import Policy
from scheduling.policies.policy_file import PolicyError, read_policy


def add_policy_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("building", help="the building's short name")
    parser.add_argument("--policy", required=True, type=Path, metavar="FILE", help="a TOML file")


def policy_from(slug: str, path: Path) -> Policy:
    try:
        return read_policy(path, building_named(slug), warn=partial(print, file=sys.stderr))
    except PolicyError as error:
        raise CommandError(error) from None
