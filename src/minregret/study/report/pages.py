"""The pages of docs/ that say what the report says. Run this module to write them again."""

import argparse
from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.report.templating import render

PAGES = ("claims.md", "departures.md")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the docs folder")
    folder = parser.parse_args().folder
    for name in PAGES:
        write_atomically(folder / name, render(f"{name}.jinja"))


if __name__ == "__main__":
    main()
