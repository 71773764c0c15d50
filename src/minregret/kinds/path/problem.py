"""The minmax regret shortest path problem."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.rows import Row
from minregret.core.wording import Wording, plain_wording
from minregret.errors import InputError
from minregret.kinds.network import Network
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class ShortestPath(Network, PolynomialProblem):
    """A path from `root` to `target` that visits no node twice."""

    kind: ClassVar[str] = "path"
    stored = "root", "target"
    root: int
    target: int

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.root == self.target or not {self.root, self.target} <= set(range(self.order)):
            raise InputError("the root and the target must be two different nodes")
        self.refuse(self.lower < 0, "a negative cost")
        if len(self.route(self.lower)) == 0:
            root, target = self.nodes[self.root], self.nodes[self.target]
            raise InputError(f"the target {target!r} cannot be reached from the root {root!r}")

    def route(self, costs: Floats, arcs: Mask | None = None) -> Indices:
        """The arcs of a shortest path, from the root on. It is empty if there is none."""
        graph = self.graph(costs, arcs)
        parents = csgraph.dijkstra(graph, indices=self.root, return_predecessors=True)[1]
        nodes = [self.target]
        while parents[nodes[-1]] >= 0:
            nodes.append(parents[nodes[-1]])
        visited = np.array(nodes[::-1], dtype=np.int64)
        return self.arcs_between(visited[:-1], visited[1:], costs, arcs)

    def optimum(self, costs: Floats) -> Mask:
        solution = np.zeros(self.size, dtype=bool)
        solution[self.route(costs)] = True
        return solution

    @property
    def model(self) -> LinearModel:
        """A unit flow, which may also have cycles."""
        demand = np.zeros(self.order)
        demand[[self.root, self.target]] = -1, 1
        return LinearModel.binary(self.lower, self.rise().T.tocsr(), demand, demand)

    def cut_off(self, point: Mask) -> Row:
        """A row that cuts off this point.

        If the point has cycles beside its path, the row forbids taking all their arcs, which no
        path does.
        """
        if not self.violation(point):
            return super().cut_off(point)
        stray = np.setdiff1d(np.flatnonzero(point), self.route(self.lower, point))
        return Row(stray, np.ones(len(stray)), upper=len(stray) - 1.0)

    def labels(self, solution: Mask) -> list[Any]:
        """A path's arcs are listed in the order of travel."""
        if self.violation(solution):
            return super().labels(solution)
        return [self.label(int(arc)) for arc in self.route(self.lower, solution)]

    def violation(self, solution: Mask) -> str | None:
        route = self.route(self.lower, solution)
        if len(route) == 0:
            return f"its arcs do not lead to the target {self.nodes[self.target]!r}"
        if len(route) < solution.sum():
            stray = np.setdiff1d(np.flatnonzero(solution), route)[0]
            return f"{self.describe(int(stray))} is not on the path"
        return None

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        root, target = (quoted(self.nodes[node]) for node in (self.root, self.target))
        counts = [(self.order, "node"), (self.size, "arc")]
        return plain_wording(f"path from {root} to {target}", counts, "arc", self.sense)
