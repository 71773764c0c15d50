"""Scenario generation, in the compiled search where that can hold the model, and else in SCIP."""

from collections.abc import Callable
from typing import Any

from minregret.kinds.program import enumeration
from minregret.kinds.program.problem import fits_tableau
from minregret.search import Search
from minregret.uncertainty.generation import generate_scenarios


def prove(search: Search) -> None:
    method_for(search.problem)(search)


def method_for(problem: Any) -> Callable[[Search], None]:
    """Choose between the compiled search and SCIP, and load the kernels if they are needed.

    A small model goes to SCIP, so that it need not wait for the kernels. So does a path with
    `plan_rows`: its model admits cycles, which need rows of their own.
    """
    model = problem.model
    is_binary = len(model.cost) == problem.size > enumeration.MOST_VARIABLES
    if (
        not is_binary
        or not fits_tableau(model.matrix)
        or (problem.plan_rows and hasattr(problem, "route"))
    ):
        return generate_scenarios
    from minregret.kinds.generic import compiled
    from minregret.kinds.program.scenario.kernels import load_kernels

    load_kernels()
    return compiled.prove
