"""What the problems on a graph share: named nodes, and one variable for each arc."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.solvers.blocks import selection


@dataclass(frozen=True, eq=False, kw_only=True)
class Network(Problem):
    """Several arcs may join the same nodes."""

    nodes: tuple[str, ...]
    tails: Indices
    heads: Indices
    dropped: tuple[int, ...] = ()  # the places, in the user's list, of arcs that are left out
    left_out: tuple[str, ...] = ()  # the user's nodes that the root of a tree cannot reach

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("tails", "heads"):
            ends = np.array(getattr(self, name), dtype=np.int64)
            if ends.shape != self.lower.shape or ends.min() < 0 or ends.max() >= self.order:
                raise InputError(f"{name} must hold one position in `nodes` for each arc")
            object.__setattr__(self, name, ends)
        if len(set(self.nodes)) != self.order:
            raise InputError("nodes must have different names")
        self.check_intervals()
        self.refuse(self.tails == self.heads, "the same node at both ends")

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def sizes(self) -> dict[str, int]:
        return {"nodes": self.order}

    def plain(self) -> dict[str, Any]:
        ends = {"nodes": self.nodes, "tails": self.tails.tolist(), "heads": self.heads.tolist()}
        absent = {key: value for key in ("dropped", "left_out") if (value := getattr(self, key))}
        return super().plain() | ends | absent

    def as_stated(self, solution: Mask, others: Floats | None = None) -> Indices:
        places = np.array(self.dropped, dtype=np.int64) - np.arange(len(self.dropped))
        return np.insert(solution.astype(np.int64), places, 0)

    def from_stated(self, x: Any) -> np.ndarray:
        values, dropped = super().from_stated(x), list(self.dropped)
        is_whole = len(values) == self.size + len(dropped) and not values[dropped].any()
        return np.delete(values, dropped) if is_whole else values

    @cached_property
    def _keys(self) -> Indices:
        return self.tails * self.order + self.heads

    @cached_property
    def _sorted_arcs(self) -> Indices:
        return np.argsort(self._keys, kind="stable")

    @cached_property
    def copies(self) -> Indices:
        """For each arc, the number of earlier ones with its tail and head."""
        keys, copies = self._keys[self._sorted_arcs], np.zeros(self.size, dtype=np.int64)
        copies[self._sorted_arcs] = np.arange(self.size) - np.searchsorted(keys, keys)
        return copies

    @cached_property
    def has_parallels(self) -> bool:
        return bool(self.copies.any())

    def stored_arcs(self, costs: Floats, arcs: Mask | None = None) -> Indices:
        """The arcs that `graph` holds, in its order. Of parallel arcs it has the cheapest."""
        chosen = self._sorted_arcs if arcs is None else self._sorted_arcs[arcs[self._sorted_arcs]]
        if not self.has_parallels:
            return chosen
        chosen = chosen[np.lexsort((costs[chosen], self._keys[chosen]))]
        return chosen[np.diff(self._keys[chosen], prepend=-1) > 0]

    def graph(self, costs: Floats, arcs: Mask | None = None) -> sparse.csr_array:
        """The graph for SciPy. Building it from index arrays keeps the arcs of zero cost."""
        chosen = self.stored_arcs(costs, arcs)
        starts = np.searchsorted(self.tails[chosen], np.arange(self.order + 1))
        return sparse.csr_array(
            (costs[chosen], self.heads[chosen].astype(np.int32), starts.astype(np.int32)),
            shape=(self.order, self.order),
        )

    def arcs_between(
        self, tails: Indices, heads: Indices, costs: Floats | None = None, arcs: Mask | None = None
    ) -> Indices:
        """The index of the arc that `graph` holds from each tail to its head. Each must exist."""
        chosen = self.stored_arcs(self.lower if costs is None else costs, arcs)
        keys = tails.astype(np.int64) * self.order + heads
        return chosen[np.searchsorted(self._keys[chosen], keys)]

    def rise(self, arcs: Indices | slice = slice(None)) -> sparse.csr_array:
        """The matrix that maps values on the nodes to value(head) - value(tail) for these arcs."""
        return selection(self.heads[arcs], self.order) - selection(self.tails[arcs], self.order)

    def entering(self, nodes: Mask) -> Indices:
        """The arcs that lead into this set of nodes from outside it."""
        return np.flatnonzero(nodes[self.heads] & ~nodes[self.tails])

    def ends(self, index: int) -> list[str]:
        return [self.nodes[self.tails[index]], self.nodes[self.heads[index]]]

    def label(self, index: int) -> list[str]:
        """The second arc from a to b is ["a", "b", "2"]."""
        return self.ends(index) + [str(self.copies[index] + 1)] * bool(self.copies[index])

    def describe(self, index: int) -> str:
        return "arc {!r} -> {!r}".format(*self.ends(index))
