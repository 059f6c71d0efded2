"""How long the command takes to start, beside importing OR-Tools' solver and SciPy."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import urlopen

ROOT = Path(__file__).resolve().parent.parent
RUNS = 5
BASELINE = "import ortools.sat.python.cp_model, scipy.optimize"
ONE_PERSON = '{"periods": 1, "people": [{"id": "a", "office": "1"}]}'


def environment(data: Path) -> dict[str, str]:
    """A new installation, whose code is compiled once, as an installed one's is."""
    unset = ("DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    return kept | {"WIDEBERTH_DATA_DIR": tempfile.mkdtemp(dir=data)}


def seconds(arguments: list[str], scratch: Path) -> float:
    started = time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(command, env=environment(scratch), check=True, capture_output=True)
    return time.perf_counter() - started


def demo_seconds(scratch: Path) -> float:
    """From starting `scripts/demo` until the sign-in page has answered."""
    started = time.perf_counter()
    command = [ROOT / "scripts/demo", "--port=0"]
    with subprocess.Popen(
        command, env=environment(scratch), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as demo:
        try:
            line = next(line for line in demo.stdout or () if b"http://" in line)
            address = next(word for word in line.decode().split() if word.startswith("http://"))
            urlopen(address).close()
            return time.perf_counter() - started
        finally:
            demo.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        (scratch / "one.json").write_text(ONE_PERSON)
        wideberth = ["-m", "wideberth"]
        work = {
            "Importing CP-SAT and SciPy": ["-c", BASELINE],
            "`wideberth help`": [*wideberth, "help"],
            "`wideberth solve`, one person": [*wideberth, "solve", str(scratch / "one.json")],
            "The first `wideberth migrate`": [*wideberth, "migrate"],
        }
        medians = {
            name: statistics.median(seconds(arguments, scratch) for _run in range(RUNS))
            for name, arguments in work.items()
        }
        medians["`scripts/demo`, after set-up, to its first page"] = demo_seconds(scratch)
    baseline = next(iter(medians.values()))
    print("| Work | Seconds | Times the import |\n|---|---|---|")
    for name, median in medians.items():
        print(f"| {name} | {median:.2f} | {median / baseline:.1f} |")


if __name__ == "__main__":
    main()
