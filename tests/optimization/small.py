"""Short ways to write small problems."""

from itertools import accumulate

from optimization import Limit, Person, Problem, Team


def person(id_, *routes, office=None, unavailable=(), pinned=(), **fields):
    """Each letter of a route is a segment. Unless told otherwise, `a` sits in office `A`."""
    return Person(
        id=id_,
        office="" if "pool" in fields else office or id_.upper(),
        routes=tuple(map(frozenset, routes)),
        unavailable=frozenset(unavailable),
        pinned=frozenset(pinned),
        **fields,
    )


def problem(periods, *people, conflicts="", **fields):
    """Conflicts are written as "AB BC". A segment is 1 m long unless told otherwise."""
    used = {segment: 1 for each in people for route in each.routes for segment in route}
    fields["segments"] = used | fields.get("segments", {})
    pairs = tuple(map(tuple, conflicts.split()))
    return Problem(periods=periods, people=people, conflicts=pairs, **fields)


def limit(people, most):
    return Limit(name="floor 1", people=frozenset(people), most=most)


def team(people, together=1, name="lab", **fields):
    return Team(name=name, people=frozenset(people), together=together, **fields)


def sets(**named):
    """Pools or patterns. Each letter of a pool is a desk."""
    return {name: frozenset(members) for name, members in named.items()}


def days(*lengths):
    ends = list(accumulate(lengths))
    return tuple(frozenset(range(end - n, end)) for end, n in zip(ends, lengths, strict=True))


def turns(plan):
    return "".join(sorted(id_ for cohort in plan.periods for id_ in cohort))
