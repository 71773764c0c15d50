"""How fast the exact algorithms prove optimality."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

import numpy as np
from matplotlib.figure import Figure

from minregret.answers.styles import colour, dash, marker
from minregret.result import Status
from minregret.study.analysis.dataset import MISSING, Run
from minregret.study.analysis.marks import Mark, signs
from minregret.study.analysis.outcomes import (
    Case,
    data_marks,
    is_uncertified,
    measurable_seconds,
    planned,
    stop_marks,
)
from minregret.study.design.families import algorithm_label
from minregret.study.figures.axes import logarithmic_x
from minregret.study.figures.subject import Footnote, NothingToDraw, Subject


def thesis_profile(figure: Figure, subject: Subject) -> Footnote:
    return _profile(figure, subject, subject.family.exact)


def added_profile(figure: Figure, subject: Subject) -> Footnote:
    return _profile(figure, subject, subject.family.exact + subject.family.added)


def time_ratios(cases: Sequence[Case], names: Sequence[str]) -> dict[str, list[float]]:
    """For each algorithm, in order, the time of each of its proofs over the fastest one's."""
    ratios: dict[str, list[float]] = {name: [] for name in names}
    for case in cases:
        times = {
            n: measurable_seconds(case.runs[n])
            for n in names
            if case.runs[n].status == Status.OPTIMAL
        }
        for name, seconds in times.items():
            ratios[name].append(seconds / min(times.values()))
    return {name: sorted(values) for name, values in ratios.items()}


def _profile(figure: Figure, subject: Subject, algorithms: Sequence[str]) -> Footnote:
    """Dolan and Moré's profile. An instance that nothing proves stays in the denominator."""
    names, cases, footnote = _finished(subject, algorithms)
    ratios = time_ratios(cases, names)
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


def rows(figure: Figure, subject: Subject) -> Footnote:
    """One line for each row of Table 6.8 or 6.9, with its values of b pooled."""
    names, cases, footnote = _finished(subject, subject.family.exact + subject.family.added)
    groups = _groups(cases)
    figure.set_figheight(2.2 + 0.24 * len(groups))
    shares, times = figure.subplots(1, 2, sharey=True, width_ratios=(2, 3))
    height = 0.7 / len(names)
    means: list[float] = []
    for index, name in enumerate(names):
        places = np.arange(len(groups)) + (index - (len(names) - 1) / 2) * height
        proofs = [
            [
                measurable_seconds(c.runs[name])
                for c in group
                if c.runs[name].status == Status.OPTIMAL
            ]
            for group in groups.values()
        ]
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
    groups = defaultdict(list)
    for case in sorted(cases, key=lambda c: [value or 0 for value in _shape(c.facts).values()]):
        parts = [f"{name} = {value:g}" for name, value in _shape(case.facts).items() if value]
        groups[", ".join(parts) or "all"].append(case)
    return groups


def _shape(run: Run) -> dict[str, float | None]:
    if run.density is None and run.layers is None:  # a user's own graphs form one group
        return {}
    return {"|N|": run.nodes, "D": run.density, "L": run.layers}


def _finished(
    subject: Subject, algorithms: Sequence[str]
) -> tuple[tuple[str, ...], list[Case], Footnote]:
    names = planned(subject.cases, algorithms)
    if not names:
        raise NothingToDraw("the config runs none of these algorithms here")
    cases = [c for c in subject.cases if all(c.runs[name].status != MISSING for name in names)]
    if not cases:
        raise NothingToDraw("on no instance have all these runs finished")
    runs = [case.runs[name] for case in cases for name in names]
    marks = stop_marks(runs)
    if len(cases) < len(subject.cases):
        marks.add(Mark.INCOMPLETE)
    if any(is_uncertified(run) for run in runs if run.status == Status.OPTIMAL):
        marks.add(Mark.UNCERTIFIED)
    limits = ", ".join(f"{limit:g}" for limit in sorted({run.time_limit for run in runs}))
    text = f"Instances: {len(cases)}. Time limit: {limits} s."
    return names, cases, Footnote(text, frozenset(marks))
