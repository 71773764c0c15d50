"""Prove an archived optimum again, and have the checker confirm it."""

from pathlib import Path
from tempfile import TemporaryDirectory

from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.proofs.check.stream import ProofError
from minregret.proofs.verifying import verify
from minregret.proofs.write.solving import run_proving
from minregret.result import Status
from minregret.runtime.solving import Limits
from minregret.study.audit.findings import Finding, Topic, checked, unchecked

PATIENCE = 4  # times the audit's limit: a proof may take longer than the run that is in the sample


def prove(
    subject: str, problem: Problem, solution: Mask, optimum: float, time_limit: float
) -> Finding:
    with TemporaryDirectory() as folder:
        proof, limits = Path(folder) / "proof", Limits(PATIENCE * time_limit)
        try:
            result = run_proving(problem, "exact", {}, limits, None, solution, proof)
        except InputError as error:
            return unchecked(Topic.OPTIMA, error.cause)
        if result.regret is None:
            return unchecked(Topic.OPTIMA, "the proof reached its limit")
        try:
            found = verify(problem, proof)
        except ProofError as error:
            return checked(Topic.OPTIMA, subject, f"its proof fails at {error}")
    if found.regret is None or not found.lower_bound <= optimum <= found.regret:
        shown = f"a proof has it from {found.lower_bound} to {found.regret}"
        return checked(Topic.OPTIMA, subject, f"its optimum is archived as {optimum}, but {shown}")
    if found.status is not Status.OPTIMAL:
        return unchecked(Topic.OPTIMA, "the proof reached its limit, with bounds that agree")
    return checked(Topic.OPTIMA, subject, None)
