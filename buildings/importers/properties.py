"""Typed values out of a feature's properties, with messages that name the feature."""

import math
from dataclasses import dataclass

from buildings.floorplan import FloorPlanError
from buildings.importers.features import Feature, as_text
from translation import gettext as _

#: Far above any head count or length in metres, and within every database's integer.
LARGEST_NUMBER = 1_000_000


@dataclass
class Properties:
    """Reads properties whatever their letter case, and numbers and flags also from text."""

    feature: Feature

    def __post_init__(self) -> None:
        self._values = {
            key.strip().casefold(): value for key, value in self.feature.properties.items()
        }

    def text(self, name: str) -> str:
        return as_text(self._values.get(name))

    def names(self, name: str) -> tuple[str, ...]:
        """A list of names, which a GIS that has no lists writes with ";" between them."""
        value = self._values.get(name)
        listed = value if isinstance(value, list) else [value]
        if any(isinstance(each, list | dict) for each in listed):
            raise self.error(name, "a list of names")
        names = (part.strip() for each in listed for part in as_text(each).split(";"))
        return tuple(dict.fromkeys(filter(None, names)))

    def flag(self, name: str) -> bool:
        word = self.text(name).casefold()
        if word not in ("true", "yes", "y", "1", "false", "no", "n", "0", ""):
            raise self.error(name, "true or false")
        return word in ("true", "yes", "y", "1")

    def number(self, name: str, least: float = -LARGEST_NUMBER) -> float | None:
        if self._values.get(name) in (None, ""):
            return None
        try:
            number = float(self.text(name).replace(",", "."))
        except ValueError:
            number = math.nan
        if not least <= number <= LARGEST_NUMBER:
            raise self.error(
                name,
                _("a number from %(least)s to %(largest_number)s")
                % {"least": f"{least:,}", "largest_number": f"{LARGEST_NUMBER:,}"},
            )
        return number

    def count(self, name: str) -> int | None:
        number = self.number(name, least=0)
        if number is not None and not number.is_integer():
            raise self.error(name, "a whole number")
        return None if number is None else int(number)

    def one_of(self, name: str, *allowed: str) -> str:
        word = self.text(name).casefold()
        if word and word not in allowed:
            raise self.error(name, " or ".join(allowed))
        return word

    def error(self, name: str, expected: str) -> FloorPlanError:
        found = f'"{self._values[name]}"'[:60] if name in self._values else "missing"
        return FloorPlanError(
            _('In %(place)s, "%(name)s" is %(found)s, but it must be %(expected)s.')
            % {"place": self.feature.place, "name": name, "found": found, "expected": expected}
        )
