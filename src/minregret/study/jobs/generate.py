"""Make one instance, and its facts."""

from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.instance import write_instance
from minregret.study.store.building import build, facts_of
from minregret.study.store.records import Task


def run(task: Task, instance_file: Path, facts_file: Path, download: Path | None = None) -> None:
    """Only the facts name the code, so the same problem always gives the same instance file."""
    task = dict(task)
    theirs = task.pop("baselines", None)
    recipe = {key: value for key, value in task.items() if key not in ("code", "entry")}
    instance = build(task["entry"], recipe, download)
    if theirs and theirs != [instance.checksum]:
        cause = "`baselines` has an instance of this name with other data: the checksums differ"
        raise InputError(cause, instance_file)
    write_instance(instance_file, instance)
    facts_of(instance, task).write(facts_file)
