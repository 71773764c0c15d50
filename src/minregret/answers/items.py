"""The table with a row for each variable, chosen or not."""

from typing import Any

import numpy as np

from minregret.core.problem import Problem
from minregret.inputs.files.solutions import PLAN_KEYS, parts_of
from minregret.kinds.dependents import flattened
from minregret.result import Result


def name_columns(problem: Problem, labels: list[Any]) -> dict[str, list[str]]:
    """The columns that name each variable in a saved plan.

    They hold the variable's name, or an arc's ends, or an assignment's row and column.
    """
    parts = list(map(parts_of, labels))
    width = max((len(parts_of(problem.label(at))) for at in range(problem.size)), default=1)
    keys = PLAN_KEYS[0 if width == 1 else 2 if problem.shape else 1][:width]
    return {key: [(*each, "", "")[at] for each in parts] for at, key in enumerate(keys)}


def item_columns(problem: Problem, result: Result) -> tuple[list[Any], dict[str, Any]]:
    """The variables' labels, and columns of numbers. NaN stands where a column does not apply."""
    evaluation, others = result.evaluation, flattened(result.values)
    labels = list(map(problem.label, range(len(problem.lower))))
    values = [others.pop(label, np.nan) for label in labels[problem.size :]]
    sign, chosen = -1 if problem.sense == "max" else 1, problem.vector(result.solution or [])
    columns = {
        "value": np.r_[chosen, values, list(others.values())],
        "lower": problem.lower,
        "nominal": sign * problem.uncertainty.nominal + 0.0,
        "upper": problem.upper,
    }
    if evaluation is not None:
        columns["worst_scenario"] = evaluation.scenario
    if evaluation is not None and evaluation.rival is not None:
        columns["rival"] = problem.vector(evaluation.rival)
    labels += others
    return labels, {
        title: np.r_[column, np.full(len(labels) - len(column), np.nan)]
        for title, column in columns.items()
    }
