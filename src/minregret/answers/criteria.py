"""How an answer speaks of each criterion and each uncertainty."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from minregret.answers import layout
from minregret.registry import INTERVAL_REGRET
from minregret.result import Evaluation

if TYPE_CHECKING:
    from minregret.core.problem import Problem

MOST_NAMED = 8


def amount_noun(problem: Problem) -> str:
    return "cost" if problem.sense == "min" else "profit"


def score_noun(problem: Problem) -> str:
    worst = f"worst {amount_noun(problem)}"
    return {"regret": "regret", "relative-regret": "relative regret", "minmax": worst}[
        problem.criterion
    ]


def is_maximised(problem: Problem) -> bool:
    return (problem.criterion, problem.sense) == ("minmax", "max")


def better(problem: Problem) -> str:
    return "greater" if is_maximised(problem) else "smaller"


def bound_label(problem: Problem) -> str:
    return "Upper bound" if is_maximised(problem) else "Lower bound"


def score_text(problem: Problem, score: float | None) -> str:
    is_ratio = problem.criterion == "relative-regret" and score is not None
    return f"{100 * (score or 0):.6g}%" if is_ratio else layout.number(score)


def guarantee(problem: Problem, evaluation: Evaluation | None) -> str:
    """The score, with a sign in front where it is only a bound."""
    if evaluation is None:
        return layout.NOTHING
    sign = "" if evaluation.score_exact else ">= " if is_maximised(problem) else "<= "
    return sign + score_text(problem, evaluation.score)


def score_cell(problem: Problem, evaluation: Evaluation | None) -> str | float:
    """The score as a table cell: a number, or text if it is only a bound or a percentage."""
    if evaluation and evaluation.score_exact and problem.criterion != "relative-regret":
        return evaluation.score
    return guarantee(problem, evaluation)


def nominal_noun(problem: Problem) -> str:
    """What the nominal costs are called."""
    uncertainty = problem.uncertainty
    is_middle = uncertainty.name == "intervals" and getattr(uncertainty, "likely", None) is None
    return "midpoint" if is_middle else "average" if uncertainty.name == "scenarios" else "nominal"


def uncertainty_text(problem: Problem) -> str:
    """A phrase on the scenarios, drivers or budget. Plain intervals give an empty string."""
    uncertainty: Any = problem.uncertainty
    parts = []
    if uncertainty.name == "scenarios":
        parts.append(
            f"{layout.counted(len(uncertainty.names), 'scenario')}: {_some(uncertainty.names)}"
        )
    if drivers := [driver.name for driver in getattr(uncertainty, "drivers", ())]:
        parts.append(f"{layout.counted(len(drivers), 'driver')}: {_some(drivers)}")
    if (budget := getattr(uncertainty, "budget", float("inf"))) < float("inf"):
        moving = "drivers" if drivers else f"{amount_noun(problem)}s"
        parts.append(f"the moves of the {moving} add up to at most {layout.number(budget)}")
    return "; ".join(parts)


def scenario_text(problem: Problem, evaluation: Evaluation) -> str:
    """A sentence on the scenario that hurts most."""
    details, wording = evaluation.details, problem.wording(layout.name)
    if "name" in details:
        return f"The scenario that hurts most is {layout.name(details['name'])}."
    if "drivers" in details:
        values = [f"{layout.name(n)} at {layout.number(v)}" for n, v in details["drivers"].items()]
        return f"The scenario that hurts most has {_some(values, str)}."
    if problem.question[:2] == INTERVAL_REGRET[:2] and problem.size == len(problem.lower):
        return wording.scenario
    return f"The table shows the {amount_noun(problem)}s in the scenario that hurts most."


def _some(names: Any, spell: Any = layout.name) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(map(spell, names[:MOST_NAMED])) + f" and {more:,} more" * (more > 0)
