"""The minmax regret selection problem."""

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np
from scipy import sparse

from minregret.arrays import Floats, Mask
from minregret.classics.oracle import Classic
from minregret.errors import InputError
from minregret.problems.intervals import Sense
from minregret.solvers.model import LinearModel


@dataclass(frozen=True, eq=False, kw_only=True)
class Selection(Classic):
    """Choose exactly `count` items."""

    kind: ClassVar[str] = "selection"
    count: int
    sense: Sense = "min"
    names: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        is_whole = isinstance(self.count, Integral) and not isinstance(self.count, bool)
        if not (is_whole and 0 <= self.count <= self.size):
            raise InputError(
                f"count must be a whole number from 0 to {self.size}, not {self.count!r}"
            )
        if self.names is not None and not len(self.names) == len(set(self.names)) == self.size:
            raise InputError(f"give {self.size} different names, one for each item")
        self.check_intervals()

    def optimum(self, costs: Floats) -> Mask:
        solution = np.zeros(self.size, dtype=bool)
        solution[np.argpartition(costs, self.count - 1)[: self.count]] = True
        return solution

    @property
    def model(self) -> LinearModel:
        count = np.full(1, float(self.count))
        return LinearModel.binary(
            self.lower, sparse.csr_array(np.ones((1, self.size))), count, count
        )

    def plain(self) -> dict[str, Any]:
        return super().plain() | {
            "count": int(self.count),
            "sense": self.sense,
            "names": self.names,
        }

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        fields = {key: data[key] for key in ("lower", "upper", "count", "sense")}
        return cls(names=data["names"] and tuple(data["names"]), **fields)

    def label(self, index: int) -> int | str:
        return index if self.names is None else self.names[index]

    def describe(self, index: int) -> str:
        return f"item {self.label(index)!r}"

    def violation(self, solution: Mask) -> str | None:
        chosen = int(solution.sum())
        return None if chosen == self.count else f"it has {chosen} items, not {self.count}"
