"""The heuristics' deviations: their distributions, and what they cost in time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from minregret.answers.styles import colour, marker
from minregret.result import Status
from minregret.study.analysis.outcomes import Case, measurable_seconds, planned
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import RELAXATIONS, algorithm_label
from minregret.study.figures.axes import AXIS, deviation_y, logarithmic_x
from minregret.study.figures.footnote import Footnote, NothingToDraw

GOLDEN_RATIO = (5**0.5 - 1) / 2


def distributions(figure: Figure, sample: Sample) -> Footnote:
    names = _heuristics(sample)
    points, footnote = _points(sample, names)
    axes = figure.subplots()
    sns.boxplot(
        points,
        x="algorithm",
        y="deviation",
        order=names,
        fill=False,
        color="0.2",
        width=0.6,
        whis=(0, 100),
        linewidth=1,
        medianprops={"linewidth": 2},
        ax=axes,
    )
    for position, name in enumerate(names):
        values = points.deviation[points.algorithm == name]
        # An even spread without random numbers, so that the file is the same each time.
        offsets = 0.5 * ((np.arange(len(values)) * GOLDEN_RATIO + 0.5) % 1 - 0.5)
        style: dict[str, Any] = {"color": colour(name), "marker": marker(name), "zorder": 3}
        axes.scatter(position + offsets, values, s=16, alpha=0.6, lw=0, **style)
    axes.set_xticks(range(len(names)), [algorithm_label(name) for name in names])
    axes.set(xlabel="", xlim=(-0.5, len(names) - 0.5))
    deviation_y(axes, points.deviation)
    return footnote


def trade_off(figure: Figure, sample: Sample) -> Footnote:
    points, footnote = _points(sample, _heuristics(sample), need="seconds")
    axes = figure.subplots()
    _scatter(axes, points, "seconds")
    logarithmic_x(axes, points.seconds.min() / 1.6, points.seconds.max() * 1.6)
    axes.set_xlabel("running time (s)")
    return footnote


def relaxations(figure: Figure, sample: Sample) -> Footnote:
    names = planned(sample.cases, RELAXATIONS)
    if names != RELAXATIONS:
        raise NothingToDraw(f"the config does not run both {' and '.join(RELAXATIONS)}")
    points, footnote = _points(sample, names, need="kept")
    axes = figure.subplots()
    pairs = [pair[["kept", "deviation"]].to_numpy() for _, pair in points.groupby("instance")]
    axes.add_collection(LineCollection(pairs, colors="0.8", linewidths=0.6, zorder=1))
    _scatter(axes, points, "kept")
    axes.set_xlabel("columns kept")
    return footnote


def _heuristics(sample: Sample) -> tuple[str, ...]:
    """The thesis's heuristics, then every algorithm that has no figure of its own."""
    elsewhere = (*sample.family.exact, *sample.family.added, *RELAXATIONS)
    others = [name for name in sample.algorithms if name not in elsewhere]
    return planned(sample.cases, dict.fromkeys([*sample.family.heuristics, *others]))


def _scatter(axes: Axes, points: pd.DataFrame, x: str) -> None:
    for name, runs in points.groupby("algorithm", sort=False):
        style: dict[str, Any] = {"color": colour(name), "marker": marker(name)}
        axes.scatter(runs[x], runs.deviation, s=16, alpha=0.6, lw=0, **style)
        mean, label = (runs[x].mean(), runs.deviation.mean()), algorithm_label(name)
        axes.scatter(*mean, s=90, edgecolor="black", zorder=3, label=label, **style)
    deviation_y(axes, points.deviation)
    axes.legend(title="mean", loc="upper left", bbox_to_anchor=(1, 1), labelspacing=0.9)


def _points(
    sample: Sample, names: Sequence[str], need: str = "deviation"
) -> tuple[pd.DataFrame, Footnote]:
    """One row for each finished run that has a deviation and a value in the column `need`."""
    pairs = [(case, name) for name in names for case in sample.cases]
    finished = [_point(case, name) for case, name in pairs if case.runs[name].is_finished]
    points = [p for p in finished if p["deviation"] is not None and p[need] is not None]
    if not points:
        raise NothingToDraw("no heuristic run has a deviation")
    text = f"Instances: {len(sample.cases)}. {AXIS}"
    if left_out := len(finished) - len(points):
        text += f" Runs left out for lack of a value: {left_out}."
    marks = frozenset(mark for case, name in pairs for mark in case.deviation_marks(name))
    return pd.DataFrame(points), Footnote(text, marks)


def _point(case: Case, name: str) -> dict[str, Any]:
    run = case.runs[name]
    return {
        "instance": run.instance,
        "algorithm": name,
        "deviation": case.deviation(name),
        "seconds": None if run.status == Status.MEMORY_LIMIT else measurable_seconds(run),
        "kept": run.kept,
    }
