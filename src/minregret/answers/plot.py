"""The plots of `compare`, with each algorithm's score beside its time, and of `frontier`."""

import io
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from minregret.answers import criteria, layout
from minregret.answers.styles import colour
from minregret.errors import InputError
from minregret.result import Result, Status

if TYPE_CHECKING:
    from minregret.core.problem import Problem

SUFFIXES = (".png", ".pdf", ".svg")


def check(path: Path) -> None:
    """Refuse before the solves what could not be drawn after them."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"a plot's name must end in one of {', '.join(SUFFIXES)}", path)
    layout.library("seaborn", "--plot")


def draw(problem: "Problem", results: Sequence[Result], title: str, path: Path) -> bytes:
    """The content of the file `path`, in the format that its name asks for."""
    import seaborn as sns

    # A figure made without pyplot needs no display.
    figures = import_module("matplotlib.figure")
    with sns.axes_style("ticks"):
        figure = figures.Figure(figsize=(8, 1.6 + 0.35 * len(results)), layout="constrained")
        regrets, times = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
        _bars(
            regrets, results, [r.score or 0 for r in results], [_score(problem, r) for r in results]
        )
        _bars(times, results, [r.seconds for r in results], [f"{r.seconds:.2f}" for r in results])
        regrets.set_xlabel(_axis_title(problem))
        times.set_xlabel("Seconds")
        bounds = [result.score_bound for result in results if result.score_bound is not None]
        if bound := (min if criteria.is_maximised(problem) else max)(bounds, default=0):
            name = criteria.bound_label(problem).lower()
            label = f"Best {name}: {criteria.score_text(problem, bound)}"
            regrets.axvline(bound, color="0.45", linestyle="--", linewidth=1, label=label)
            figure.legend(loc="outside lower left", frameon=False)
        figure.suptitle(layout.name(title), parse_math=False)
        sns.despine(figure)
        return _content(figure, path)


def draw_frontier(problem: "Problem", plans: Sequence[Result], path: Path) -> bytes:
    import seaborn as sns

    with sns.axes_style("ticks"):
        figure = import_module("matplotlib.figure").Figure(figsize=(6, 4), layout="constrained")
        trace_frontier(figure.subplots(), problem, plans)
        sns.despine(figure)
        return _content(figure, path)


def trace_frontier(axes: Any, problem: "Problem", plans: Sequence[Result]) -> None:
    points = [(plan.score, plan.nominal) for plan in plans]
    axes.step(*zip(*points, strict=True), where="post", marker="o", color=colour("exact"))
    for place, point in enumerate(points, 1):
        axes.annotate(str(place), point, (5, 5), textcoords="offset points")
    nominal = f"{criteria.nominal_noun(problem)} {criteria.amount_noun(problem)}"
    axes.set(xlabel=_axis_title(problem), ylabel=nominal.capitalize())
    axes.margins(0.1)


def _axis_title(problem: "Problem") -> str:
    if problem.criterion != "regret":
        return criteria.score_noun(problem).capitalize()
    return f"Regret ({problem.objective})" if problem.objective else "Maximum regret"


def _content(figure: Any, path: Path) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=path.suffix[1:].lower(), dpi=150)
    return stream.getvalue()


def _bars(axes: Any, results: Sequence[Result], values: list[float], labels: list[str]) -> None:
    import seaborn as sns

    names = [result.algorithm for result in results]
    palette = {name: colour(name) for name in names}
    sns.barplot(x=values, y=names, hue=names, palette=palette, saturation=1, orient="y", ax=axes)
    for place, (value, label) in enumerate(zip(values, labels, strict=True)):
        axes.annotate(label, (value, place), (4, 0), textcoords="offset points", va="center")
    axes.set_xlim(1.1 * min(0, *values), 1.4 * max(0, *values) or 0.4 * -min(values) or 1)


def _score(problem: "Problem", result: Result) -> str:
    if result.score is None:
        return f"none ({result.status})"
    text = criteria.guarantee(problem, result.evaluation).replace("<=", "≤").replace(">=", "≥")
    return text if result.status is Status.FEASIBLE else f"{text} ({result.status})"
