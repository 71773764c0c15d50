"""What the report says about the run as a whole."""

from collections import Counter
from collections.abc import Iterable

from minregret.result import Status
from minregret.study.analysis.dataset import Dataset, Run
from minregret.study.analysis.marks import data_label
from minregret.study.analysis.outcomes import cases_of, data_marks, is_uncertified
from minregret.study.design import thesis_grid
from minregret.study.design.families import algorithm_label, selected_families
from minregret.study.tables.grounds import induced_note


def cautions(dataset: Dataset) -> list[str]:
    """What Z means on trees, and what sets this run apart from a full repetition of the thesis."""
    runs, lines = dataset.runs, induced_note(dataset, selected_families(dataset.config))
    if missing := sum(not run.is_finished for run in runs):
        lines.append(f"Incomplete: {missing:,} of {len(runs):,} runs have not finished.")
    for family in selected_families(dataset.config):
        cases = cases_of(dataset, family)
        if marked := sum(bool(data_marks([case])) for case in cases):
            label = data_label(data_marks(cases))
            lines.append(f"{family.label}: {label} on {marked} of {len(cases)} instances.")
    if any(run.time_limit < thesis_grid.TIME_LIMIT for run in runs):
        limits = _time_limits(dataset)
        lines.append(f"The time limit is {limits}. The thesis's was {thesis_grid.TIME_LIMIT} s.")
    if len(processors := _processors(dataset)) > 1:
        lines.append(f"The runs were timed on {len(processors)} kinds of processor.")
        if mixed := _mixed_instances(dataset):
            lines.append(f"Instances whose runs are from several kinds of processor: {mixed:,}.")
        else:
            lines.append("Each instance had one kind, so times compare best within an instance.")
    if carried := sum(run.carried_over for run in runs):
        lines.append(
            f"A replay carried {carried:,} runs over from earlier code, since today's code gave "
            "the same results on a sample. The section Provenance lists them."
        )
    if (threads := dataset.config.get("threads", 1)) > 1:
        lines.append(f"Our compiled search had {threads} threads, and SCIP one.")
    if dataset.config.get("start"):
        lines.append("`exact` began from given solutions, where the folder `start` had one.")
    statuses, memory = Counter(run.status for run in runs), dataset.config["memory_limit_mb"]
    counts = {
        "Runs that reached the time limit": statuses[Status.TIME_LIMIT],
        f"Runs that reached the memory limit of {memory:,} MB": statuses[Status.MEMORY_LIMIT],
        "Runs that stopped at the configured gap": statuses[Status.GAP_LIMIT],
        "Regrets that are not certified": sum(map(is_uncertified, runs)),
    }
    return lines + [f"{what}: {count:,}." for what, count in counts.items() if count]


def _time_limits(dataset: Dataset) -> str:
    def span(seconds: set[float]) -> str:
        return " to ".join(f"{each:g}" for each in sorted({min(seconds), max(seconds)})) + " s"

    limits = {
        family.label: span(seconds)
        for family in selected_families(dataset.config)
        if (seconds := {run.time_limit for run in dataset.runs if run.family == family.name})
    }
    if len(set(limits.values())) == 1:
        return next(iter(limits.values()))
    return ", ".join(f"{text} on {label}" for label, text in limits.items())


def _mixed_instances(dataset: Dataset) -> int:
    kinds = {(run.family, run.instance, run.cpu) for run in dataset.runs if run.cpu}
    return sum(count > 1 for count in Counter(kind[:2] for kind in kinds).values())


def _processors(dataset: Dataset) -> Counter[str]:
    return Counter(run.cpu for run in dataset.runs if run.cpu)


def facts(dataset: Dataset) -> dict[str, str]:
    runs, provenance = dataset.runs, dataset.provenance
    statuses = Counter(run.status for run in runs)
    processors = _processors(dataset)
    solving = sum(run.cpu_seconds or 0 for run in runs)
    certifying = sum(run.certify_cpu_seconds or 0 for run in runs)
    peak = max((run.peak_memory_mb or 0 for run in runs), default=0)
    lines = {
        "Commit": provenance.commit,
        "Collected": provenance.created,
        "Runs": ", ".join(f"{count:,} {status}" for status, count in statuses.most_common()),
        "CPU": "; ".join(f"{name} ({count:,} runs)" for name, count in processors.most_common()),
        "Total CPU time": f"{_duration(solving + certifying)}: {_duration(solving)} solving and "
        f"{_duration(certifying)} certifying",
        "Peak memory of a run": f"{peak:,.0f} MB" if peak else "",
        "Versions": ", ".join(f"{name} {number}" for name, number in provenance.versions.items()),
    }
    if varied := dataset.varied:
        spent = sum((run.cpu_seconds or 0) + (run.certify_cpu_seconds or 0) for run in varied)
        lines["Variations"] = f"{len(varied):,} further runs, in {_duration(spent)} of CPU time"
    for family in selected_families(dataset.config):
        if carried := _carried(run for run in (*runs, *varied) if run.family == family.name):
            lines[f"Carried over by a replay, {family.label}"] = carried
    return {name: text or "not recorded" for name, text in lines.items()}


def _carried(runs: Iterable[Run]) -> str:
    counts = Counter((r.algorithm, r.time_ratio, r.old_times) for r in runs if r.carried_over)
    parts = []
    for (algorithm, ratio, old_times), count in counts.items():
        speed = f"today's code takes {ratio:.2f} times as long" if ratio else "times not compared"
        caveat = ", so the times are of earlier code" * old_times
        parts.append(f"{algorithm_label(algorithm)}, {count:,} runs ({speed}{caveat})")
    return "; ".join(parts)


def _duration(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:,.1f} h"
    return f"{seconds / 60:.1f} min" if seconds >= 120 else f"{seconds:.1f} s"
