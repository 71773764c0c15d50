"""An instance from one of the user's own files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.inputs.files.reading import read


def build(task: Mapping[str, Any]) -> Instance:
    """Only the task of an archive from before the key `objective` names none for a tree."""
    path = Path(task["path"])
    problem = read(path, **task["options"])
    if problem.kind != task["kind"]:
        cause = f"this is a {problem.kind}, and its entry in own_families has kind: {task['kind']}"
        raise InputError(cause, path)
    if objective := task["options"].get("objective", registry.KINDS[problem.kind].objective):
        problem = problem.with_objective(objective)
    return Instance(problem, {"file": path.name})
