"""Days a week, shares of full time and ranks, turned into periods and priorities."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property

from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.models import Policy
from scheduling.staff.table import cells
from spreadsheets import Row

# Nobody works this many times full time, so a column that goes higher is in per cent.
_MOST_FULL_TIMES = 2


class Amounts:
    """Parsers that depend on the building's week, or on the rest of their column."""

    def __init__(self, building: Building, rows: list[Row]) -> None:
        self._building = building
        self._last_rank = max(_numbers(rows, "rank", cells.parse_number), default=1)
        self._in_per_cent = (
            max(_numbers(rows, "fte", cells.parse_share), default=0) > _MOST_FULL_TIMES
        )

    def priority_of_rank(self, text: str) -> float | None:
        rank = cells.parse_number(text)
        return None if rank is None else self._last_rank + 1 - rank

    def fewest_periods(self, text: str) -> int | None:
        days = cells.parse_days_a_week(text)
        return None if days is None else math.floor(days * len(self._policy.periods))

    def wanted_periods(self, text: str) -> int | None:
        days = cells.parse_days_a_week(text)
        return None if days is None else math.ceil(days * len(self._policy.periods))

    def periods_of_share(self, text: str) -> int | None:
        """Full time sets no limit. Nor does 0, which HR systems give to contractors."""
        share = cells.parse_share(text) or 1
        if self._in_per_cent and share > _MOST_FULL_TIMES:
            share /= 100
        return None if share >= 1 else max(1, math.floor(share * self._week + 0.5))

    def sentences(self, headings: Mapping[str, str]) -> Iterator[str]:
        """What was done to each column that is converted."""
        for meaning in ("minimum_days", "wanted_days"):
            if meaning in headings:
                yield _("In “%(heading)s”, a day was counted as %(periods)d periods.") % {
                    "heading": headings[meaning],
                    "periods": len(self._policy.periods),
                }
        if "fte" in headings:
            yield _(
                "By “%(heading)s”, part-timers get at most their share of %(periods)d periods "
                "a week."
            ) % {"heading": headings["fte"], "periods": self._week}
        if "rank" in headings:
            yield _(
                "In “%(heading)s”, 1 comes first: it became priority %(most)g, "
                "and %(most)g became 1."
            ) % {"heading": headings["rank"], "most": self._last_rank}

    @cached_property
    def _policy(self) -> Policy:
        """The newest, or one with the usual week where there is none yet."""
        return self._building.policies.order_by("pk").last() or Policy()

    @property
    def _week(self) -> int:
        return len(self._policy.days) * len(self._policy.periods)


def _numbers(
    rows: list[Row], meaning: str, parse: Callable[[str], float | None]
) -> Iterator[float]:
    for text in {row[meaning] for row in rows}:
        with suppress(ValueError):
            if (number := parse(text)) is not None:
                yield number
