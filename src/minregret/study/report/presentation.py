"""Everything that is made from a dataset, in one step."""

from pathlib import Path

from minregret.study.analysis.collection import write_runs
from minregret.study.analysis.dataset import Dataset
from minregret.study.design.sources import PUBLISHED_FOLDER
from minregret.study.figures import write_figures
from minregret.study.report import write_report
from minregret.study.tables import write_tables


def present(dataset: Dataset, folder: Path) -> None:
    write_figures(dataset, folder / "figures")
    write_texts(dataset, folder)


def write_texts(dataset: Dataset, folder: Path) -> None:
    """Write everything but the figures, which the report expects to find in the folder."""
    write_runs(folder / "runs.csv", dataset)
    write_tables(dataset, folder / "tables")
    write_report(dataset, folder, PUBLISHED_FOLDER)
