"""The statistical figures, as PDF and PNG."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from minregret.study.analysis.dataset import Dataset


def write_figures(dataset: "Dataset", folder: Path, statistics: Path | None = None) -> None:
    """The ranks come from the folder `statistics` if it is given."""
    # Loaded here, so that importing `style` costs no plotting library.
    from minregret.study.figures.render import write_all

    write_all(dataset, folder, statistics)
