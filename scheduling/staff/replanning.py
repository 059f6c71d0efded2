"""Naming the people whom a change to the staff or the floor plan affects."""

from collections.abc import Sequence

from buildings.wording import listing
from scheduling.models import Person


def some_names(people: Sequence[Person]) -> str:
    return listing(person.name for person in people)
