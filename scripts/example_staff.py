"""Staff the offices of the example plan: `python -m scripts.example_staff`."""

import random
from itertools import product
from pathlib import Path

from scheduling.demo.staff import FAMILY_NAMES, GIVEN_NAMES, TEAMS
from scripts.drafting.building import sample_court
from spreadsheets import write_xlsx

TARGET = Path(__file__).parent.parent / "examples" / "staff.xlsx"
HEADINGS = ["Employee ID", "Name", "Work email", "Room", "Department", "Cannot attend", "Prefers"]
TEAM_SIZE = 10


def main() -> None:
    chance = random.Random(0)
    offices = sorted(space.room for space in sample_court().spaces if space.kind == "office")
    names = chance.sample(list(product(GIVEN_NAMES, FAMILY_NAMES)), len(offices))
    rows = [
        [
            f"E{1001 + index}",
            f"{given} {family}",
            f"{given}.{family}@example.org".lower(),
            office,
            TEAMS[index // TEAM_SIZE],
            chance.choices(["", "Fri", "Mon", "Wed pm"], [8, 1, 1, 1])[0],
            chance.choices(["", "Tue", "Thu", "Tue; Thu"], [6, 1, 1, 1])[0],
        ]
        for index, (office, (given, family)) in enumerate(zip(offices, names, strict=True))
    ]
    TARGET.write_bytes(write_xlsx(HEADINGS, rows, sheet="Made-up staff"))


if __name__ == "__main__":
    main()
