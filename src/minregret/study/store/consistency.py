"""Whether what a run says agrees with the recomputed regrets of its instance's solutions."""

from collections.abc import Mapping
from typing import Any

from minregret.core.problem import Problem
from minregret.result import Status
from minregret.study.store.losses import PROFIT, REGRET
from minregret.study.store.records import Record

Proof = Mapping[str, Any]  # an entry of a certificate

TOLERANCE = 1e-6  # for fractional costs, as a share of the largest


def slack_of(problem: Problem) -> float:
    """By how much two values of one regret may differ."""
    if problem.criterion == "relative-regret":
        return TOLERANCE
    size = problem.largest_cost if problem.size == len(problem.lower) else problem.magnitude
    return 0 if problem.integral else TOLERANCE * size


def contradiction(record: Record, proofs: Mapping[str, Proof], slack: float) -> str | None:
    if record.solution is not None and record.plan_digest not in proofs:
        return "its solution is not among the certified ones"
    least = min((proof["regret"] for proof in proofs.values()), default=None)
    if least is None:
        return None
    noun = {None: REGRET, PROFIT: f"negated {PROFIT}"}.get(record.measure, record.measure)
    if record.status == Status.INFEASIBLE:
        return "it calls the instance infeasible, but another run found a solution"
    if record.floor > least + slack:
        return f"its lower bound is {record.lower_bound}, but a solution has a {noun} of {least}"
    if record.regret is None or record.regret_at_least is None:
        return None
    proof = proofs[record.plan_digest]
    low, high = proof["regret_at_least"], proof["regret"]
    if record.regret < low - slack or record.regret_at_least > high + slack:
        return (
            f"it puts its solution's {noun} in [{record.regret_at_least}, {record.regret}], "
            f"but that lies in [{low}, {high}]"
        )
    if record.status == Status.OPTIMAL and record.floor < record.regret - slack:
        return f"it calls a {noun} of {record.regret} optimal, with a bound of {record.lower_bound}"
    return None
