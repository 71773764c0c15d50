"""The checker of proofs. It imports nothing else of minregret, and computes in integers only.

docs/proofs.md has the format. Read `stream`, `integers`, `refutation`, `rules` and `graphs`, in
that order. Z(x), the maximum regret of x, is u·x less the least cost of a solution in the scenario
that has x's variables at their upper cost u, and all others at their lower cost l.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, BinaryIO

import numpy as np

from minregret.proofs.check import graphs
from minregret.proofs.check.integers import Costs, Program, chosen, costs_of, program_of
from minregret.proofs.check.refutation import Refutation
from minregret.proofs.check.stream import Integers, ProofError, Step, Steps, require


@dataclass(frozen=True)
class Established:
    """lower_bound ≤ Z(x) for every solution x, and Z(solution) ≤ regret."""

    solution: Integers | None  # None if the problem has none
    regret: Fraction | None
    lower_bound: Fraction


def check(problem: Any, file: BinaryIO) -> Established:
    """Check the proof in `file`, and return what it establishes.

    `problem` comes from a file reader. Only its data are used, and none of its methods.
    """
    costs, program = costs_of(problem), program_of(problem)
    steps = Steps(file, problem.lower.size, program.sides.size if program else 0)
    try:
        established = _follow(steps, problem, costs, program)
        steps.end()
    except ProofError as error:
        raise ProofError(f"{steps.place}: {error}") from None
    return established


def _follow(steps: Steps, problem: Any, costs: Costs, program: Program | None) -> Established:
    step, words = steps.next()
    if step is Step.INFEASIBLE and program and not words:
        nothing = np.zeros_like(costs.lower)  # under these costs, every solution would cost 0
        Refutation(program, nothing, nothing, 0, of_regret=False).follow(steps)
        steps.next()
        return Established(None, None, Fraction(0))
    require(step is Step.REGRET and words, "a proof starts with a solution and its regret")
    regret, x, bound = words[0], chosen(words[1:], problem.lower.size), 0
    scenario = np.where(x, costs.upper, costs.lower)
    if program:
        require(program.admits(x), "the solution is not feasible")
        if problem.kind == "path":
            graphs.require_simple_path(problem, x)
        # Z(x) is an integer. It would be above `regret` only if a solution cost this or less.
        most = int(scenario @ x) - regret - 1
        Refutation(program, scenario, scenario, most, of_regret=False).follow(steps)
    else:
        found = graphs.KINDS[problem.kind](problem, scenario.tolist(), x, steps)
        require(found <= regret, "the regret may be higher than is claimed")
    step, words = steps.next()
    if step is Step.BOUND and program:
        require(len(words) == 1, "it is malformed")
        bound = words[0]
        Refutation(program, costs.lower, costs.upper, bound - 1, of_regret=True).follow(steps)
        steps.next()
    return Established(x, regret * costs.unit, max(bound, 0) * costs.unit)
