"""Draws each figure in a common frame that says what its data are, and saves it."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import seaborn as sns
from matplotlib import style
from matplotlib.figure import Figure
from PIL import Image

from minregret.core.files import write_atomically
from minregret.study.analysis.dataset import Dataset
from minregret.study.analysis.marks import Mark, data_label, in_order
from minregret.study.analysis.outcomes import cases_of, data_marks, feasible, objective_of
from minregret.study.analysis.statistics_file import read_ranking
from minregret.study.design.outputs import FigureKind, family_figures
from minregret.study.figures import anytime, deviations, proofs, ranks, worst_case
from minregret.study.figures.subject import Footnote, NothingToDraw, Subject

Drawing = Callable[[Figure, Subject], Footnote]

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


def write_all(dataset: Dataset, folder: Path, statistics: Path | None = None) -> None:
    subjects: dict[str, Subject] = {}
    for output in family_figures(dataset.config):
        family = output.family
        if family.name not in subjects:
            cases = [case.wide for case in feasible(cases_of(dataset, family))]
            known = read_ranking(statistics / f"{family.file_stem}.json") if statistics else None
            subjects[family.name] = Subject(family, cases, dataset.config, known)
        with _themed():
            _save(draw(FigureKind(output.kind), subjects[family.name]), folder, output.name)


def write_for_a_column(subject: Subject, folder: Path) -> None:
    """A comparison's two figures, at the size at which a journal prints them."""
    with _themed(SMALL_PRINT):
        for name, (topic, drawing) in COLUMN_DRAWINGS.items():
            figure = _framed(topic, drawing, subject, COLUMN)
            _save(figure, folder, f"{name}_{subject.family.file_stem}", 2 * DPI)


@contextmanager
def _themed(*more: dict[Any, Any]) -> Iterator[None]:
    with style.context(["default", THEME, *more]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield


def draw(kind: FigureKind, subject: Subject) -> Figure:
    return _framed(*DRAWINGS[kind], subject, PAGE)


def _framed(topic: str, drawing: Drawing, subject: Subject, frame: Frame) -> Figure:
    figure = Figure(figsize=(frame.width, HEIGHT), layout="constrained")
    try:
        footnote = drawing(figure, subject)
    except NothingToDraw as reason:
        figure.clear()
        figure.set_layout_engine(None)  # it warns about a figure without axes
        figure.set_figheight(1.6)
        figure.text(0.5, 0.5, f"Nothing to draw: {reason}.", wrap=True, ha="center", va="center")
        footnote = Footnote("")

    title = textwrap.fill(f"{subject.family.label}: {topic}", frame.title_letters)
    if label := data_label(data_marks(subject.cases)):
        whole = all(data_marks([case]) for case in subject.cases)
        title += f"\n({label}: {'not' if whole else 'some are not'} the thesis's instances)"
    figure.suptitle(title, fontsize=frame.title_size)
    sentences = [footnote.text, *(CAVEATS[m] for m in in_order(footnote.marks) if m in CAVEATS)]
    if objective := objective_of(subject.cases):
        sentences.append(f"Objective: {objective}.")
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
    write_atomically(folder / f"{name}.png", _png(figure, dpi))
    write_atomically(folder / f"{name}.pdf", _pdf(figure))


def _png(figure: Figure, dpi: int) -> bytes:
    """In 256 colours, which takes 40% of the space, both here and inside report.html."""
    drawn, indexed = io.BytesIO(), io.BytesIO()
    figure.savefig(drawn, format="png", dpi=dpi)
    # Of Pillow's methods, this one keeps a rare colour, such as one marker's, closest.
    picture = Image.open(drawn).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
    picture.save(indexed, format="png", dpi=(dpi, dpi))
    return indexed.getvalue()


def _pdf(figure: Figure) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="pdf", dpi=DPI, metadata={"CreationDate": None})
    return stream.getvalue()
