"""FO-LR's first step on a 0-1 program: the linear relaxation of (1.5)-(1.8)."""

from dataclasses import replace

import numpy as np

from minregret.core.arrays import Mask
from minregret.kinds.program.models import master
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.solvers.duality import dual_bound
from minregret.solvers.highs import ZERO, Lp
from minregret.uncertainty.interval_regret import IntervalRegret
from minregret.uncertainty.intervals import MIDPOINT, UPPER

VIOLATION = 1e-5


def support(search: Search[BinaryProgram], share: float) -> Mask:
    """The variables that are positive in the relaxation.

    It starts with AM's and AU's rows (1.6), and adds violated ones for `share` of the time.
    """
    problem, scorer = search.problem, IntervalRegret(search.problem, search.oracle)
    separation = search.deadline.sooner(share=share)
    starts = [search.solve_scenario(MIDPOINT), search.solve_scenario(UPPER)]
    model = master(problem, starts, search.free)
    reach = problem.magnitude  # no solution's θ is beyond it, and a safe bound needs limits
    lp, rows = Lp(model.model), model.model
    rows = replace(rows, lower=rows.lower.clip(-reach), upper=rows.upper.clip(max=max(reach, 1)))
    seen = {solution.tobytes() for solution in starts}
    while True:
        relaxed = lp.solve(search.deadline).optimal()
        search.prove(dual_bound(rows, relaxed.duals)[0])
        x, theta = np.clip(relaxed.values[model.x], 0, 1), relaxed.values[model.theta]
        if separation.expired:
            return x > ZERO
        costs = problem.lower + (problem.upper - problem.lower) * x
        answer = search.oracle.minimise(costs, separation)
        adversary = answer.solution
        if adversary is None or answer.value > theta - VIOLATION or adversary.tobytes() in seen:
            return x > ZERO
        seen.add(adversary.tobytes())
        lp.add_row(cut := model.row(scorer.cut_of(adversary, separation)))
        rows = rows.with_rows([cut])
        search.count("relaxation_cuts")
