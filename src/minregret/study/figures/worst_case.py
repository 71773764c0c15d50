"""The true maximum regret of each tree against the induced regret for which it was chosen."""

from typing import Any

from matplotlib.figure import Figure

from minregret.answers.styles import colour, marker
from minregret.study.analysis.marks import Mark
from minregret.study.analysis.outcomes import stop_marks
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import algorithm_label
from minregret.study.figures.footnote import Footnote, NothingToDraw


def against_induced(figure: Figure, sample: Sample) -> Footnote:
    planned = [run for case in sample.cases for run in case.runs.values()]
    runs = [run for run in planned if run.worst_case is not None]
    if not runs:
        raise NothingToDraw("no tree's true regret was computed")
    axes = figure.subplots()
    axes.axline((0, 0), slope=1, color="0.6", linewidth=0.8, zorder=1)
    for name in sample.algorithms:
        if points := [(run.regret, run.worst_case) for run in runs if run.algorithm == name]:
            style: dict[str, Any] = {"color": colour(name), "marker": marker(name), "lw": 0}
            induced, true = zip(*points, strict=True)
            axes.scatter(induced, true, s=22, alpha=0.7, label=algorithm_label(name), **style)
    axes.set(xlabel="Z", ylabel="true maximum regret", xlim=(0, None), ylim=(0, None))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    marks = stop_marks(runs)
    if not all(run.worst_case_certified for run in runs):
        marks.add(Mark.UNCERTIFIED)
    if not all(run.is_finished for run in planned):
        marks.add(Mark.INCOMPLETE)
    return Footnote("One point a run. On the line the two regrets are equal.", marks)
