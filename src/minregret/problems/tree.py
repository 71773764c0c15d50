"""The minmax regret shortest path tree (MSS-SPP, section 5.2)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, Self, cast, get_args

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.arrays import Floats, Indices, Mask
from minregret.errors import InputError
from minregret.problems.intervals import MAX_TOTAL_COST, IntervalProblem

Objective = Literal["induced", "worst-case"]


@dataclass(frozen=True, eq=False, kw_only=True)
class ShortestPathTree(IntervalProblem):
    """Choose one entering arc for each node, to keep the sum of all paths from `root` short.

    `objective` is the thesis's regret in the induced scenario, or the true maximum regret.
    """

    kind: ClassVar[str] = "tree"
    nodes: tuple[str, ...]
    tails: Indices
    heads: Indices
    root: int = 0
    objective: Objective = "induced"

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("tails", "heads"):
            ends = np.array(getattr(self, name), dtype=np.int64)
            if ends.shape != self.lower.shape or ends.min() < 0 or ends.max() >= self.order:
                raise InputError(f"{name} must hold one position in `nodes` for each arc")
            object.__setattr__(self, name, ends)
        if len(set(self.nodes)) != self.order or not 0 <= self.root < self.order:
            raise InputError("nodes must have different names, and the root must be one of them")
        if self.objective not in get_args(Objective):
            raise InputError(f"objective must be 'induced' or 'worst-case', not {self.objective!r}")
        self.check_intervals()
        self.refuse(self.lower < 0, "a negative cost")
        self.refuse(self.tails == self.heads, "the same node at both ends")
        repeated = np.zeros(self.size, dtype=bool)
        repeated[self._sorted_arcs[1:]] = np.diff(self._sorted_keys) == 0
        self.refuse(repeated, "been given twice")
        if cause := self._unreached(np.ones(self.size, dtype=bool)):
            raise InputError(cause)
        if self.magnitude > MAX_TOTAL_COST:
            raise InputError(f"the paths add up to more than {MAX_TOTAL_COST:g}: use a larger unit")

    @cached_property
    def magnitude(self) -> float:
        """An arc counts once for every path that uses it."""
        return float(max(self.upper.sum(), self.distances(self.upper).sum()))

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def sizes(self) -> dict[str, int]:
        return {"nodes": self.order}

    def with_objective(self, objective: str) -> Self:
        return replace(self, objective=cast(Objective, objective))

    def plain(self) -> dict[str, Any]:
        return super().plain() | {
            "nodes": self.nodes,
            "tails": self.tails.tolist(),
            "heads": self.heads.tolist(),
            "root": self.root,
            "objective": self.objective,
        }

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        fields = {key: data[key] for key in ("lower", "upper", "tails", "heads", "root")}
        return cls(nodes=tuple(data["nodes"]), objective=data["objective"], **fields)

    @cached_property
    def _sorted_arcs(self) -> Indices:
        return np.lexsort((self.heads, self.tails))

    @cached_property
    def _sorted_keys(self) -> Indices:
        return (self.tails * self.order + self.heads)[self._sorted_arcs]

    def graph(self, costs: Floats, arcs: Mask | None = None) -> sparse.csr_array:
        """The graph for SciPy. Building it from index arrays keeps the arcs of zero cost."""
        chosen = self._sorted_arcs if arcs is None else self._sorted_arcs[arcs[self._sorted_arcs]]
        starts = np.searchsorted(self.tails[chosen], np.arange(self.order + 1))
        return sparse.csr_array(
            (costs[chosen], self.heads[chosen].astype(np.int32), starts.astype(np.int32)),
            shape=(self.order, self.order),
        )

    def distances(self, costs: Floats, arcs: Mask | None = None) -> Floats:
        """The distance of each node from the root, along `arcs` only if they are given."""
        return csgraph.dijkstra(self.graph(costs, arcs), indices=self.root)

    def shortest_path_tree(self, costs: Floats, arcs: Mask | None = None) -> Mask:
        _, parents = csgraph.dijkstra(
            self.graph(costs, arcs), indices=self.root, return_predecessors=True
        )
        children = np.flatnonzero(parents >= 0)
        tree = np.zeros(self.size, dtype=bool)
        tree[self.arcs_between(parents[children], children)] = True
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

    def arcs_between(self, tails: Indices, heads: Indices) -> Indices:
        """The positions of arcs that are known to exist."""
        keys = tails.astype(np.int64) * self.order + heads
        return self._sorted_arcs[np.searchsorted(self._sorted_keys, keys)]

    def label(self, index: int) -> list[str]:
        return [self.nodes[self.tails[index]], self.nodes[self.heads[index]]]

    def describe(self, index: int) -> str:
        return "arc {!r} -> {!r}".format(*self.label(index))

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
