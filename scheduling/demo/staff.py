"""Made-up staff for a building file, as the table that a committee would upload."""

import csv
import io
import random
from collections.abc import Iterator
from itertools import chain, count, product
from typing import Any

from buildings.floorplan import Kind
from scheduling.demo.building import SIT_STAND

GIVEN_NAMES = """
    Ada Amir Bea Bruno Chen Cleo Dara Dev Elif Emil Farah Finn Gita Hana Hugo Ines Ivo Jonas Juno
    Kemi Kai Lena Luca Maya Milo Nadia Noor Omar Orla Pia Quinn Ravi Rosa Sami Sofia Theo Uma
    Vera Wen Yara Yusuf Zoe
""".split()  # noqa: SIM905
#: Trees, so that nobody takes these for real colleagues.
FAMILY_NAMES = """
    Acacia Alder Almond Aspen Baobab Beech Birch Cedar Cherry Chestnut Cypress Elm Ginkgo Hawthorn
    Hazel Hornbeam Juniper Larch Laurel Linden Magnolia Maple Mulberry Olive Poplar Quince Redwood
    Rowan Sequoia Spruce Sycamore Tamarind Walnut Willow
""".split()  # noqa: SIM905
#: Each has a ventilation zone to itself, in this order.
TEAMS = (
    "Facilities", "Admissions", "Finance", "Personnel", "Geography", "History", "Economics",
    "Linguistics", "Mathematics", "Statistics", "Philosophy", "Publishing",
)  # fmt: skip
SHARING_TEAMS = ("Design", "Software", "Outreach")
COLUMNS = (
    "name", "email", "office", "floor", "team", "priority", "minimum", "wanted", "unavailable",
    "step_free",
)  # fmt: skip

# How many people in a hundred have each value.
PRIORITIES = {1: 80, 2: 16, 3: 4}
WANTED = {"": 55, 2: 10, 4: 20, 6: 15}
ABSENCES = {"": 72, "Fri": 8, "Mon": 6, "Wed pm": 6, "Mon; Fri": 4, "Tue am; Thu am": 4}
#: What they prefer, and what they avoid.
WISHES = {("", ""): 70, ("Tue", ""): 8, ("Wed; Thu", ""): 8, ("Mon", ""): 4, ("", "Fri"): 10}
#: One person in this many needs a step-free route, and one sharer in this many a sit-stand desk.
STEP_FREE_EVERY, SIT_STAND_EVERY = 45, 12
SHARERS_A_DESK = 1.25

Properties = dict[str, Any]


def staff_table(building: dict[str, Any], *, seed: int = 0, wishes: bool = False) -> str:
    """CSV with a person for each desk in a building file's offices, and more for shared desks.

    The same seed gives the same people, with `wishes` or without.
    """
    chance, whim = random.Random(seed), random.Random(seed + 1)
    features = [feature["properties"] for feature in building["features"]]
    places = [*_own_offices(features), *_shared_desks(features)]
    names = [" ".join(name) for name in product(GIVEN_NAMES, FAMILY_NAMES)]
    chance.shuffle(names)

    rows = []
    for number, (place, name) in enumerate(zip(places, _numbered(names), strict=False), start=1):
        priority = _draw(chance, PRIORITIES)
        rows.append(
            {
                "name": name,
                "email": f"{name.lower().replace(' ', '.')}@example.org",
                **place,
                "priority": priority,
                "minimum": 2 if priority == max(PRIORITIES) else 0,
                "wanted": _draw(chance, WANTED),
                "unavailable": _draw(chance, ABSENCES),
                "step_free": "no" if number % STEP_FREE_EVERY else "yes",
            }
        )
        if wishes and not rows[-1]["unavailable"]:
            rows[-1]["prefers"], rows[-1]["avoids"] = _draw(whim, WISHES)
    text = io.StringIO()
    table = csv.DictWriter(text, dict.fromkeys(chain(COLUMNS, *rows)))
    table.writeheader()
    table.writerows(rows)
    return text.getvalue()


def _draw(chance: random.Random, shares: dict[Any, int]) -> Any:
    return chance.choices(list(shares), list(shares.values()))[0]


def _own_offices(features: list[Properties]) -> Iterator[Properties]:
    offices = [room for room in features if room["kind"] == Kind.OFFICE and "pools" not in room]
    zones = dict.fromkeys(office["zone"] for office in offices)
    teams = dict(zip(zones, _numbered(TEAMS), strict=False))
    for office in offices:
        place = {"office": office["room"], "floor": office["floor"], "team": teams[office["zone"]]}
        yield from [place] * office.get("capacity", 1)


def _shared_desks(features: list[Properties]) -> Iterator[Properties]:
    """A team for each studio, and one that sits anywhere on their floor."""
    studios = [room for room in features if room["kind"] == Kind.OFFICE and "pools" in room]
    pools = [*(room["pools"][0] for room in studios), *(room["floor"] for room in studios[:1])]
    desks = sum(feature["kind"] == "desk" for feature in features)
    sharers = round(desks * SHARERS_A_DESK)
    for number in range(sharers):
        team, pool = list(zip(SHARING_TEAMS, pools, strict=True))[number * len(pools) // sharers]
        yield {"team": team, "pool": pool if (number + 1) % SIT_STAND_EVERY else SIT_STAND}


def _numbered(names: list[str] | tuple[str, ...]) -> Iterator[str]:
    """The names, and then the same again with 2, 3 and so on, for towers that need more."""
    yield from names
    for number in count(2):
        yield from (f"{name} {number}" for name in names)
