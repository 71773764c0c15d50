"""The picture of `compare`: each algorithm's regret beside its time."""

import io
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from minregret.answers import layout
from minregret.answers.styles import colour
from minregret.errors import InputError
from minregret.result import Result, Status

SUFFIXES = (".png", ".pdf", ".svg")


def check(path: Path) -> None:
    """Refuse before the solves what could not be drawn after them."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"a plot's name must end in one of {', '.join(SUFFIXES)}", path)
    try:
        import_module("seaborn")
    except ImportError:
        raise InputError("--plot needs seaborn: install it with `pip install seaborn`") from None


def draw(results: Sequence[Result], title: str, path: Path) -> bytes:
    """The content of the file `path`, in the format that its name asks for."""
    import seaborn as sns

    # A figure made without pyplot needs no display.
    figures = import_module("matplotlib.figure")
    with sns.axes_style("ticks"):
        figure = figures.Figure(figsize=(8, 1.6 + 0.35 * len(results)), layout="constrained")
        regrets, times = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
        _bars(regrets, results, [r.regret or 0 for r in results], list(map(_regret, results)))
        _bars(times, results, [r.seconds for r in results], [f"{r.seconds:.2f}" for r in results])
        objective = results[0].objective
        regrets.set_xlabel(f"Regret ({objective})" if objective else "Maximum regret")
        times.set_xlabel("Seconds")
        if bound := max(result.lower_bound for result in results):
            label = f"Best lower bound: {layout.number(bound)}"
            regrets.axvline(bound, color="0.45", linestyle="--", linewidth=1, label=label)
            figure.legend(loc="outside lower left", frameon=False)
        figure.suptitle(layout.name(title), parse_math=False)
        sns.despine(figure)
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
    axes.set_xlim(0, 1.4 * max(values) or 1)


def _regret(result: Result) -> str:
    if result.regret is None:
        return f"none ({result.status})"
    text = layout.regret(result).replace("<=", "≤")
    return text if result.status is Status.FEASIBLE else f"{text} ({result.status})"
