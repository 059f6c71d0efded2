"""Publishing for 2,600 people with a 20 m detour: a week and a year, each in a fresh process.

python -m benchmarks.publishing [PEOPLE] [--keep FOLDER]

A second process asks for /healthz and a feed throughout. The database is SpatiaLite, or an empty
one at DATABASE_URL. `--keep` leaves the planned building in a folder, and later runs start from a
copy of it (SpatiaLite only).
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time

STEPS = ("a week", "the same week again", "a year", "reading")


def run_step(step: str, people: int) -> None:
    started = time.perf_counter()
    import django

    django.setup()
    from benchmarks.publishing import steps

    steps.run(step, people, started)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("people", nargs="?", type=int, default=2600)
    parser.add_argument("--keep", metavar="FOLDER")
    parser.add_argument("--step", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.step:
        run_step(options.step, options.people)
        return
    command = [sys.executable, "-m", "benchmarks.publishing", str(options.people), "--step"]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["WIDEBERTH_DATA_DIR"] = options.keep or folder
        os.environ["DJANGO_SETTINGS_MODULE"] = "wideberth.settings"
        subprocess.run([*command, "set-up"], check=True)
        if options.keep:
            shutil.copytree(options.keep, folder, dirs_exist_ok=True)
            os.environ["WIDEBERTH_DATA_DIR"] = folder
        print("| Publishing | Slots | Seconds | CPU seconds | Lock held | Slowest reader, ms |")
        print("|---|--:|--:|--:|--:|--:|", flush=True)
        for step in STEPS:
            subprocess.run([*command, step], check=True)


if __name__ == "__main__":
    main()
