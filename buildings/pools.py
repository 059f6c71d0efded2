"""The names by which people share desks: a painted pool, a floor, or anywhere."""

from buildings.floorplan import FloorPlan

#: Every desk and office of the building.
ANY = "any"
#: The most that one desk, room or person is in, and the longest name of one.
MOST_POOLS, LONGEST_POOL_NAME = 100, 100
_WORDS_FOR_ANY = (ANY, "anywhere", "any desk", "all", "*")
_WORDS_FOR_FLOOR = ("floor", "level")


def pool_names(plan: FloorPlan) -> list[str]:
    """The pools that rooms and desks belong to, each in its first spelling."""
    spellings: dict[str, str] = {}
    for pools in (*(space.pools for space in plan.spaces), *(desk.pools for desk in plan.desks)):
        for name in pools:
            spellings.setdefault(folded(name), name)
    return [spellings[name] for name in sorted(spellings)]


def find_pool(plan: FloorPlan, text: str) -> str | None:
    """The pool, the floor or `ANY` that someone means by `text`, as it is stored."""
    floors = {folded(floor.name): floor.name for floor in plan.floors}
    known = (
        dict.fromkeys(_WORDS_FOR_ANY, ANY)
        | {f"{word} {key}": name for word in _WORDS_FOR_FLOOR for key, name in floors.items()}
        | floors
        | {folded(name): name for name in pool_names(plan)}
    )
    return known.get(folded(text))


def folded(name: str) -> str:
    """Names that differ only in case and spacing are one pool."""
    return " ".join(name.casefold().split())
