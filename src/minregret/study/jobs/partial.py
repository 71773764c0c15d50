"""Tables, figures and the report from the runs that have finished."""

from pathlib import Path

from minregret.core.files import write_atomically
from minregret.errors import InputError
from minregret.study.analysis.collection import dataset_of
from minregret.study.analysis.dataset import MISSING, write_dataset
from minregret.study.analysis.statistics_file import write_statistics
from minregret.study.jobs.progress import stale_lines
from minregret.study.report.own_comparison import write_comparisons
from minregret.study.report.presentation import present
from minregret.study.store.plan import Plan
from minregret.study.store.records import Task
from minregret.study.store.survey import Survey


def run(task: Task) -> None:
    plan = Plan(task["config"])
    survey, layout = Survey(plan), plan.layout
    for error in survey.shelf.damaged.values():
        print(f"WARNING: left out {error}", flush=True)
    if why := "; ".join(stale_lines(survey.shelf)):
        if not survey.records and Path(layout.report).exists():
            raise InputError(
                f"no run is current, so this report stays as it is: {why}", layout.report
            )
        print(f"WARNING: {why}. Those runs count as missing.", flush=True)
    dataset = dataset_of(survey)
    try:
        write_dataset(Path(layout.dataset), dataset)
        write_statistics(dataset, Path(layout.path("statistics")))
        present(dataset, Path(layout.path()))
        write_comparisons(dataset, Path(layout.path()))
    finally:
        write_atomically(Path(layout.partial_mark), "")  # so a full run makes them all again
    finished = sum(run.status != MISSING for run in dataset.runs)
    print(f"{layout.report} rests on {finished:,} of {len(dataset.runs):,} runs.")
