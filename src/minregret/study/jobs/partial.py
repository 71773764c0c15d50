"""Tables, figures and the report from the runs that have finished."""

from pathlib import Path

from minregret.study.collection import dataset_of, write_runs
from minregret.study.dataset import MISSING
from minregret.study.figures import write_figures
from minregret.study.layout import PUBLISHED_FOLDER
from minregret.study.planning.plan import Plan
from minregret.study.planning.survey import Survey
from minregret.study.records import Task
from minregret.study.report import write_report
from minregret.study.tables import write_tables


def run(task: Task) -> None:
    plan = Plan(task["config"])
    survey, layout = Survey(plan), plan.layout
    for error in survey.damaged.values():
        print(f"WARNING: left out {error}", flush=True)
    dataset = dataset_of(survey)
    # Without dataset.json, the next full run builds all that follows from it again.
    Path(layout.dataset).unlink(missing_ok=True)
    write_runs(Path(layout.runs), dataset)
    write_tables(dataset, Path(layout.path("tables")))
    write_figures(dataset, Path(layout.path("figures")))
    write_report(dataset, Path(layout.path()), PUBLISHED_FOLDER)
    finished = sum(run.status != MISSING for run in dataset.runs)
    print(f"{layout.report} rests on {finished:,} of {len(dataset.runs):,} runs.")
