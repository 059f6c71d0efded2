"""Runs every benchmark, or those named, each in a process of its own.

python -m benchmarks [NAME...]
python -m benchmarks NAME ARGUMENT...
"""

import subprocess
import sys

NAMES = (
    "solver",
    "weeks",
    "frontier",
    "importing",
    "fidelity",
    "drawings",
    "drawings_large",
    "route_choice",
    "meetings",
    "seating",
    "journeys",
    "staff_tables",
    "calendars",
    "committee_pages",
    "publishing",
    "workers",
    "load",
    "startup",
)


def main(names: list[str]) -> int:
    if names and names[0] in NAMES and not set(names) <= set(NAMES):
        return subprocess.call([sys.executable, "-m", f"benchmarks.{names[0]}", *names[1:]])
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}.")
    failures = 0
    for name in names or NAMES:
        print(f"\n## {name}\n", flush=True)
        failures += bool(subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]))
    return failures


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
