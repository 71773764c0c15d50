"""Print a benchmark's table from its log, whatever code made the runs. It solves nothing."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from minregret.benchmark.trials import Log
from minregret.errors import InputError

BENCHMARKS = ("programs", "trees", "uncertainties")


def table_of(path: Path) -> str:
    """The log is named after its benchmark."""
    if path.stem not in BENCHMARKS or not path.is_file():
        raise InputError(f"there is no such log of {', '.join(BENCHMARKS)}", path)
    return import_module(f"minregret.benchmark.{path.stem}").table(Log(path).trials)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path, nargs="+", help="such as results/benchmarks/trees.jsonl")
    try:
        print(*map(table_of, parser.parse_args().logs), sep="\n\n")
    except InputError as error:
        sys.exit(f"error: {error}")
