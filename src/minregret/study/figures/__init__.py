"""The statistical figures, as PDF and PNG, each in a common frame that says what its data are."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import seaborn as sns
from matplotlib import style
from matplotlib.figure import Figure
from PIL import Image

from minregret.core.files import replacing
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark, data_label, in_order
from minregret.study.analysis.outcomes import data_marks
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics_file import read_ranking
from minregret.study.design.outputs import FigureKind, family_figures
from minregret.study.figures import anytime, deviations, proofs, ranks, worst_case
from minregret.study.figures.footnote import Footnote, NothingToDraw

Drawing = Callable[[Figure, Sample], Footnote]

WIDTH, HEIGHT = 6.0, 3.8  # inches: the width of a printed page's text
DPI = 150


class Frame(NamedTuple):
    width: float
    title_size: float
    title_letters: int  # in a line
    note_size: float
    note_letters: int


PAGE, COLUMN = Frame(WIDTH, 10.5, 60, 8, 96), Frame(3.3, 7.5, 48, 6.5, 64)
SMALL_PRINT = dict.fromkeys(
    ("font.size", "axes.labelsize", "xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 7
)
COLUMN_DRAWINGS: dict[str, tuple[str, Drawing]] = {
    "critical_difference": ("mean ranks", ranks.critical_difference),
    "anytime": ("deviation against time", anytime.curves),
}
DRAWINGS: dict[FigureKind, tuple[str, Drawing]] = {
    FigureKind.CRITICAL_DIFFERENCE: ("mean ranks", ranks.critical_difference),
    FigureKind.NEMENYI: ("Nemenyi's p-values", ranks.heat_map),
    FigureKind.DEVIATIONS: ("deviations", deviations.distributions),
    FigureKind.TRADE_OFF: ("deviation against time", deviations.trade_off),
    FigureKind.PROFILE: ("the thesis's exact algorithms", proofs.thesis_profile),
    FigureKind.ADDED_PROFILE: ("our proving methods and the thesis's", proofs.added_profile),
    FigureKind.ADDED_ROWS: ("exact beside the MILP", proofs.rows),
    FigureKind.WORST_CASE: ("the true regret against Z", worst_case.against_induced),
    FigureKind.RELAXATIONS: ("FO-LR's two relaxations", deviations.relaxations),
}
CAVEATS = {
    Mark.MEMORY: "Some runs ran out of memory.",
    Mark.STOPPED: "The time limit stopped some runs.",
    Mark.GAP: "The configured gap stopped some runs.",
    Mark.UNCERTIFIED: "Some regrets are not certified.",
    Mark.INCOMPLETE: "Incomplete: some runs have not finished.",
}
THEME: dict[Any, Any] = {
    **sns.axes_style("ticks"),
    **sns.plotting_context("paper", font_scale=1.1),
    "font.family": "DejaVu Sans",  # ships with Matplotlib, so every machine draws the same
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.1,
    "grid.color": "0.9",
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a family's name may hold dollar signs
}


def write_figures(dataset: Dataset, folder: Path, statistics: Path | None = None) -> None:
    """The ranks come from the folder `statistics` if it is given."""
    for family, outputs in groupby(family_figures(dataset.config), lambda output: output.family):
        stored = read_ranking(statistics / f"{family.file_stem}.json") if statistics else None
        sample = replace(Sample.of(dataset, family).widened(), stored_ranking=stored)
        with _themed():
            for output in outputs:
                _save(draw(FigureKind(output.kind), sample), folder, output.name)


def write_for_a_column(sample: Sample, folder: Path) -> None:
    """A comparison's two figures, at the size at which a journal prints them."""
    with _themed(SMALL_PRINT):
        for name, (topic, drawing) in COLUMN_DRAWINGS.items():
            figure = _framed(topic, drawing, sample, COLUMN, sample.compared)
            _save(figure, folder, f"{name}_{sample.family.file_stem}", 2 * DPI)


@contextmanager
def _themed(*more: dict[Any, Any]) -> Iterator[None]:
    with style.context(["default", THEME, *more]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def draw(kind: FigureKind, sample: Sample) -> Figure:
    return _framed(*DRAWINGS[kind], sample, PAGE)


def _framed(
    topic: str, drawing: Drawing, sample: Sample, frame: Frame, shown: Sequence[str] = ()
) -> Figure:
    figure = Figure(figsize=(frame.width, HEIGHT), layout="constrained")
    try:
        footnote = drawing(figure, sample)
    except NothingToDraw as reason:
        figure.clear()
        figure.set_layout_engine(None)  # it warns about a figure without axes
        figure.set_figheight(1.6)
        figure.text(0.5, 0.5, f"Nothing to draw: {reason}.", wrap=True, ha="center", va="center")
        footnote = Footnote("")

    title = textwrap.fill(f"{sample.family.label}: {topic}", frame.title_letters)
    if label := data_label(sample.marks):
        whole = all(data_marks([case]) for case in sample.cases)
        title += f"\n({label}: {'not' if whole else 'some are not'} the thesis's instances)"
    figure.suptitle(title, fontsize=frame.title_size)
    sentences = [footnote.text, *(CAVEATS[m] for m in in_order(footnote.marks) if m in CAVEATS)]
    if sample.objective:
        sentences += [f"Objective: {sample.objective}.", *sample.other_aims(shown)]
    figure.supxlabel(
        textwrap.fill(" ".join(sentences).strip(), frame.note_letters),
        fontsize=frame.note_size,
        color="0.25",
    )
    return figure


def _save(figure: Figure, folder: Path, name: str, dpi: int = DPI) -> None:
    # Laying out once for both files saves a third of the time.
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
    figure.set_layout_engine(None)
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=dpi)
    # 256 colours take 40% of the space, both here and inside report.html. Of Pillow's methods,
    # this one keeps a rare colour, such as one marker's, closest.
    picture = Image.open(drawn).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    with replacing(folder / f"{name}.png") as stream:
        picture.save(stream, format="png", dpi=(dpi, dpi))
    with replacing(folder / f"{name}.pdf") as stream:
        figure.savefig(stream, format="pdf", dpi=DPI, metadata={"CreationDate": None})
