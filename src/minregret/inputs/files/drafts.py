"""A model while its file is being read, and once it has been.

The readers are ours, since SCIP's and HiGHS's each misread ordinary files without a word: "1,5" as
1, a second right-hand side as part of the first, and a lazy constraint as none.
"""

import math
from array import array
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy import sparse

from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.solvers.model import LinearModel

INFINITE = 1e20  # modelling tools write 1e20, 1e30 or 1e100 for "no bound"


@dataclass(frozen=True)
class ModelFile:
    model: LinearModel  # its costs are as the file states them, also where it maximises
    names: tuple[str, ...]
    sense: Sense | None  # if the file states it
    rows: tuple[str, ...] = ()  # the names of the rows, or "" for a row without one


def total(*numbers: float) -> float:
    """The sum of the decimals as written. In binary, 100000.3 - 100000.1 is well below 0.2."""
    terms = [number for number in numbers if number]
    if len(terms) < 2 or not all(abs(term) < INFINITE for term in terms):
        return sum(terms, 0.0)
    return float(sum(Fraction(repr(term)) for term in terms))


class Draft:
    def __init__(self, path: Path | None) -> None:
        self.path, self.offset = path, 0.0
        self.sense: Sense | None = None
        self.columns: dict[str, int] = {}
        self.rows: list[str] = []
        self.cost, self.sides = array("d"), list[tuple[float, float]]()
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.integers, self.binaries = set[int](), set[int]()
        self._entries = array("d"), array("q"), array("q")

    def column(self, name: str) -> int:
        if name not in self.columns:
            self.columns[name] = len(self.cost)
            self.cost.append(0.0)
        return self.columns[name]

    def add(self, row: int, column: int, coefficient: float) -> None:
        values, rows, columns = self._entries
        values.append(coefficient)
        rows.append(row)
        columns.append(column)

    def finished(self) -> ModelFile:
        """A binary variable also keeps any narrower bounds, wherever the file states them."""
        size = len(self.cost)
        if size == 0:
            raise InputError("the model has no variables", self.path)
        lower, upper = np.zeros(size), np.full(size, math.inf)
        lower[list(self.lower)], upper[list(self.upper)] = (
            list(each.values()) for each in (self.lower, self.upper)
        )
        binary = list(self.binaries)
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
        row_lower, row_upper = np.reshape(self.sides, (-1, 2)).T
        values, *places = map(np.asarray, self._entries)
        model = LinearModel(
            cost=np.array(self.cost),
            offset=self.offset,
            matrix=sparse.csr_array((values, tuple(places)), shape=(len(self.sides), size)),
            row_lower=_opened(row_lower),
            row_upper=_opened(row_upper),
            lower=_opened(lower),
            upper=_opened(upper),
            integer=np.isin(np.arange(size), [*self.integers, *binary]),
        )
        return ModelFile(model, tuple(self.columns), self.sense, tuple(self.rows))


def _opened(bounds: np.ndarray) -> np.ndarray:
    return np.where(abs(bounds) >= INFINITE, np.copysign(math.inf, bounds), bounds)
