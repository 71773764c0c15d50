"""Rows that give the compact tree model the strength of the flows (5.16)-(5.17).

For any potential π with π(root) = 0, the path to k is at least as long as π(k), less the amounts
by which π rises faster than the cost along chosen arcs. The best π is the dual of k's flow.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Indices
from minregret.limits import Deadline
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.highs import ZERO, Lp
from minregret.solvers.model import LinearModel, Row
from minregret.solvers.stopwatch import building
from minregret.trees.compact_model import CompactTree

LOW_POTENTIALS = 1e-5  # among equally good potentials, the lowest give the sparsest row
LEAST_VIOLATION = 1e-2


@dataclass(frozen=True, eq=False)
class DepthCut:
    """d(target) + Σ tolls · x[arcs] ≥ depth. It holds for every tree of the model it came from."""

    target: int
    depth: float
    arcs: Indices
    tolls: Floats

    def row(self, model: CompactTree) -> Row:
        """The row in that model, or in one with fewer arcs."""
        kept = model.reduction.arcs[self.arcs]
        columns = np.searchsorted(model.arcs, self.arcs[kept])
        return Row(
            np.append(columns, len(model.arcs) + self.target),
            np.append(self.tolls[kept], 1.0),
            lower=self.depth - model.reduction.shallowest[self.target],
        )


@building()
def with_cuts(model: LinearModel, compact: CompactTree, cuts: list[DepthCut]) -> LinearModel:
    """`model` is the compact model or its relaxation."""
    if not cuts:
        return model
    rows = [cut.row(compact) for cut in cuts]
    starts = np.cumsum([0, *(len(row.columns) for row in rows)])
    columns = np.concatenate([row.columns for row in rows])
    entries = np.concatenate([row.coefficients for row in rows])
    added = sparse.csr_array((entries, columns, starts), shape=(len(rows), len(model.cost)))
    return replace(
        model,
        matrix=sparse.vstack([model.matrix, added], format="csr"),
        row_lower=np.append(model.row_lower, [row.lower for row in rows]),
        row_upper=np.append(model.row_upper, [row.upper for row in rows]),
    )


def violated(model: CompactTree, values: Floats, deadline: Deadline) -> list[DepthCut]:
    """At most one cut a node, for a point of the relaxation."""
    problem, order = model.problem, model.problem.order
    x, excess = np.split(values[: len(model.arcs) + order], [len(model.arcs)])
    tails, heads = problem.tails[model.arcs], problem.heads[model.arcs]
    used = np.flatnonzero(x > ZERO)
    rise = selection(heads[used], order) - selection(tails[used], order)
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
