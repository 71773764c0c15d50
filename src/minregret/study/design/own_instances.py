"""An instance from one of the user's own files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.errors import InputError
from minregret.formats.instance import Instance
from minregret.formats.reading import read


def build(task: Mapping[str, Any]) -> Instance:
    """A study uses each kind's default objective, as the thesis does."""
    path = Path(task["path"])
    problem = read(path, **task["options"])
    if problem.kind != task["kind"]:
        cause = f"this is a {problem.kind}, and its entry in own_families has kind: {task['kind']}"
        raise InputError(cause, path)
    if objective := registry.KINDS[problem.kind].objective:
        problem = problem.with_objective(objective)
    return Instance(problem, {"file": path.name})
