"""Named scenarios (section 2.1): the costs are those of one of a few lists."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np

from minregret.core.arrays import Floats, plain_numbers
from minregret.core.scoring import Uncertainty


@dataclass(frozen=True, eq=False)
class NamedScenarios(Uncertainty):
    """A scenario is the number of a row of `table`."""

    name: ClassVar[str] = "scenarios"
    names: tuple[str, ...]
    table: Floats

    @cached_property
    def lower(self) -> Floats:  # type: ignore[override]
        return self.table.min(axis=0)

    @cached_property
    def upper(self) -> Floats:  # type: ignore[override]
        return self.table.max(axis=0)

    @property
    def nominal(self) -> Floats:
        return self.table.mean(axis=0)

    def costs(self, scenario: int) -> Floats:
        return self.table[scenario]

    def worst_for(self, usage: Floats) -> int:
        return int(np.einsum("sj,j->s", self.table, usage).argmax())

    def details(self, scenario: int) -> dict[str, Any]:
        return {"name": self.names[scenario]}

    @property
    def amounts(self) -> Floats:
        return self.table.ravel()

    def with_amounts(self, amounts: Floats) -> Self:
        return type(self)(self.names, amounts.reshape(self.table.shape))

    def plain(self) -> dict[str, Any]:
        table = list(map(plain_numbers, self.table))
        return {"uncertainty": self.name, "scenario_names": self.names, "scenarios": table}

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        return cls(tuple(data["scenario_names"]), np.array(data["scenarios"], dtype=np.float64))
