"""Where the benchmarks find data that is not part of the repository."""

import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
PROBLEMS = SHARED / "problems"


def present(path: Path, what: str) -> bool:
    """Whether `path` exists. If not, says that `what` is left out."""
    if not path.exists():
        lack = f"Left out, as there is no {path}: {what}."
        print(lack, "docs/benchmarks.md describes the data.", file=sys.stderr)
    return path.exists()
