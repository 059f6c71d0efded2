"""The problem file: a `Problem` as JSON."""

import json
import warnings
from collections.abc import Callable, Mapping, Set
from contextvars import ContextVar
from dataclasses import MISSING, Field, fields, is_dataclass
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import Any

from optimization.problem import Access, Limit, Person, Problem, ProblemError, ProblemWarning, Team
from optimization.validation import validate
from translation import gettext as _

MAX_FILE_BYTES = 200_000_000
#: Written even when they have their defaults, since programs that read these files expect them.
ALWAYS_WRITTEN = frozenset(
    {"priority", "minimum", "unavailable", "pinned", "routes", "people", "together", "access"}
    | {"segments", "conflicts", "office_capacity", "limits", "segment_limits", "teams"}
    | {"previous", "segment_names"}
)
#: An unknown field this like a missing one, on difflib's scale from 0 to 1, is a misspelling.
MISSPELT = 0.8
#: Misspellings of these are refused. Those of the rest are warned of, like any unknown field,
#: because files that were valid before those names existed may have fields that resemble them.
GUARDED = ALWAYS_WRITTEN | {
    *("id", "office", "name", "wanted", "most", "periods", "conflict_words", "period_names")
}
#: A file with more kinds of unknown field than this is not helped by hearing of them all.
MOST_WARNINGS = 20

#: Turns a JSON value, found at the place that the string names, into a field's value.
Reader = Callable[[Any, str], Any]

#: The unknown fields of the file being read: by kind of record and name, a warning.
_unknown: ContextVar[dict[tuple[type, str], str]] = ContextVar("unknown")


def read_problem(path: str | PathLike[str]) -> Problem:
    """Read and validate a problem file, in UTF-8 or UTF-16.

    Args:
        path: The file.

    Returns:
        The problem, as `problem_from_json` gives it.

    Raises:
        ProblemError: The file cannot be read, is too large or is malformed.
    """
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ProblemError(f"Cannot read {path}: {error.strerror}.") from error
    if len(content) > MAX_FILE_BYTES:
        raise ProblemError(
            _("%(path)s is larger than the limit of %(max_file_bytes)s MB.")
            % {"path": path, "max_file_bytes": MAX_FILE_BYTES // 10**6}
        )
    try:
        data = json.loads(content, object_pairs_hook=_without_duplicates)
    except ProblemError:
        raise
    except RecursionError as error:
        raise ProblemError(
            _("%(path)s is nested too deeply to be a problem file.") % {"path": path}
        ) from error
    except UnicodeDecodeError as error:
        raise ProblemError(
            _("%(path)s is not Unicode text. Save it as UTF-8.") % {"path": path}
        ) from error
    except ValueError as error:
        raise ProblemError(
            _("%(path)s is not valid JSON: %(error)s.") % {"path": path, "error": error}
        ) from error
    return problem_from_json(data)


def problem_from_json(data: Any) -> Problem:
    """Turn a problem file's parsed content into a validated `Problem`.

    Args:
        data: What `json.load` gives.

    Returns:
        The problem. Each kind of field that is not read gives one `ProblemWarning`.

    Raises:
        ProblemError: Something is malformed. The message names the place.
    """
    unknown: dict[tuple[type, str], str] = {}
    _unknown.set(unknown)
    problem: Problem = _read_problem(data, "")
    for text in unknown.values():
        warnings.warn(text, ProblemWarning, stacklevel=2)
    validate(problem)
    return problem


def problem_to_json(problem: Problem) -> dict[str, Any]:
    """Give the problem file's content. Sets are sorted, so equal problems give equal files."""
    return _plain(problem)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {
            field.name: _plain(item)
            for field in fields(value)
            if (item := getattr(value, field.name)) is not None
            and (field.name in ALWAYS_WRITTEN or item != _default(field))
        }
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, frozenset | set):
        return sorted(value)
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.value if isinstance(value, Access) else value


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise ProblemError(
                _("Duplicate key: %(key)r appears twice in one object.") % {"key": key}
            )
        result[key] = value
    return result


def _wrong(value: Any, place: str, expected: str) -> ProblemError:
    containers: dict[type, str] = {dict: "an object", list: "a list"}
    found = containers.get(type(value)) or f"{value!r:.40}"
    return ProblemError(
        _("%(place)s must be %(expected)s, not %(found)s.")
        % {"place": place or "The problem", "expected": expected, "found": found}
    )


def _text(value: Any, place: str) -> str:
    if type(value) not in (str, int):  # Room numbers are often written without quotes.
        raise _wrong(value, place, "text")
    return str(value)


def _number(value: Any, place: str) -> float:
    if type(value) not in (int, float):
        raise _wrong(value, place, "a number")
    return value


def _whole(value: Any, place: str) -> int:
    if type(value) not in (int, float) or value % 1 != 0:
        raise _wrong(value, place, "a whole number")
    return int(value)


def _flag(value: Any, place: str) -> bool:
    if not isinstance(value, bool):
        raise _wrong(value, place, "true or false")
    return value


def _access(value: Any, place: str) -> Access:
    try:
        return Access(_text(value, place).strip().lower())
    except ValueError:
        raise _wrong(value, place, _("'fair', 'equal' or 'most'")) from None


def _pair(value: Any, place: str) -> tuple[str, str]:
    if not isinstance(value, list) or len(value) != 2:
        raise ProblemError(_("%(place)s must be a list of two offices.") % {"place": place})
    return _text(value[0], place), _text(value[1], place)


def _list_of(read: Reader, collect: type = tuple) -> Reader:
    def read_list(value: Any, place: str) -> Any:
        if not isinstance(value, list):
            raise _wrong(value, place, "a list")
        return collect(read(item, f"{place}[{index}]") for index, item in enumerate(value))

    return read_list


def _set_of(read: Reader) -> Reader:
    return _list_of(read, frozenset)


def _mapping_to(read: Reader) -> Reader:
    def read_mapping(value: Any, place: str) -> Any:
        if not isinstance(value, dict):
            raise _wrong(value, place, "an object")
        return {key: read(item, f"{place}[{key!r}]") for key, item in value.items()}

    return read_mapping


def _note_unknown(kind: type, key: str, place: str, known: Set[str], given: Set[str]) -> None:
    """Other programs may add fields of their own, but a misspelt rule must not be lost."""
    has = _("%(place)s has the unknown field %(key)r") % {
        "place": place or "The problem",
        "key": key[:80],
    }
    spelling, unknown = key[:80].lower(), _unknown.get()
    meant = get_close_matches(spelling, known - given, 1, MISSPELT)
    if meant and meant[0] in GUARDED:
        raise ProblemError(_("%(has)s. Did you mean %(meant)r?") % {"has": has, "meant": meant[0]})
    if (kind, key) not in unknown and len(unknown) < MOST_WARNINGS:
        (nearest,) = get_close_matches(spelling, known, 1, 0)
        unknown[kind, key] = _(
            "%(has)s, which is ignored. The nearest known field is %(nearest)r."
        ) % {"has": has, "nearest": nearest}


def _record(kind: type, *either: tuple[str, ...], **readers: Reader) -> Reader:
    """Read an object that has the fields with no default, and one of each group in `either`."""
    required = [*((f.name,) for f in fields(kind) if _default(f) is MISSING), *either]

    def read_record(value: Any, place: str) -> Any:
        if not isinstance(value, dict):
            raise _wrong(value, place, "an object")
        if isinstance(value.get("id"), str):
            place = f"{place} ({value['id']!r})"
        given = {key: item for key, item in value.items() if item is not None}
        for key in sorted(given.keys() - readers.keys()):
            _note_unknown(kind, key, place, readers.keys(), given.keys())
        for names in required:
            if given.keys().isdisjoint(names):
                lacking = " or ".join(map(repr, names))
                raise ProblemError(
                    _("%(place)s lacks the field %(lacking)s.")
                    % {"place": place or "The problem", "lacking": lacking}
                )
        prefix = f"{place}." if place else ""
        return kind(**{k: read(given[k], prefix + k) for k, read in readers.items() if k in given})

    return read_record


_periods, _names = _set_of(_whole), _set_of(_text)
_routes = _list_of(_names)
_read_person = _record(
    Person,
    ("office", "pool"),
    id=_text,
    office=_text,
    name=_text,
    priority=_number,
    minimum=_whole,
    wanted=_whole,
    unavailable=_periods,
    pinned=_periods,
    routes=_routes,
    pool=_text,
    prefers=_periods,
    avoids=_periods,
    had=_number,
    pattern=_text,
)
_read_team = _record(
    Team,
    name=_text,
    people=_names,
    together=_whole,
    periods=_periods,
    at_least=_whole,
    pattern=_text,
)
_read_problem = _record(
    Problem,
    periods=_whole,
    people=_list_of(_read_person),
    access=_access,
    segments=_mapping_to(_number),
    conflicts=_list_of(_pair),
    office_capacity=_mapping_to(_whole),
    limits=_list_of(
        _record(
            Limit, ("people", "offices"), name=_text, people=_names, most=_whole, offices=_names
        )
    ),
    segment_limits=_mapping_to(_whole),
    teams=_list_of(_read_team),
    previous=_mapping_to(_periods),
    conflict_words=_text,
    segment_names=_mapping_to(_text),
    period_names=_list_of(_text),
    days=_list_of(_periods),
    fewest_journeys=_flag,
    patterns=_mapping_to(_periods),
    pools=_mapping_to(_names),
    office_routes=_mapping_to(_routes),
    pool_routes=_mapping_to(_mapping_to(_routes)),
    previous_seats=_list_of(_mapping_to(_text)),
    desk_rooms=_mapping_to(_text),
    desk_conflict_words=_text,
    office_positions=_mapping_to(_list_of(_number)),
)
