"""The performance profiles of a comparison, after Dolan and Moré (2002)."""

import math
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from minregret.answers.styles import line_styles
from minregret.study.analysis.outcomes import planned
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import algorithm_label
from minregret.study.figures.axes import logarithmic_x
from minregret.study.figures.footnote import Footnote, NothingToDraw
from minregret.study.figures.proofs import time_ratios


def profiles(figure: Figure, sample: Sample) -> Footnote:
    """Draw the profiles of the regrets, and of the times to a proof if several algorithms prove."""
    names = planned(sample.cases, sample.compared)
    if not names or not (cases := sample.finished(names).cases):
        raise NothingToDraw("no instance has all its runs")
    deviations = {n: [d for c in cases if (d := c.deviation(n)) is not None] for n in names}
    times = {name: ratios for name in names if (ratios := time_ratios(cases, name, names))}
    panels = figure.subplots(1 + (len(times) > 1), squeeze=False)[:, 0]
    figure.set_figheight(2.0 * len(panels) + 0.2 * math.ceil(len(names) / 2))
    end = 1.1 * max([1.0, *(value for each in deviations.values() for value in each)])
    _steps(panels[0], deviations, names, (0, end), len(cases))
    panels[0].set(xlabel="deviation from the best known Z (%)", ylabel="instances within it (%)")
    labels = [textwrap.fill(algorithm_label(name), 26) for name in names]
    figure.legend(panels[0].lines, labels, loc="outside upper center", ncols=2, handlelength=3)
    text = (
        f"A curve gives the share of the {len(cases)} instances on which an algorithm's deviation "
        "is at most the value on the horizontal axis."
    )
    if len(panels) > 1:
        end = 1.5 * max([2.0, *map(max, times.values())])
        _steps(panels[1], times, names, (1, end), len(cases))
        logarithmic_x(panels[1], 1, end)
        panels[1].set(xlabel="time, as a multiple of the fastest proof", ylabel="proven (%)")
        text += " The lower panel does the same for the time to a proof of optimality."
    return Footnote(text, {m for case in cases for n in names for m in case.deviation_marks(n)})


def _steps(
    axes: Axes,
    values: Mapping[str, Sequence[float]],
    names: Sequence[str],
    ends: tuple[float, float],
    count: int,
) -> None:
    for name, each in values.items():
        steps, style = np.unique([*ends, *each]), line_styles(names)[name]
        shares = 100 * np.searchsorted(np.sort(each), steps, side="right") / count
        axes.step(steps, shares, where="post", lw=1.2, markevery=[0], markersize=4, **style)
    axes.set_ylim(-3, 103)
    axes.grid(axis="y")
