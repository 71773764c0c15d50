"""The charts of the page and the workbook."""

import io
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
import seaborn as sns

from minregret.answers import criteria, layout, plot
from minregret.answers.handover.futures import Future
from minregret.core.problem import Problem
from minregret.result import Result

CHOSEN, OTHER = "#0072B2", "#9a9a9a"  # they differ in a grey print too
WIDTH, DPI = 5.6, 200  # inches, and dots for each
MOST_NAMED, LONGEST_NAME = 40, 24


@dataclass(frozen=True)
class Chart:
    caption: str
    png: bytes


def intervals(problem: Problem, labels: list[Any], columns: Mapping[str, Any]) -> Chart:
    amount, nominal = criteria.amount_noun(problem), criteria.nominal_noun(problem)
    order = np.argsort(-columns["nominal"][: len(problem.lower)], kind="stable")
    is_named, places = len(order) <= MOST_NAMED, np.arange(len(order))
    figure, axes = _figure(1.1 + 0.24 * len(order) if is_named else 4.2)
    for title, colour, is_chosen in (("Not chosen", OTHER, False), ("Chosen", CHOSEN, True)):
        shown = (columns["value"][order] != 0) == is_chosen
        lower, middle, upper = (columns[key][order][shown] for key in ("lower", "nominal", "upper"))
        width = (5 if is_chosen else 2.5) if is_named else max(0.4, 170 / len(order))
        axes.hlines(places[shown], lower, upper, colors=colour, linewidth=width, label=title)
        dots = {"ms": 7, "mfc": colour, "mec": "white"} if is_named else {"ms": 0.4}
        axes.plot(middle, places[shown], "o", color="black", **dots)
    names = [_short(labels[index]) for index in order] if is_named else []
    axes.set_yticks(places[: len(names)], names, parse_math=False)
    axes.set(xlabel=amount.capitalize(), ylim=(len(order) - 0.4, -0.6))
    axes.set_ylabel("" if is_named else f"{len(order):,} items, by their {nominal} {amount}")
    for line in figure.legend(loc="outside upper right", ncols=2, frameon=False).get_lines():
        line.set_linewidth(4)
    return _chart(f"Each bar is the range of one {amount}, and its dot is the {nominal}.", figure)


def futures(problem: Problem, outcomes: Sequence[Future]) -> Chart:
    figure, axes = _figure(1.1 + 0.42 * len(outcomes))
    places, (names, values, bests, _) = np.arange(len(outcomes)), zip(*outcomes, strict=True)
    axes.barh(places - 0.2, values, 0.4, color=CHOSEN, label="This plan")
    axes.barh(places + 0.2, bests, 0.4, color=OTHER, label="Best plan found for the scenario")
    axes.set_yticks(places, list(map(_short, names)), parse_math=False)
    axes.set(xlabel=criteria.amount_noun(problem).capitalize(), ylim=(len(names) - 0.4, -0.6))
    figure.legend(loc="outside upper right", ncols=2, frameon=False)
    return _chart("The plan in each scenario, beside the plan that hindsight would choose.", figure)


def frontier(problem: Problem, plans: Sequence[Result]) -> Chart:
    figure, axes = _figure(3.4)
    plot.trace_frontier(axes, problem, plans)
    return _chart("Each point is one of the plans below.", figure)


def _short(label: Any) -> str:
    text = layout.name(label)
    return text if len(text) <= LONGEST_NAME else f"{text[:12]}…{text[-11:]}"


def _figure(height: float) -> tuple[Any, Any]:
    """A figure made without pyplot needs no display."""
    with sns.axes_style("ticks"):
        figure = import_module("matplotlib.figure").Figure((WIDTH, height), layout="constrained")
        return figure, figure.subplots()


def _chart(caption: str, figure: Any) -> Chart:
    sns.despine(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently")  # the tables have each name
        figure.savefig(stream := io.BytesIO(), format="png", dpi=DPI)
    return Chart(caption, stream.getvalue())
