"""The anytime curves of a comparison."""

import textwrap

import numpy as np
from matplotlib.figure import Figure

from minregret.answers.styles import line_styles
from minregret.study.analysis.anytime import mean_curve
from minregret.study.analysis.outcomes import measurable_seconds, planned
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import algorithm_label
from minregret.study.figures.axes import deviation_y, logarithmic_x
from minregret.study.figures.footnote import Footnote, NothingToDraw


def curves(figure: Figure, sample: Sample) -> Footnote:
    cases = [case for case in sample.cases if case.best_known]
    names = planned(cases, sample.compared)
    drawn = {name: curve for name in names if (curve := mean_curve(cases, name))}
    if not drawn:
        raise NothingToDraw("no algorithm has a deviation on every instance")
    runs = {name: [run for case in cases for run in case.seeds_of(name)] for name in drawn}
    ends = {name: max(*map(measurable_seconds, runs[name]), drawn[name][0][-1]) for name in drawn}
    figure.set_figheight(2.2 + 0.15 * len(drawn))
    axes, lines, styles = figure.subplots(), [], line_styles(names)
    for name, (times, values) in drawn.items():
        points = np.append(times, ends[name]), np.append(values, values[-1])
        lines += axes.step(
            *points, where="post", markevery=[-1], markersize=5, lw=1.2, **styles[name]
        )
    logarithmic_x(
        axes, min(times[0] for times, _ in drawn.values()) / 1.6, max(ends.values()) * 1.6
    )
    deviation_y(axes, np.concatenate([values for _, values in drawn.values()]))
    axes.set(xlabel="time (s)", ylabel="mean deviation (%)")
    labels = [textwrap.fill(algorithm_label(name), 26) for name in drawn]
    axes.legend(
        lines, labels, loc="lower center", bbox_to_anchor=(0.45, 1), ncols=2, handlelength=3
    )
    text = (
        f"Deviation from the best known Z. Instances: {len(cases)}. An algorithm's curve begins "
        "when all its runs have a solution, and ends when its slowest run has ended."
    )
    if left_out := len(sample.cases) - len(cases):
        text += f" Left out for a best known Z of 0: {left_out}."
    if lacking := [algorithm_label(name) for name in names if name not in drawn]:
        text += f" Some runs of {', '.join(lacking)} have no solution."
    if any(len(times) == 1 and times[0] == ends[name] for name, (times, _) in drawn.items()):
        text += " A lone mark has no earlier solution on record."
    if any(run.source for each in runs.values() for run in each):
        text += " The baselines' times are from an earlier study, and cut off at the time limit."
    return Footnote(text, {m for case in cases for n in drawn for m in case.deviation_marks(n)})
