"""The notes under a table that say what its numbers rest on."""

from collections.abc import Iterable, Sequence

from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.outcomes import is_new_best, planned
from minregret.study.analysis.sample import Sample
from minregret.study.design.families import Family, algorithm_label
from minregret.study.design.runs import setting_in
from minregret.study.design.thesis_grid import TIME_LIMIT

MOST_NAMED = 20
COMPILED = "The master problems were solved by our compiled search, and not by SCIP."
OBJECTIVES = {
    "induced": "Z is the induced objective, a lower bound on the true maximum regret.",
    "worst-case": "Z is the worst-case objective: the true maximum regret.",
}


def induced_note(dataset: Dataset, families: Iterable[Family]) -> list[str]:
    """The note on which families have the induced objective, for an output about several."""
    labels = [it.label for it in families if Sample.of(dataset, it).objective == "induced"]
    return [f"On {' and '.join(labels)} graphs, {OBJECTIVES['induced']}"] if labels else []


def time_limit_note(sample: Sample, shown: Sequence[str] = ()) -> str:
    limits = sorted({run.time_limit for run in sample.runs(shown) or sample.runs()})
    ours = ", ".join(f"{limit:g}" for limit in limits)
    return f"Time limit: {ours} s." + f" The thesis's limit was {TIME_LIMIT} s." * (
        not sample.is_for_paper
    )


def best_known_note(sample: Sample) -> str:
    """The note on where the best known Z comes from, when every run, baseline and paper counts."""
    runs = sample.runs()
    grounds = [f"the runs of {_listed(r.algorithm for r in runs if r.is_finished) or 'none'}"]
    if any(run.baseline_regret is not None for run in runs):
        grounds.append("every run of the baselines, however long it took")
    if any(run.published_regret is not None for run in runs):
        grounds.append("the values that Wu, Iori, Martello and Yagiura (2022) published")
    meaning = "Z is a solution's regret. " * (sample.is_for_paper and not sample.meaning)
    return f"{meaning}The best known Z is the best among {', and '.join(grounds)}."


def lacking_runs(sample: Sample) -> list[str]:
    """A warning if the config lacks runs on which the thesis's best known Z rests."""
    needed = (*sample.family.exact, *sample.family.heuristics)
    absent = [name for name in needed if any(name not in case.runs for case in sample.cases)]
    if not absent:
        return []
    return [
        f"The thesis's best known Z needs runs that this config lacks ({_listed(absent)}), "
        "so the deviations may be too small."
    ]


def alerts(sample: Sample, shown: Sequence[str] = ()) -> list[str]:
    """What a reader must know about a family's runs before reading those of `shown`, or any."""
    family, config, lines = sample.family, sample.config, [*sample.remarks]
    is_run = not shown or planned(sample.cases, shown)
    if infeasible := sample.infeasible:
        total = infeasible + len(sample.cases)
        lines.append(f"Infeasible instances, left out: {infeasible} of {total}.")
    elif not sample.cases:
        if family.is_own or family.name in config["families"]:
            return [f"The config runs no algorithm on the {family.label} family."]
        return [f"The config does not select the {family.label} family."]
    elif is_run and not any(run.is_finished for case in sample.cases for run in case.runs.values()):
        lines.append(f"No run on {family.label} instances has finished.")
    has_master = family.is_like_thesis and not family.is_tree
    if has_master and setting_in(config, "master", family) == "compiled":
        lines.append(COMPILED)
    if sample.objective:
        lines.append(OBJECTIVES[sample.objective])
    runs = sample.runs(shown)
    lines += sample.meaning
    lines += [*sample.other_aims(shown), *_origins(runs), *sample.other_processors(shown)]
    return [*lines, *_beside_published(runs)]


def _origins(every: Sequence[Run]) -> list[str]:
    runs, lines = [run for run in every if run.is_finished], []
    if seeded := _listed(run.algorithm for run in runs if run.seed > 1):
        lines.append(f"The seeds of {seeded} are averaged for each instance first.")
    if earlier := _listed(run.algorithm for run in runs if run.old_times):
        lines.append(f"The times of {earlier} are of earlier code: today's may differ.")
    if borrowed := [run for run in runs if run.source]:
        names = _listed(run.algorithm for run in borrowed)
        lines.append(
            f"Runs of {names} are taken from {borrowed[0].source}. Each counts only with what it "
            "had found within its time limit."
        )
    return lines


def _beside_published(runs: Sequence[Run]) -> list[str]:
    better, lines = sorted(filter(is_new_best, runs), key=lambda run: -(run.regret or 0)), []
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


def _listed(algorithms: Iterable[str]) -> str:
    return ", ".join(map(algorithm_label, dict.fromkeys(algorithms)))
