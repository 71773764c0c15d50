"""An answer as JSON."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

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
    }


def _scenario(problem: "Problem", evaluation: "Evaluation") -> dict[str, Any]:
    return {
        "at_upper": problem.labels(evaluation.scenario > problem.lower),
        "value": evaluation.value,
        "rival": evaluation.rival,
        "rival_value": evaluation.rival_value,
    }
