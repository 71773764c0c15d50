"""The statistical figures, as PDF and PNG, each in a common frame that says what its data are."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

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
from minregret.study.figures import anytime, deviations, profiles, proofs, ranks, worst_case
from minregret.study.figures.footnote import Footnote, NothingToDraw

Drawing = Callable[[Figure, Sample], Footnote]

WIDTH, HEIGHT = 6.0, 3.8  # inches: the width of a printed page's text
DPI = 150


COLUMN_WIDTH = 3.3  # of a journal
SMALL_PRINT = dict.fromkeys(
    ("font.size", "axes.labelsize", "xtick.labelsize", "ytick.labelsize", "legend.fontsize"), 7
)
COLUMN_DRAWINGS: dict[str, tuple[str, Drawing]] = {
    "profile": ("Performance profiles", profiles.profiles),
    "critical_difference": ("Mean ranks", ranks.critical_difference),
    "anytime": ("Mean deviation against time", anytime.curves),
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


def write_for_a_column(sample: Sample, folder: Path) -> dict[Path, str]:
    """A comparison's figures, as wide as a journal prints them. Returns their captions."""
    captions = {}
    with _themed(SMALL_PRINT):
        for kind, (topic, drawing) in COLUMN_DRAWINGS.items():
            figure, words = _drawn(drawing, sample, COLUMN_WIDTH, sample.compared)
            if label := data_label(sample.marks):  # it must not get lost with the caption
                figure.suptitle(f"({label})", fontsize=7)
            _save(figure, folder, name := f"{kind}_{sample.family.file_stem}", 2 * DPI)
            captions[folder / f"{name}.png"] = (
                f"{topic} on {sample.family.label} instances. {words}"
            )
    return captions


@contextmanager
def _themed(*more: dict[Any, Any]) -> Iterator[None]:
    with style.context(["default", THEME, *more]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def draw(kind: FigureKind, sample: Sample) -> Figure:
    topic, drawing = DRAWINGS[kind]
    figure, words = _drawn(drawing, sample, WIDTH)
    title = textwrap.fill(f"{sample.family.label}: {topic}", 60)
    if label := data_label(sample.marks):
        whole = all(data_marks([case]) for case in sample.cases)
        title += f"\n({label}: {'not' if whole else 'some are not'} the thesis's instances)"
    figure.suptitle(title, fontsize=10.5)
    figure.supxlabel(textwrap.fill(words, 96), fontsize=8, color="0.25")
    return figure


def _drawn(
    drawing: Drawing, sample: Sample, width: float, shown: Sequence[str] = ()
) -> tuple[Figure, str]:
    """The figure, and the sentences that its caption must have."""
    figure = Figure(figsize=(width, HEIGHT), layout="constrained")
    try:
        footnote = drawing(figure, sample)
    except NothingToDraw as reason:
        figure.clear()
        figure.set_layout_engine(None)  # it warns about a figure without axes
        figure.set_figheight(1.6)
        figure.text(0.5, 0.5, f"Nothing to draw: {reason}.", wrap=True, ha="center", va="center")
        footnote = Footnote("")
    sentences = [footnote.text, *(CAVEATS[m] for m in in_order(footnote.marks) if m in CAVEATS)]
    if sample.objective:
        sentences += [f"Objective: {sample.objective}.", *sample.other_aims(shown)]
    return figure, " ".join([*sentences, *sample.meaning, *sample.remarks]).strip()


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
