"""Draws each figure in a common frame that says what its data are, and saves it."""

import io
import textwrap
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import seaborn as sns
from matplotlib import style
from matplotlib.figure import Figure
from PIL import Image

from minregret.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark, data_label, in_order
from minregret.study.analysis.outcomes import cases_of, data_marks, feasible, objective_of
from minregret.study.analysis.statistics_file import read_ranking
from minregret.study.design.outputs import FigureKind, family_figures
from minregret.study.figures import deviations, proofs, ranks, worst_case
from minregret.study.figures.subject import Footnote, NothingToDraw, Subject

Drawing = Callable[[Figure, Subject], Footnote]

WIDTH, HEIGHT = 6.0, 3.8  # inches: the width of a printed page's text
DPI = 150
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


def write_all(dataset: Dataset, folder: Path, statistics: Path | None = None) -> None:
    subjects: dict[str, Subject] = {}
    for output in family_figures(dataset.config):
        family = output.family
        if family.name not in subjects:
            cases = feasible(cases_of(dataset, family))
            known = read_ranking(statistics / f"{family.file_stem}.json") if statistics else None
            subjects[family.name] = Subject(family, cases, dataset.config, known)
        with style.context(["default", THEME]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from font")
            _save(draw(FigureKind(output.kind), subjects[family.name]), folder, output.name)


def draw(kind: FigureKind, subject: Subject) -> Figure:
    topic, drawing = DRAWINGS[kind]
    figure = Figure(figsize=(WIDTH, HEIGHT), layout="constrained")
    try:
        footnote = drawing(figure, subject)
    except NothingToDraw as reason:
        figure.clear()
        figure.set_layout_engine(None)  # it warns about a figure without axes
        figure.set_figheight(1.6)
        figure.text(0.5, 0.5, f"Nothing to draw: {reason}.", ha="center", va="center")
        footnote = Footnote("")

    title = textwrap.fill(f"{subject.family.label}: {topic}", 60)
    if label := data_label(data_marks(subject.cases)):
        whole = all(data_marks([case]) for case in subject.cases)
        title += f"\n({label}: {'not' if whole else 'some are not'} the thesis's instances)"
    figure.suptitle(title, fontsize=10.5)
    sentences = [footnote.text, *(CAVEATS[m] for m in in_order(footnote.marks) if m in CAVEATS)]
    if objective := objective_of(subject.cases):
        sentences.append(f"Objective: {objective}.")
    figure.supxlabel(textwrap.fill(" ".join(sentences).strip(), 96), fontsize=8, color="0.25")
    return figure


def _save(figure: Figure, folder: Path, name: str) -> None:
    # Laying out once for both files saves a third of the time.
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
    figure.set_layout_engine(None)
    write_atomically(folder / f"{name}.png", _png(figure))
    write_atomically(folder / f"{name}.pdf", _pdf(figure))


def _png(figure: Figure) -> bytes:
    """In 256 colours, which takes 40% of the space, both here and inside report.html."""
    drawn, indexed = io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="png", dpi=DPI)
    # Of Pillow's methods, this one keeps a rare colour, such as one marker's, closest.
    picture = Image.open(drawn).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    picture.save(indexed, format="png", dpi=(DPI, DPI))
    return indexed.getvalue()


def _pdf(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="pdf", dpi=DPI, metadata={"CreationDate": None})
    return stream.getvalue()
