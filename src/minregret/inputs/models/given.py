"""The arguments by which Python states the uncertain costs, whatever the kind of problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.errors import InputError
from minregret.inputs.files.costs import Costs, Driven, Ranges, Scenarios, nominal_fault
from minregret.inputs.models.labels import aligned, floats, spread


@dataclass(frozen=True, eq=False)
class Given:
    """The user's arguments on the uncertain costs.

    With `drivers`, `lower` and `upper` bound the drivers, and `costs` are the costs without any
    driver.
    """

    lower: Any = None
    upper: Any = None
    nominal: Any = None
    budget: float | None = None
    scenarios: Any = None
    drivers: Any = None
    costs: Any = None

    def __post_init__(self) -> None:
        others = [name for name, value in vars(self).items() if value is not None]
        if self.scenarios is not None and others != ["scenarios"]:
            other = next(name for name in others if name != "scenarios")
            raise InputError(f"scenarios lists all that can occur, so it takes no {other}")
        if self.scenarios is None and (self.lower is None or self.upper is None):
            raise InputError("give the intervals as lower and upper, or else give scenarios")
        if self.costs is not None and self.drivers is None:
            raise InputError("costs is for drivers. A certain cost has lower = upper")

    def columns(self, is_listed: bool = False) -> dict[str, Any]:
        """The arguments that have a number for every variable, by their name in messages.

        With `is_listed`, each of them is a list of several arrays.
        """
        if self.scenarios is not None:
            return {
                f"scenario {n!r}": c
                for n, c in _split("scenarios", self.scenarios, is_listed).items()
            }
        if self.drivers is not None:
            effects = _split("drivers", self.drivers, is_listed)
            return {"costs": 0 if self.costs is None else self.costs} | {
                f"driver {n!r}": c for n, c in effects.items()
            }
        return self._ends

    @property
    def _ends(self) -> dict[str, Any]:
        nominal = {} if self.nominal is None else {"nominal": self.nominal}
        return {"lower": self.lower, "upper": self.upper} | nominal

    def as_costs(self, columns: Sequence[Floats], is_listed: bool = False) -> Costs:
        """The `Costs`, from the entries of `columns()` as vectors in the order of the variables."""
        if self.scenarios is not None:
            return Scenarios(
                np.column_stack(columns), tuple(_split("scenarios", self.scenarios, is_listed))
            )
        if self.drivers is None:
            return self._ranges(columns, range(len(columns[0])), "variable")
        names = tuple(_split("drivers", self.drivers, is_listed))
        ends = [
            spread(n, a, (len(names),))
            for n, a in zip(self._ends, aligned(self._ends, names)[0], strict=True)
        ]
        return Driven(np.column_stack(columns), names, self._ranges(ends, names, "driver"))

    def _ranges(self, ends: Sequence[Floats], names: Sequence[Any], noun: str) -> Ranges:
        ranges = Ranges.of(self.budget, *ends)
        lower, upper, nominal = ranges.table.T
        for place in np.flatnonzero((nominal < lower) | (nominal > upper))[:1]:
            raise InputError(f"{noun} {names[place]!r} {nominal_fault(*ranges.table[place])}")
        return ranges


def _split(name: str, table: Any, is_listed: bool) -> dict[str, Any]:
    """The column of each scenario or driver, by name. An array has them along its last axis."""
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        columns = [(str(title), column) for title, column in table.items()]
    elif is_listed:
        parts = [list(_split(name, each, False).items()) for each in table]
        if len(set(map(len, parts))) != 1:
            raise InputError(f"each array of {name} needs as many entries along its last axis")
        columns = [
            (each[0][0], [column for _, column in each]) for each in zip(*parts, strict=True)
        ]
    elif (array := floats(name, table)).ndim < 2 and not is_listed and array.size != 0:
        raise InputError(
            f"{name} needs a row for each variable and a column for each of the {name}"
        )
    else:
        columns = [(str(at), array[..., at]) for at in range(array.shape[-1])]
    if not columns or len(dict(columns)) < len(columns):
        twice = [title for title, _ in columns if [t for t, _ in columns].count(title) > 1]
        raise InputError(f"{name} names {twice[0]!r} twice" if twice else f"{name} is empty")
    return dict(columns)
