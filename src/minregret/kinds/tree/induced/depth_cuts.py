"""Rows that give the compact tree model the strength of the flows (5.16)-(5.17).

For any potential π with π(root) = 0, the path to k is at least as long as π(k), less the amounts
by which π rises faster than the cost along chosen arcs. The best π is the dual of k's flow.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.kinds.tree.induced.compact_model import CompactTree
from minregret.solvers.blocks import Columns, Rows, assemble
from minregret.solvers.highs import ZERO, Lp, LpSolution
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending, LinearModel
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts

LOW_POTENTIALS = 1e-5  # among equally good potentials, the lowest give the sparsest row
LEAST_VIOLATION = 1e-2
MOST_CUT_ROUNDS = 40
SEPARATION_SHARE = 0.2  # of the time left, for one round


@dataclass(frozen=True, eq=False)
class DepthCut:
    """d(target) + Σ tolls · x[arcs] ≥ depth. It holds for every tree of the model it came from."""

    target: int
    depth: float
    arcs: Indices
    tolls: Floats

    def row(self, model: CompactTree) -> Row:
        """The cut as a row of `model`, which is the model it came from or one with fewer arcs."""
        kept = model.reduction.arcs[self.arcs]
        columns = np.searchsorted(model.arcs, self.arcs[kept])
        return Row(
            np.append(columns, len(model.arcs) + self.target),
            np.append(self.tolls[kept], 1.0),
            lower=self.depth - model.reduction.shallowest[self.target],
        )


@building()
def with_cuts(model: LinearModel, compact: CompactTree, cuts: list[DepthCut]) -> LinearModel:
    """`model`, which is the compact model or its relaxation, with the rows of the cuts added."""
    return model.with_rows([cut.row(compact) for cut in cuts])


def in_scip(compact: CompactTree, cuts: list[DepthCut], deadline: Deadline) -> Mip:
    """The integer model. Its solutions hold x alone."""
    problem, x = compact.problem, np.arange(len(compact.arcs))
    amounts = Amounts(len(x) + np.arange(2 * problem.order), problem.upper[compact.arcs].max())
    scip = Mip(with_cuts(compact.model(), compact, cuts), deadline, x, amounts)
    scip.favour_proof()
    scip.trust_pseudocosts()
    return scip


def cutting_rounds(
    plain: LinearModel, compact: CompactTree, cuts: list[DepthCut], deadline: Deadline
) -> Iterator[LpSolution]:
    """Yield the relaxation's solution round by round, and add the violated cuts to `cuts`."""
    lp = Lp(with_cuts(plain, compact, cuts))
    for rounds_left in reversed(range(MOST_CUT_ROUNDS)):
        yield (relaxed := lp.solve(deadline))
        if not rounds_left or relaxed.ending is not Ending.OPTIMAL:
            return
        for cut in violated(compact, relaxed.values, deadline.sooner(share=SEPARATION_SHARE)):
            lp.add_row(cut.row(compact))
            cuts.append(cut)


def binding(cuts: list[DepthCut], relaxed: LpSolution) -> list[DepthCut]:
    """The cuts that have a positive dual. Their rows must be the last of the relaxation."""
    duals = relaxed.duals[len(relaxed.duals) - len(cuts) :]
    return [cut for cut, dual in zip(cuts, duals, strict=True) if dual > ZERO]


def violated(model: CompactTree, values: Floats, deadline: Deadline) -> list[DepthCut]:
    """The cuts that this point of the relaxation violates, at most one for each node."""
    problem, order = model.problem, model.problem.order
    x, excess = np.split(values[: len(model.arcs) + order], [len(model.arcs)])
    tails, heads = problem.tails[model.arcs], problem.heads[model.arcs]
    used = np.flatnonzero(x > ZERO)
    rise = problem.rise(model.arcs[used])
    highest = np.where(np.arange(order) == problem.root, 0.0, model.slack.max())
    columns = [Columns(np.full(order, LOW_POTENTIALS), upper=highest), Columns(x[used])]
    dual = assemble(
        columns, [Rows([rise, -sparse.eye_array(len(used))], upper=model.detours[used])]
    )
    lp, cuts = Lp(dual), []
    for target in np.argsort(model.reduction.shallowest).tolist():
        if deadline.expired:
            break
        cost = dual.cost.copy()
        cost[target] = -1.0
        lp.set_cost(cost)
        potential = lp.solve(deadline).values[:order]
        potential[(potential < ZERO) | (highest == 0)] = 0.0
        tolls = np.minimum(potential[heads] - potential[tails] - model.detours, potential[target])
        charged = np.flatnonzero(tolls > 0)
        if potential[target] - tolls[charged] @ x[charged] > excess[target] + LEAST_VIOLATION:
            depth = potential[target] + model.reduction.shallowest[target]
            cuts.append(DepthCut(target, depth, model.arcs[charged], tolls[charged]))
    return cuts
