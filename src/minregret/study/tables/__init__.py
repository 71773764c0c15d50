"""Tables 6.1 to 6.14 and our own, as CSV, Markdown and LaTeX."""

from pathlib import Path

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.design.outputs import family_tables
from minregret.study.tables.families import family_table
from minregret.study.tables.latex import to_latex
from minregret.study.tables.model import Table
from minregret.study.tables.plain import to_csv, to_markdown
from minregret.study.tables.thesis import DECLARED, thesis_table


def all_tables(dataset: Dataset) -> list[Table]:
    ours = [family_table(dataset, output) for output in family_tables(dataset.config)]
    return [thesis_table(dataset, number) for number in DECLARED] + ours


def write_tables(dataset: Dataset, folder: Path) -> None:
    for table in all_tables(dataset):
        write_table(table, folder)


def write_table(table: Table, folder: Path) -> None:
    for suffix, render in (("csv", to_csv), ("md", to_markdown), ("tex", to_latex)):
        write_atomically(folder / f"{table.name}.{suffix}", render(table))
