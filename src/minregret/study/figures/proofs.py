"""How fast the exact algorithms prove optimality."""

from collections.abc import Iterable, Sequence
from statistics import fmean

import numpy as np
from matplotlib.figure import Figure

from minregret.answers.styles import colour, dash, marker
from minregret.study.analysis.dataset import Run
from minregret.study.analysis.marks import Mark, signs
from minregret.study.analysis.outcomes import (
    Case,
    data_marks,
    doubts,
    grouped,
    measurable_seconds,
    planned,
    stop_marks,
)
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import algorithm_label
from minregret.study.figures.axes import logarithmic_x
from minregret.study.figures.footnote import Footnote, NothingToDraw


def thesis_profile(figure: Figure, sample: Sample) -> Footnote:
    return _profile(figure, sample, sample.family.exact)


def added_profile(figure: Figure, sample: Sample) -> Footnote:
    return _profile(figure, sample, sample.family.exact + sample.family.added)


def _proof_times(runs: Iterable[Run]) -> list[float]:
    return [measurable_seconds(run) for run in runs if run.is_proven]


def time_ratios(cases: Sequence[Case], name: str, rivals: Sequence[str]) -> list[float]:
    """In order, the time of each of an algorithm's proofs over the fastest rival's."""
    return sorted(
        measurable_seconds(case.runs[name]) / min(_proof_times(case.runs[n] for n in rivals))
        for case in cases
        if case.runs[name].is_proven
    )


def _profile(figure: Figure, sample: Sample, algorithms: Sequence[str]) -> Footnote:
    """Dolan and Moré's profile. An instance that nothing proves stays in the denominator."""
    names, cases, footnote = _finished(sample, algorithms)
    ratios = {name: time_ratios(cases, name, names) for name in names}
    end = 1.5 * max([2.0, *(values[-1] for values in ratios.values() if values)])
    axes = figure.subplots()
    for name, values in ratios.items():
        steps = np.unique([1.0, *values, end])
        axes.step(
            steps,
            100 * np.searchsorted(values, steps, side="right") / len(cases),
            where="post",
            color=colour(name),
            linestyle=dash(name),
            linewidth=1.8,
            label=f"{algorithm_label(name)} ({len(values)})",
        )
    logarithmic_x(axes, 1, end)
    axes.set(xlabel="time, as a multiple of the fastest proof", ylabel="instances proven (%)")
    axes.set_ylim(-3, 103)
    axes.grid(axis="y")
    axes.legend(title="(proofs)", loc="upper left", bbox_to_anchor=(1, 1), handlelength=3)
    return footnote


def rows(figure: Figure, sample: Sample) -> Footnote:
    """One line for each row of Table 6.8 or 6.9, with its values of b pooled."""
    names, cases, footnote = _finished(sample, sample.family.exact + sample.family.added)
    groups = _groups(cases)
    figure.set_figheight(2.2 + 0.24 * len(groups))
    shares, times = figure.subplots(1, 2, sharey=True, width_ratios=(2, 3))
    height = 0.7 / len(names)
    means: list[float] = []
    for index, name in enumerate(names):
        places = np.arange(len(groups)) + (index - (len(names) - 1) / 2) * height
        proofs = [_proof_times(case.runs[name] for case in group) for group in groups.values()]
        counts = [(len(p), len(group)) for p, group in zip(proofs, groups.values(), strict=True)]
        bars = shares.barh(places, [100 * a / b for a, b in counts], height, color=colour(name))
        shares.bar_label(bars, [f"{a}/{b}" for a, b in counts], padding=2, fontsize=6.5)
        timed = {place: fmean(p) for place, p in zip(places, proofs, strict=True) if p}
        means += timed.values()
        style = {"color": colour(name), "marker": marker(name), "label": algorithm_label(name)}
        times.plot(list(timed.values()), list(timed), linestyle="", **style)
    labels = [f"{name} {signs(data_marks(group))}".strip() for name, group in groups.items()]
    shares.set_yticks(range(len(groups)), labels)
    shares.set(xlabel="proven (%)", xlim=(0, 125), xticks=(0, 50, 100))
    shares.set_ylim(len(groups) - 0.5, -0.5)
    logarithmic_x(times, min(means, default=0.1) / 2, max(means, default=1) * 2)
    times.set_xlabel("mean time of the proofs (s)")
    times.grid(axis="y")
    times.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0)
    return footnote


def _groups(cases: Sequence[Case]) -> dict[str, list[Case]]:
    def label(case: Case) -> str:
        return (
            ", ".join(f"{name} = {it:g}" for name, it in _shape(case.facts).items() if it) or "all"
        )

    return grouped(sorted(cases, key=lambda c: [it or 0 for it in _shape(c.facts).values()]), label)


def _shape(run: Run) -> dict[str, float | None]:
    if run.density is None and run.layers is None:  # a user's own graphs form one group
        return {}
    return {"|N|": run.nodes, "D": run.density, "L": run.layers}


def _finished(
    sample: Sample, algorithms: Sequence[str]
) -> tuple[Sequence[str], Sequence[Case], Footnote]:
    names = planned(sample.cases, algorithms)
    if not names:
        raise NothingToDraw("the config runs none of these algorithms here")
    if not (cases := sample.finished(names).cases):
        raise NothingToDraw("on no instance have all these runs finished")
    runs = [case.runs[name] for case in cases for name in names]
    marks = stop_marks(runs) | doubts(run for run in runs if run.is_proven)
    if len(cases) < len(sample.cases):
        marks.add(Mark.INCOMPLETE)
    limits = ", ".join(f"{limit:g}" for limit in sorted({run.time_limit for run in runs}))
    text = f"Instances: {len(cases)}. Time limit: {limits} s."
    return names, cases, Footnote(" ".join([text, *sample.other_processors(names)]), marks)
