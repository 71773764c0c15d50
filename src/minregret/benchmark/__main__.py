"""Print a benchmark's table from its log, whatever code made the runs. It solves nothing."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

from minregret.benchmark.trials import Log
from minregret.errors import InputError

# The module whose `table` reads each file of results/benchmarks.
BENCHMARKS = {
    "classics.jsonl": "classics",
    "draw.jsonl": "summary",
    "open_instances.csv": "improvements",
    "programs.jsonl": "programs",
    "proofs.jsonl": "proofs",
    "public.jsonl": "summary",
    "sizes.jsonl": "sizes",
    "trees.jsonl": "trees",
    "uncertainties.jsonl": "uncertainties",
}


def table_of(path: Path) -> str:
    """The file's name tells which benchmark it is of."""
    if path.name not in BENCHMARKS or not path.is_file():
        raise InputError(f"this is not a file with one of the names {', '.join(BENCHMARKS)}", path)
    module = import_module(f"minregret.benchmark.{BENCHMARKS[path.name]}")
    return module.table(path if path.suffix == ".csv" else Log(path).trials)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path, nargs="+", help="such as results/benchmarks/trees.jsonl")
    try:
        print(*map(table_of, parser.parse_args().logs), sep="\n\n")
    except InputError as error:
        sys.exit(f"error: {error}")
