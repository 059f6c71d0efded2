"""Brings the catalogues up to date with the source, and compiles them. It needs no GNU gettext.

.venv/bin/python -m scripts.translations [--all] [LANGUAGE...]

A catalogue holds the text that staff see or, with --all, every marked text. A language that has
no catalogue yet gets one. The exit status is 1 while any text lacks a translation.
"""

import argparse
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
LOCALE = ROOT / "wideberth" / "locale"
EVERYTHING = (
    "api",
    "buildings",
    "jobs",
    "optimization",
    "scheduling",
    "spreadsheets",
    "templates",
    "wideberth",
)
#: Every marked text in these is one that staff may see.
SEEN_BY_STAFF = (
    "api/tokens/page.py",
    "buildings/drawing",
    "buildings/routing/directions.py",
    "scheduling/accounts/invitations.py",
    "scheduling/attendance/cohorts.py",
    "scheduling/feeds",
    "scheduling/mail/notices.py",
    "scheduling/mail/summary.py",
    "scheduling/models/feed.py",
    "scheduling/pages",
    "scheduling/slots",
    "scheduling/staff/leave.py",
    "scheduling/trading",
    "scheduling/accounts/oidc.py",
    "scheduling/models/span.py",
    "scheduling/publishing/days_off.py",
    "scheduling/publishing/following.py",
    "scheduling/publishing/release.py",
    "scheduling/publishing/status.py",
    "scheduling/receivers.py",
    "scheduling/staff/editing.py",
    "scheduling/staff/erasure.py",
    "scheduling/staff/moves.py",
    "scheduling/periods/timetable.py",
    "wideberth/oidc_urls.py",
    "wideberth/lockout.py",
    "api/models.py",
    "templates/403.html",
    "templates/404.html",
    "templates/api/staff_tokens.html",
    "templates/api/tokens.html",
    "templates/buildings",
    "templates/staff",
)
KEYWORDS = DEFAULT_KEYWORDS | {
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": (1, 2),
    "pgettext_lazy": ((1, "c"), 2),
}


def sources(places: tuple[str, ...]) -> Iterator[Path]:
    for place in map(ROOT.joinpath, places):
        if not place.exists():
            raise FileNotFoundError(place)
        files = sorted(place.rglob("*")) if place.is_dir() else [place]
        yield from (file for file in files if file.suffix in (".py", ".html", ".svg"))


def marked(places: tuple[str, ...]) -> Catalog:
    """The texts in some files and folders, as a template for catalogues."""
    template = Catalog()
    for file in sources(places):
        code = file.read_text(encoding="utf-8")
        if file.suffix != ".py":
            # Django turns a template into calls of gettext, but keeps its indentation.
            code = "\n".join(line.strip() for line in templatize(code).splitlines())
        found = extract("python", io.BytesIO(code.encode()), KEYWORDS, ["Translators:"])
        for _line, text, comments, context in found:
            location = file.relative_to(ROOT).as_posix(), None
            template.add(text, None, [location], auto_comments=comments, context=context)
    return template


def path_of(language: str, suffix: str) -> Path:
    return LOCALE / language / "LC_MESSAGES" / f"django.{suffix}"


def languages() -> list[str]:
    return sorted(folder.name for folder in LOCALE.iterdir())


def read(language: str) -> Catalog:
    if not path_of(language, "po").exists():
        return Catalog(language, project="Wideberth", header_comment="", fuzzy=False)
    with path_of(language, "po").open("rb") as file:
        return pofile.read_po(file)


def compiled(catalogue: Catalog) -> bytes:
    mofile.write_mo(buffer := io.BytesIO(), catalogue)
    return buffer.getvalue()


def faults(catalogue: Catalog, template: Catalog) -> Iterator[str]:
    """Each text with no translation, or with one whose placeholders differ."""
    for wanted in filter(lambda message: message.id, template):
        found = catalogue.get(wanted.id, wanted.context)
        forms = found and (found.string if found.pluralizable else [found.string])
        needed = catalogue.num_plurals if wanted.pluralizable else 1
        if not found or found.fuzzy or len(list(filter(None, forms or ()))) < needed:
            yield f"No translation: {wanted.id!r}"
        else:
            yield from (f"{error}: {wanted.id!r}" for error in found.check(catalogue))


def update(language: str, template: Catalog) -> list[str]:
    catalogue = read(language)
    catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
    path_of(language, "po").parent.mkdir(parents=True, exist_ok=True)
    with path_of(language, "po").open("wb") as file:
        pofile.write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    catalogue = read(language)
    path_of(language, "mo").write_bytes(compiled(catalogue))
    return [f"{language}: {fault}" for fault in faults(catalogue, template)]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("languages", nargs="*")
    parser.add_argument("--all", action="store_true")
    options = parser.parse_args()
    template = marked(EVERYTHING if options.all else SEEN_BY_STAFF)
    found = [fault for each in options.languages or languages() for fault in update(each, template)]
    sys.exit("\n".join(found) or None)


if __name__ == "__main__":
    main()
