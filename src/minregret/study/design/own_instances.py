"""An instance from one of the user's own files."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from minregret import registry
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.instance import Instance
from minregret.inputs.files.reading import read

# The data decide which of these a model is, so an entry may name any of them.
MODELS = {"program", "mixed", "amounts"}


def read_own(task: Mapping[str, Any]) -> Problem:
    path, options, kind = Path(task["path"]), dict(task["options"]), task.get("kind")
    criterion = options.pop("criterion", None)
    if kind == "spanning_tree" and path.suffix != ".json":
        options.setdefault("problem", "spanning-tree")
    problem = read(path, **options)
    if kind not in (None, problem.kind) and not {kind, problem.kind} <= MODELS:
        advice = ". A path needs a `target`" * (kind == "path")
        cause = f"this is a {problem.kind}, and its entry in own_families has kind: {kind}"
        raise InputError(cause + advice, path)
    problem = replace(problem, criterion=criterion) if criterion else problem
    registry.methods_for(problem)  # it refuses what no method answers
    return problem


def build(task: Mapping[str, Any]) -> Instance:
    """The instance of a task, which must be of its family's kind and question.

    A tree's task lacks an objective only in archives from before the key `objective`.
    """
    path, problem = Path(task["path"]), read_own(task)
    found, expected = (problem.kind, problem.question), (task["kind"], registry.question_in(task))
    if found != expected:
        cause = f"this is one of the {_told(*found)}, and its family has {_told(*expected)}"
        raise InputError(f"{cause}: give it a family of its own", path)
    if objective := task["options"].get("objective", registry.KINDS[problem.kind].objective):
        problem = problem.with_objective(objective)
    return Instance(problem, {"file": path.name})


def _told(kind: str, question: registry.Question) -> str:
    rows = " and rows that bind only the plan" * (not question.is_plain and kind != "amounts")
    return f"{registry.KINDS[kind]} with {question.uncertainty}{rows} under {question.criterion}"
