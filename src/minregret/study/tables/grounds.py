"""What a table's numbers rest on, in its own words."""

from collections.abc import Iterable, Sequence

from minregret.study.analysis.dataset import MISSING, Run
from minregret.study.analysis.outcomes import Case, feasible, is_new_best
from minregret.study.design.families import Family, algorithm_label

MOST_NAMED = 20


def best_known_note(cases: Sequence[Case]) -> str:
    """For a wide best known Z."""
    runs = _every_run(cases)
    grounds = [f"the runs of {_listed(r.algorithm for r in runs if r.status != MISSING) or 'none'}"]
    if any(run.baseline_regret is not None for run in runs):
        grounds.append("every run of the baselines, however long it took")
    if any(run.published_regret is not None for run in runs):
        grounds.append("the values that Wu, Iori, Martello and Yagiura (2022) published")
    return f"The best known Z is the least certified regret among {', and '.join(grounds)}."


def lacking_runs(family: Family, cases: Sequence[Case]) -> list[str]:
    """For the thesis's best known Z."""
    needed = (*family.exact, *family.heuristics)
    absent = [name for name in needed if any(name not in case.runs for case in feasible(cases))]
    if not absent:
        return []
    return [
        f"The thesis's best known Z needs runs that this config lacks ({_listed(absent)}), "
        "so the deviations may be too small."
    ]


def origins(cases: Sequence[Case], shown: Sequence[str]) -> list[str]:
    runs = [run for run in _every_run(cases, shown) if run.status != MISSING]
    lines = []
    if seeded := [run for run in runs if run.seed > 1]:
        names = _listed(run.algorithm for run in seeded)
        lines.append(f"The seeds of {names} are averaged for each instance first.")
    if earlier := _listed(run.algorithm for run in runs if run.old_times):
        lines.append(f"The times of {earlier} are of earlier code: today's may differ.")
    if borrowed := [run for run in runs if run.source]:
        names = _listed(run.algorithm for run in borrowed)
        lines.append(
            f"Runs of {names} are taken from {borrowed[0].source}. Each counts only with what it "
            "had found within its time limit."
        )
        if len({run.cpu for run in runs}) > 1:
            lines.append("They ran on another processor, so their times do not carry over.")
    return lines


def beside_published(cases: Sequence[Case], shown: Sequence[str]) -> list[str]:
    runs, lines = _every_run(cases, shown), []
    better = sorted(filter(is_new_best, runs), key=lambda run: -(run.regret or 0))
    if new := {run.instance: run for run in better}:
        found = [f"{n} ({r.title}: {r.regret} for {r.published_regret})" for n, r in new.items()]
        lines.append(f"New best solutions: {', '.join(sorted(found)[:MOST_NAMED])}.")
    if clashes := sorted({run.instance for run in runs if _contradicts(run)}):
        lines.append(f"These contradict a published bound: {', '.join(clashes[:MOST_NAMED])}.")
    return lines


def _contradicts(run: Run) -> bool:
    if run.published_lower_bound is None or run.published_regret is None or run.regret is None:
        return False
    return run.regret < run.published_lower_bound or (run.lower_bound or 0) > run.published_regret


def _every_run(cases: Sequence[Case], shown: Sequence[str] = ()) -> list[Run]:
    titles = ((case, title) for case in cases for title in case.runs if title in shown or not shown)
    return [run for case, title in titles for run in case.seeds_of(title)]


def _listed(algorithms: Iterable[str]) -> str:
    return ", ".join(map(algorithm_label, dict.fromkeys(algorithms)))
