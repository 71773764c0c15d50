"""A plan in each named scenario, beside the best plan for that scenario."""

from dataclasses import replace
from typing import Any, NamedTuple

from minregret.answers.answer import Answer
from minregret.answers.midpoint import side_limits
from minregret.errors import SolverError
from minregret.result import Status
from minregret.runtime.solving import run_evaluation
from minregret.uncertainty.named import NamedScenarios

MOST_SHOWN = 24


class Future(NamedTuple):
    name: str
    value: float
    best: float
    is_proven: bool  # whether it is proven that no plan is better than `best`


def futures_of(answer: Answer) -> list[Future]:
    """The plan's value and the best value in each named scenario, under one shared time limit.

    If there are many scenarios, only the first few and the one that hurts most are solved.
    """
    scenarios, evaluation = answer.problem.uncertainty, answer.evaluation
    if not isinstance(scenarios, NamedScenarios) or answer.status is Status.INTERRUPTED:
        return []
    assert evaluation is not None and answer.solution is not None
    worst = scenarios.names.index(evaluation.details["name"])
    places = sorted({*range(min(len(scenarios.names), MOST_SHOWN - 1)), worst})
    limits = side_limits([answer], answer.limits)
    limits = replace(limits, seconds=max(limits.seconds / len(places), 0.25))
    plain: Any = replace(answer.problem, criterion="regret", plan_rows=())
    plain, futures = plain.pinned(plain.chosen_amounts(answer.x, answer.values)), []
    for place in places:
        alone = NamedScenarios((scenarios.names[place],), scenarios.table[[place]])
        try:
            found = run_evaluation(
                replace(plain, uncertainty=alone), plain.vector(answer.solution), limits
            )[0]
        except (KeyboardInterrupt, SolverError):
            break
        best = found.value if found.rival_value is None else found.rival_value
        futures.append(Future(alone.names[0], found.value, best, found.score_exact))
    return futures
