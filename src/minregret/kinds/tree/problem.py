"""The minmax regret shortest path tree (MSS-SPP, section 5.2)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Literal, Self, cast, get_args

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask, plain_numbers
from minregret.core.problem import MAX_TOTAL_COST, is_integral
from minregret.core.rows import Row
from minregret.core.scaling import in_moderate_unit
from minregret.core.wording import Wording
from minregret.errors import InputError
from minregret.kinds.network import Network
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.model import LinearModel

Objective = Literal["induced", "worst-case"]
OBJECTIVES = {
    "induced": {
        "objective": "the thesis's regret, which can be below the true maximum regret",
        "scenario": "The induced scenario has the chosen arcs at their upper cost "
        "and all others at their lower.",
        "unbeaten": "its induced scenario",
    },
    "worst-case": {
        "objective": "the largest regret over all scenarios",
        "scenario": "The scenario that hurts most has an arc at its upper cost if the solution "
        "sends more paths along it than the rival does, and otherwise at its lower.",
    },
}


@dataclass(frozen=True, eq=False, kw_only=True)
class ShortestPathTree(Network):
    """Choose one entering arc for each node, to keep the sum of all paths from `root` short.

    `objective` is the true maximum regret, or the thesis's regret in the induced scenario.
    """

    kind: ClassVar[str] = "tree"
    stored = "root", "objective"
    root: int = 0
    objective: Objective = "worst-case"
    demand: Floats | None = None  # how often each node's path counts. Without it, once

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 <= self.root < self.order:
            raise InputError("the root must be one of the nodes")
        if self.objective not in get_args(Objective):
            raise InputError(f"objective must be 'induced' or 'worst-case', not {self.objective!r}")
        if self.demand is not None:
            self._check_demand()
        self.refuse(self.lower < 0, "a negative cost")
        if cause := self._unreached(np.ones(self.size, dtype=bool)):
            raise InputError(cause)
        if self.magnitude > MAX_TOTAL_COST:
            raise InputError(f"the paths add up to more than {MAX_TOTAL_COST:g}: use a larger unit")

    def _check_demand(self) -> None:
        object.__setattr__(self, "demand", demand := np.array(self.demand, dtype=np.float64))
        if demand.shape != (self.order,) or not ((demand >= 0) & (demand < np.inf)).all():
            raise InputError("demand must hold a number of 0 or more for each node")
        demand[self.root] = 0  # its path has no arc
        if self.objective == "induced":
            raise InputError(
                "the thesis's induced regret has no demands, and so neither have its models "
                "or the proofs of trees"
            )

    @cached_property
    def magnitude(self) -> float:
        """An arc counts once for every path that uses it."""
        weights = self.weights / float(self.weight_unit)
        return float(max(self.upper.sum(), (weights * self.distances(self.upper)).sum()))

    @cached_property
    def weight_unit(self) -> Fraction:
        return Fraction(1) if self.demand is None else in_moderate_unit(self.demand)[1]

    def has_whole_usage(self) -> bool:
        return is_integral(self.weights)

    def as_minimisation(self, amounts: Floats) -> Self:
        demand = None if self.demand is None else in_moderate_unit(self.demand)[0]
        return replace(super().as_minimisation(amounts), demand=demand)

    def plain(self) -> dict[str, Any]:
        demand = {} if self.demand is None else {"demand": plain_numbers(self.demand)}
        return super().plain() | demand

    @cached_property
    def weights(self) -> Floats:
        return np.ones(self.order) if self.demand is None else self.demand

    @property
    def targets(self) -> Indices:
        """All nodes but the root."""
        return np.delete(np.arange(self.order), self.root)

    def with_objective(self, objective: str) -> Self:
        return replace(self, objective=cast(Objective, objective))

    def cost(self, solution: Mask, costs: Floats) -> float:
        """(5.9): the sum of the tree's paths."""
        return float((self.weights * self.distances(costs, solution)).sum())

    def distances(self, costs: Floats, arcs: Mask | None = None) -> Floats:
        """The distance of each node from the root, along `arcs` only if they are given."""
        return csgraph.dijkstra(self.graph(costs, arcs), indices=self.root)

    def shortest_path_tree(self, costs: Floats, arcs: Mask | None = None) -> Mask:
        _, parents = csgraph.dijkstra(
            self.graph(costs, arcs), indices=self.root, return_predecessors=True
        )
        children = np.flatnonzero(parents >= 0)
        tree = np.zeros(self.size, dtype=bool)
        tree[self.arcs_between(parents[children], children, costs, arcs)] = True
        return tree

    def loads(self, tree: Mask) -> Floats:
        """For each arc, the summed demand of the tree's paths that use it."""
        order, parents = csgraph.breadth_first_order(self.graph(self.upper, tree), self.root)
        below, parent_of = self.weights.tolist(), parents.tolist()
        for node in order[:0:-1].tolist():
            below[parent_of[node]] += below[node]
        return np.where(tree, np.array(below, dtype=np.float64)[self.heads], 0.0)

    def usage(self, solution: Mask, others: Floats | None = None) -> Floats:
        return self.loads(solution)

    @property
    def usage_spans(self) -> Floats:
        return np.full(self.size, float(self.weights.sum()))

    @property
    def usage_columns(self) -> Indices:
        return self.size + np.arange(self.size)

    @cached_property
    def model(self) -> LinearModel:
        """The arcs x, and then their loads: a flow that brings each node its demand."""
        demand, one, targets = self.weights, sparse.eye_array(self.size), self.targets
        is_usable = (self.heads != self.root).astype(float)
        most = is_usable * (demand[targets].sum() - demand[self.tails] * (self.tails != self.root))
        entering = selection(self.heads, self.order).T.tocsr()[targets]
        columns = [
            Columns(0 * most, upper=is_usable, integer=True),
            Columns(self.lower, upper=most),
        ]
        rows = [
            Rows([entering, None], 1.0, 1.0),
            Rows([None, self.rise().T.tocsr()[targets]], demand[targets], demand[targets]),
            Rows([-sparse.diags_array(most), one], upper=0.0),
            Rows([-sparse.diags_array(demand[self.heads]), one], lower=0.0),
        ]
        return assemble(columns, rows)

    def cut_off(self, point: Mask) -> Row:
        """A row that cuts off this point. If the root misses some nodes, an arc must enter them.

        The model allows that, because nodes without a demand can form a cycle of their own.
        """
        if not (lost := np.isinf(self.distances(self.lower, point))).any():
            return super().cut_off(point)
        return Row(arcs := self.entering(lost), np.ones(len(arcs)), lower=1.0)

    def path(self, tree: Mask, target: int) -> list[int]:
        """The arcs of the tree's path to `target`, from the last to the first."""
        entering, arcs = np.zeros(self.order, dtype=np.int64), []
        entering[self.heads[tree]] = np.flatnonzero(tree)
        while target != self.root:
            arcs.append(int(entering[target]))
            target = int(self.tails[arcs[-1]])
        return arcs

    def violation(self, solution: Mask) -> str | None:
        if solution.sum() != self.order - 1:
            return f"a tree on {self.order} nodes has {self.order - 1} arcs, not {solution.sum()}"
        return self._unreached(solution)

    def _unreached(self, arcs: Mask) -> str | None:
        lost = np.flatnonzero(np.isinf(self.distances(self.lower, arcs)))
        if len(lost) == 0:
            return None
        return (
            f"node {self.nodes[lost[0]]!r} cannot be reached "
            f"from the root {self.nodes[self.root]!r}"
        )

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        weighted = ", each times its demand," * (self.demand is not None)
        return Wording(
            title=f"shortest path tree from {quoted(self.nodes[self.root])}",
            counts=[(self.order, "node"), (self.size, "arc")],
            variable="arc",
            outcome=f"the solution's paths{weighted} add up to {{}} and the rival's to {{}}",
            **OBJECTIVES[self.objective],
        )
