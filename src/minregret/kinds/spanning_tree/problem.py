"""The minmax regret spanning tree problem."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.wording import Wording, plain_wording
from minregret.errors import InputError
from minregret.kinds.network import Network
from minregret.kinds.polynomial.oracle import PolynomialProblem
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class SpanningTree(Network, PolynomialProblem):
    """The arcs are undirected edges."""

    kind: ClassVar[str] = "spanning_tree"

    def __post_init__(self) -> None:
        super().__post_init__()
        if cause := self._apart(np.ones(self.size, dtype=bool)):
            raise InputError(cause)

    def components(self, edges: Mask) -> Indices:
        """For each node, the number of its connected component in the graph of `edges`."""
        return csgraph.connected_components(self.graph(self.upper, edges), directed=False)[1]

    def optimum(self, costs: Floats) -> Mask:
        """A minimum spanning tree.

        SciPy gets each edge's rank in place of its cost. A rank identifies its edge, and is never
        zero, so the edge cannot vanish from SciPy's sparse result.
        """
        order, ranks = np.argsort(costs, kind="stable"), np.zeros(self.size)
        ranks[order] = np.arange(1, self.size + 1)
        chosen = csgraph.minimum_spanning_tree(self.graph(ranks), overwrite=True).data
        solution = np.zeros(self.size, dtype=bool)
        solution[order[chosen.astype(np.int64) - 1]] = True
        return solution

    @property
    def model(self) -> LinearModel:
        """Each edge points away from node 0, which sends one unit to every other node."""
        order, one = self.order, sparse.eye_array(self.size)
        entering = selection(np.append(self.heads, self.tails), order).T.tocsr()
        leaving = selection(np.append(self.tails, self.heads), order).T.tocsr()
        nothing, each = np.zeros(2 * self.size), sparse.eye_array(2 * self.size)
        others = np.minimum(np.arange(order), 1.0)
        columns = [Columns(self.lower, upper=1.0, integer=True), Columns(nothing), Columns(nothing)]
        rows = [
            Rows([-one, sparse.hstack([one, one]), None], 0.0, 0.0),
            Rows([None, entering, None], others, others),
            Rows([None, None, (entering - leaving)[1:]], 1.0, 1.0),
            Rows([None, (1 - order) * each, each], upper=0.0),
        ]
        return assemble(columns, rows)

    def vector(self, labels: Iterable[Any]) -> Mask:
        """An edge may be named from either end."""
        known = {tuple(self.ends(index)) for index in range(self.size)}

        def turned(label: Any) -> Any:
            ends = tuple(map(str, label[:2])) if isinstance(label, list | tuple) else ()
            return [*ends[::-1], *label[2:]] if ends not in known and ends[::-1] in known else label

        return super().vector(map(turned, labels))

    def describe(self, index: int) -> str:
        return "edge {!r} - {!r}".format(*self.ends(index))

    def violation(self, solution: Mask) -> str | None:
        if solution.sum() != self.order - 1:
            return f"a tree on {self.order} nodes has {self.order - 1} edges, not {solution.sum()}"
        return self._apart(solution)

    def _apart(self, edges: Mask) -> str | None:
        components = self.components(edges)
        if not components.any():
            return None
        return f"no edges connect {self.nodes[0]!r} with {self.nodes[components.argmax()]!r}"

    def wording(self, quoted: Callable[[str], str]) -> Wording:
        counts = [(self.order, "node"), (self.size, "edge")]
        return plain_wording("spanning tree", counts, "edge", self.sense)
