"""The list of commands, read from their files so that none of them has to be imported."""

import ast
import textwrap
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from django.conf import settings

PROJECT_APPS = {"api", "buildings", "scheduling", "wideberth"}


def overview(*, with_djangos: bool) -> str:
    """The product's commands, a sentence each. Django's own list buries them among 40 others."""
    summaries = {"createsuperuser": "Add an administrator."}
    others = set()
    for app, file in sorted(_command_files(), key=lambda found: found[1].stem):
        if app in PROJECT_APPS:
            summaries[file.stem] = _first_sentence(file)
        else:
            others.add(file.stem)
    lines = [
        "Usage: wideberth COMMAND [OPTIONS]\n",
        *(f"  {name:16} {summary}" for name, summary in summaries.items()),
        "\n`wideberth COMMAND --help` explains one.",
    ]
    if with_djangos:
        names = ", ".join(sorted(others - summaries.keys()))
        return "\n".join([*lines, "", textwrap.fill(f"From Django and its apps: {names}.", 100)])
    return "\n".join(lines) + " `wideberth help` lists Django's as well."


def _command_files() -> Iterator[tuple[str, Path]]:
    for entry in ["django.core", *settings.INSTALLED_APPS]:
        # An entry may name a class; none that does has commands.
        spec = None if ".apps." in entry else find_spec(entry)
        for folder in (spec.submodule_search_locations or []) if spec else []:
            yield from ((entry, file) for file in Path(folder).glob("management/commands/[!_]*.py"))


def _first_sentence(file: Path) -> str:
    """Of the command's `help`."""
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        match node:
            case ast.Assign(targets=[ast.Name(id="help")], value=ast.Constant(value=str(text))):
                return text.partition(". ")[0].rstrip(".") + "."
    return ""
