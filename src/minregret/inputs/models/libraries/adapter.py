"""What the readers of all modelling libraries share."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Any, ClassVar, NamedTuple, NoReturn

from minregret.errors import InputError
from minregret.inputs.files.drafts import Draft
from minregret.inputs.files.text import composed, excerpt

Terms = Iterable[tuple[Any, float]]  # the library's variables, each with its coefficient


class _Row(NamedTuple):
    name: str  # which no other row has
    given: str
    constraint: Any  # held so that Python cannot reuse its id() for another object


class Adapter(ABC):
    """Reads a library's model into a `Draft`.

    The library's objects are told apart by `id`, since comparing them builds constraints.
    """

    model_type: ClassVar[Any]
    variable_type: ClassVar[Any]

    def __init__(self, model: Any) -> None:
        if not isinstance(model, self.model_type):
            raise InputError(f"expected the whole model, not a {type(model).__name__}")
        self.draft, self.variables = Draft(None), dict[str, Any]()
        self._names, self._rows = dict[int, str](), dict[int, _Row]()
        self._row_names, self._shared = set[str](), set[str]()
        self.read(model)

    @abstractmethod
    def read(self, model: Any) -> None:
        """Add the model's variables, objective and rows to the draft."""

    @abstractmethod
    def write(self, variable: Any, value: float) -> None: ...

    def add_variable(
        self, variable: Any, name: str, bounds: tuple[float | None, float | None], is_integer: bool
    ) -> None:
        """A second variable of the same name gets its place as a suffix."""
        name = composed(name)
        while name in self.variables:
            self._shared.add(name)
            name += f"#{len(self.variables)}"
        self.variables[name], self._names[id(variable)] = variable, name
        column = self.draft.column(name)
        self.draft.lower[column], self.draft.upper[column] = _closed(*bounds)
        self.draft.integers |= {column} if is_integer else set()

    def knows(self, variable: Any) -> bool:
        return id(variable) in self._names

    def set_objective(self, terms: Terms, constant: float, is_maximised: bool) -> None:
        self.draft.sense, self.draft.offset = "max" if is_maximised else "min", float(constant)
        for variable, coefficient in terms:
            self.draft.cost[self._column(variable)] += coefficient

    def add_row(
        self, row: Any, name: str, terms: Terms, sides: tuple[float | None, float | None]
    ) -> None:
        for variable, coefficient in terms:
            self.draft.add(len(self.draft.rows), self._column(variable), coefficient)
        given = name
        while name in self._row_names:
            name += f"#{len(self.draft.rows)}"
        self._rows[id(row)] = _Row(name, given, row)
        self._row_names.add(name)
        self.draft.rows.append(name)
        self.draft.sides.append(_closed(*sides))

    def _column(self, variable: Any) -> int:
        return self.draft.columns[self._names[id(variable)]]

    def by_name(self, table: Any) -> Any:
        """The table with names in place of the library's variables.

        The table may be a mapping, a list of pairs, or a dict of those.
        """
        if isinstance(table, list) and table and all(self._is_pair(each) for each in table):
            pairs = table
        elif isinstance(table, Mapping):
            pairs = list(table.items())
        else:
            if isinstance(table, str | PathLike) or hasattr(table, "columns"):
                self.refuse_shared()
            return table
        pairs = [entry for pair in pairs for entry in self.entries(*pair)]
        named = {self._name(key): self.by_name(value) for key, value in pairs}
        if len(named) < len(pairs):
            raise InputError("a variable is given twice, perhaps as itself and by its name")
        return named

    def entries(self, key: Any, value: Any) -> Iterable[tuple[Any, Any]]:
        """A table's entry as a list of pairs. Override this if a key can mean several variables."""
        return [(key, value)]

    def _is_pair(self, entry: Any) -> bool:
        is_pair = isinstance(entry, tuple) and len(entry) == 2
        return is_pair and isinstance(entry[0], self.variable_type)

    def _name(self, key: Any) -> Any:
        if isinstance(key, self.variable_type) and not self.knows(key):
            raise InputError(f"{excerpt(str(key))} is not one of the model's single variables")
        if isinstance(key, str):
            self.refuse_shared([key])
        return self._names.get(id(key), key)

    def refuse_shared(self, names: Iterable[str] | None = None) -> None:
        """Refuse any of `names` that several variables share. None checks all names."""
        for name in self._shared if names is None else self._shared.intersection(names):
            cure = "give each its own name, or key the table by the variables themselves"
            raise InputError(f"several variables are called {excerpt(name)}: {cure}")

    def row_names(self, rows: Iterable[Any]) -> list[str]:
        """The draft's names for these constraints, which may be objects, names, or indexed."""
        names = []
        for row in rows:
            if isinstance(row, str):
                names += [each.name for each in self._rows.values() if each.given == row] or [row]
            elif id(row) in self._rows:
                names.append(self._rows[id(row)].name)
            elif entries := [each for each in _entries(row) if id(each) in self._rows]:
                names += self.row_names(entries)
            else:
                raise InputError(f"plan_only has {excerpt(str(row))}, which is not in the model")
        return names


def refuse(what: str, name: str = "") -> NoReturn:
    called = f", {excerpt(name)}" if name else ""
    raise InputError(f"the model has {what}{called}, and minregret solves only linear models")


def _entries(row: Any) -> Iterable[Any]:
    return row.values() if hasattr(row, "values") else ()


def _closed(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper
