"""The critical difference diagram and the Nemenyi heat map."""

import math
import textwrap

import numpy as np
import pandas as pd
import scikit_posthocs
import seaborn as sns
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from minregret.answers.styles import line_styles
from minregret.study.analysis.sample import Sample
from minregret.study.analysis.statistics import Ranking, format_p
from minregret.study.design.families import algorithm_label
from minregret.study.figures.footnote import Footnote, NothingToDraw

LIGHT, DARK = "#E8E8E8", "#30415D"
LABEL_LETTERS = 18


def critical_difference(figure: Figure, sample: Sample) -> Footnote:
    ranking, level = sample.ranking, sample.level
    p_values = _p_values(ranking)
    count = len(ranking.algorithms)
    lines = max(_label(name).count("\n") + 1 for name in ranking.algorithms)
    figure.set_figheight(2.7 + 0.15 * max(0, lines * math.ceil(count / 2) - 4))
    axes = figure.subplots()
    scikit_posthocs.critical_difference_diagram(
        {_label(name): value for name, value in ranking.mean_ranks.items()},
        p_values.rename(index=_wrapped, columns=_wrapped),
        alpha=level,
        ax=axes,
        label_fmt_left="{label} ({rank:.2f}) ",
        label_fmt_right=" ({rank:.2f}) {label}",
        color_palette={
            _label(name): style["color"] for name, style in line_styles(ranking.algorithms).items()
        },
        crossbar_props={"linewidth": 3, "marker": "s", "markersize": 4},  # shows equal ranks too
        text_h_margin=0.15,
    )
    for label in axes.texts:  # some of the colours are too light for small print
        label.set_color("black")
    margin = 0.4 * (count - 1)
    axes.set_xlim(1 - margin, count + margin)
    axes.set_xticks(range(1, count + 1))
    axes.spines["top"].set(visible=True, bounds=(1, count))
    difference = ranking.critical_difference(level)
    text = f"{_basis(ranking)} Critical difference at {level:g}: {difference:.2f}."
    text += " Rank 1 is best; a bar joins what the test cannot separate."
    return Footnote(text, ranking.marks)


def _label(algorithm: str) -> str:
    return _wrapped(algorithm_label(algorithm))


def _wrapped(label: str) -> str:
    return textwrap.fill(label, LABEL_LETTERS, break_on_hyphens=False)


def heat_map(figure: Figure, sample: Sample) -> Footnote:
    ranking, level = sample.ranking, sample.level
    p_values = _p_values(ranking).iloc[1:, :-1]
    figure.set_figheight(3.2)
    axes = figure.subplots()
    sns.heatmap(
        (p_values < level).astype(int),
        mask=np.triu(np.ones(p_values.shape, dtype=bool), 1),
        annot=p_values.map(format_p),
        fmt="",
        cmap=ListedColormap([LIGHT, DARK]),
        vmin=0,
        vmax=1,
        cbar=False,
        linewidths=2,
        xticklabels=True,
        yticklabels=True,
        ax=axes,
    )
    axes.tick_params(length=0, labelrotation=0)
    keys = [Patch(color=DARK, label=f"p < {level:g}"), Patch(color=LIGHT, label="not significant")]
    axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1))
    return Footnote(_basis(ranking), ranking.marks)


def _p_values(ranking: Ranking) -> pd.DataFrame:
    if ranking.reason:
        raise NothingToDraw(f"{ranking.reason} to rank")
    p_values = pd.DataFrame.from_dict(ranking.nemenyi).reindex(ranking.algorithms).fillna(1.0)
    return p_values.rename(index=algorithm_label, columns=algorithm_label)


def _basis(ranking: Ranking) -> str:
    return f"Instances: {ranking.instances}. Friedman's test: {ranking.friedman}."
