"""An answer as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from minregret.registry import INTERVAL_REGRET

if TYPE_CHECKING:
    from minregret.core.problem import Problem
    from minregret.result import Evaluation, Result


def json_text(document: dict[str, Any]) -> str:
    """One line of ASCII, which every pipe and code page leaves as it is."""
    return json.dumps(document, allow_nan=False, default=lambda array: array.tolist()) + "\n"


def remarks(problem: "Problem | None", warnings: Sequence[str]) -> dict[str, Any]:
    """The keys that every answer to a problem has."""
    return {"left_out": list(problem.left_out if problem else ()), "warnings": list(warnings)}


def answer_document(
    problem: "Problem | None", result: "Result", warnings: Sequence[str]
) -> dict[str, Any]:
    """The keys that `solve` and `evaluate` share. `problem` is None if it was never read."""
    evaluation = result.evaluation
    return {
        "status": result.status,
        "regret": result.regret,
        "regret_exact": result.regret_exact,
        "regret_at_least": evaluation and evaluation.regret_at_least,
        "lower_bound": result.lower_bound,
        "criterion": result.criterion,
        "score": result.score,
        "score_exact": bool(evaluation and evaluation.score_exact),
        "score_bound": result.score_bound,
        "gap": result.gap,
        "objective": result.objective,
        "solution": result.solution,
        "values": dict(result.values),
        "cases": asdict(evaluation.cases) if evaluation and evaluation.cases else None,
        "scenario": _scenario(problem, evaluation) if problem and evaluation else None,
        **remarks(problem, warnings),
        "seconds": round(result.seconds, 6),
    }


def result_document(
    problem: "Problem | None", result: "Result", warnings: Sequence[str]
) -> dict[str, Any]:
    return answer_document(problem, result, warnings) | {
        "algorithm": result.algorithm,
        "model_value": result.model_value,
        "build_seconds": round(result.build_seconds, 6),
        "cpu_seconds": round(result.cpu_seconds, 6),
        "peak_memory_mb": round(result.peak_memory_mb, 1),
        "counters": dict(result.counters),
        "phases": {name: asdict(timing) for name, timing in result.phases.items()},
        "note": result.note,
        "proof": result.proof,
        **({"plans": list(map(plan_document, result.plans))} if result.plans else {}),
        **({} if result.narrowing_complete is None else _narrowing(result)),
    }


def _narrowing(result: "Result") -> dict[str, Any]:
    entries = list(map(asdict, result.narrowing))
    return {"narrowing": entries, "narrowing_complete": result.narrowing_complete}


def frontier_document(
    problem: "Problem", result: "Result", warnings: Sequence[str]
) -> dict[str, Any]:
    document = {name: getattr(result, name) for name in ("status", "criterion", "objective")}
    return document | {"plans": list(map(plan_document, result.plans))} | remarks(problem, warnings)


def plan_document(plan: "Result") -> dict[str, Any]:
    """An entry of `plans`."""
    names = "solution", "score", "regret", "regret_exact", "nominal", "status"
    return {name: getattr(plan, name) for name in names} | {"values": dict(plan.values)}


def _scenario(problem: "Problem", evaluation: "Evaluation") -> dict[str, Any]:
    from minregret.core.arrays import plain_numbers

    is_raised = (evaluation.scenario >= problem.upper) & (problem.lower < problem.upper)
    is_plain = problem.question == INTERVAL_REGRET
    return {
        **evaluation.details,
        **({} if is_plain else {"amounts": plain_numbers(evaluation.scenario)}),
        "at_upper": problem.labels(is_raised[: problem.size]),
        "value": evaluation.value,
        "rival": evaluation.rival,
        "rival_value": evaluation.rival_value,
    }
