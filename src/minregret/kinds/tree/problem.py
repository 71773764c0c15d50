"""The minmax regret shortest path tree (MSS-SPP, section 5.2)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Literal, Self, cast, get_args

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.problem import MAX_TOTAL_COST
from minregret.core.wording import Wording
from minregret.errors import InputError
from minregret.kinds.network import Network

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

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 <= self.root < self.order:
            raise InputError("the root must be one of the nodes")
        if self.objective not in get_args(Objective):
            raise InputError(f"objective must be 'induced' or 'worst-case', not {self.objective!r}")
        self.refuse(self.lower < 0, "a negative cost")
        if cause := self._unreached(np.ones(self.size, dtype=bool)):
            raise InputError(cause)
        if self.magnitude > MAX_TOTAL_COST:
            raise InputError(f"the paths add up to more than {MAX_TOTAL_COST:g}: use a larger unit")

    @cached_property
    def magnitude(self) -> float:
        """An arc counts once for every path that uses it."""
        return float(max(self.upper.sum(), self.distances(self.upper).sum()))

    @property
    def targets(self) -> Indices:
        """All nodes but the root."""
        return np.delete(np.arange(self.order), self.root)

    def with_objective(self, objective: str) -> Self:
        return replace(self, objective=cast(Objective, objective))

    def cost(self, solution: Mask, costs: Floats) -> float:
        """(5.9): the sum of the tree's paths."""
        return float(self.distances(costs, solution).sum())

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
        """For each arc, the number of the tree's paths that use it."""
        order, parents = csgraph.breadth_first_order(self.graph(self.upper, tree), self.root)
        below, parent_of = [1] * self.order, parents.tolist()
        for node in order[:0:-1].tolist():
            below[parent_of[node]] += below[node]
        return np.where(tree, np.array(below, dtype=np.float64)[self.heads], 0.0)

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
        return Wording(
            title=f"shortest path tree from {quoted(self.nodes[self.root])}",
            counts=[(self.order, "node"), (self.size, "arc")],
            variable="arc",
            outcome="the solution's paths add up to {} and the rival's to {}",
            **OBJECTIVES[self.objective],
        )
