import argparse
from pathlib import Path

from benchmarks import fidelity

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=fidelity.__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("../shared/buildings"))
    parser.add_argument("--pictures", type=Path, metavar="OUT")
    fidelity.main(**vars(parser.parse_args()))
