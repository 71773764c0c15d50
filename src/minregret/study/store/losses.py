"""A study compares runs by a *loss*: the score under any criterion, of which less is better."""

from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:  # planning must not load NumPy
    from minregret.core.problem import Problem

Value = TypeVar("Value", float, float | None)

REGRET, PROFIT = "regret", "worst profit"


def measure_of(problem: "Problem") -> str:
    if problem.criterion == "minmax":
        return PROFIT if problem.sense == "max" else "worst cost"
    return problem.criterion.replace("-", " ")


def turned(value: Value, measure: str) -> Value:
    """A score as a loss, or a loss as a score."""
    return 0 - value if value is not None and measure == PROFIT else value
