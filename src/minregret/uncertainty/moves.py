"""A budget on how many costs move (Bertsimas and Sim, 2003), and drivers that move many at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, plain_numbers
from minregret.core.problem import is_integral
from minregret.core.scoring import Uncertainty


class Driver(NamedTuple):
    """A factor that moves many costs: its value at the start, and after each of its moves."""

    name: str
    start: float
    ends: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Moves(Uncertainty):
    """A scenario makes a share from 0 to 1 of each move. The shares sum to at most the budget.

    The whole move k adds `lengths[k]` times column k of `effects` to the `start` costs. A cost or a
    driver that can go either way has two moves. No scenario gains by making both.
    """

    start: Floats
    effects: sparse.csr_array
    lengths: Floats
    budget: float = math.inf
    # The moves are ordered as each driver's first move, and then each driver's second.
    drivers: tuple[Driver, ...] = ()
    likely: Floats | None = None  # the shares of the nominal scenario, unless they are all 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "effects", sparse.csr_array(self.effects, dtype=np.float64))

    @property
    def name(self) -> str:  # type: ignore[override]
        return "drivers" if self.drivers else "budget"

    @property
    def moves(self) -> Self:
        return self

    @cached_property
    def directions(self) -> sparse.csr_array:
        return sparse.csr_array(self.effects @ sparse.diags_array(self.lengths))

    @cached_property
    def _gains(self) -> sparse.csr_array:
        return sparse.csr_array(self.directions.T)

    @cached_property
    def lower(self) -> Floats:  # type: ignore[override]
        return self.start - self._farthest(-self.directions)

    @cached_property
    def upper(self) -> Floats:  # type: ignore[override]
        return self.start + self._farthest(self.directions)

    def _farthest(self, directions: sparse.csr_array) -> Floats:
        """How far each cost rises if the whole budget goes to it."""
        rows = directions.tocoo().row
        rises = np.maximum(directions.data[np.lexsort((-directions.data, rows))], 0)
        ranks = np.arange(len(rows)) - directions.indptr[rows]
        reached = rises * np.clip(self.budget - ranks, 0, 1)
        return np.bincount(rows, reached, len(self.start)).astype(float)

    @property
    def nominal(self) -> Floats:
        return self.start if self.likely is None else self.costs(self.likely)

    def costs(self, scenario: Floats) -> Floats:
        return self.start + self.directions @ scenario

    def worst_for(self, usage: Floats) -> Floats:
        gains, shares = self._gains @ usage, np.zeros(len(self.lengths))
        shares[np.argsort(-gains, kind="stable")] = self._shares
        return shares * (gains > 0)

    def most(self, usages: Floats) -> Floats:
        """For each row of `usages`, the greatest usage·costs over all scenarios."""
        gains = np.sort(np.maximum(self._gains @ usages.T, 0), axis=0)[::-1]
        return np.einsum("pj,j->p", usages, self.start) + np.einsum("k,kp->p", self._shares, gains)

    @cached_property
    def _shares(self) -> Floats:
        """The share that a worst scenario makes of each move, from the greatest gain down."""
        return np.clip(self.budget - np.arange(len(self.lengths)), 0, 1)

    def corners(self, most: int) -> Floats | None:
        """The scenarios among which every linear function has its maximum.

        The result is None if there are more than `most` of them.
        """
        moving, count = np.flatnonzero(self.lengths), int(np.count_nonzero(self.lengths))
        whole, part = int(min(self.budget, count)), self.budget % 1 if self.budget < count else 0
        total = sum(math.comb(count, size) for size in range(whole + 1))
        if total + bool(part) * math.comb(count, whole) * (count - whole) > most:
            return None
        places, corners = np.arange(len(self.lengths)), []
        for size in range(whole + 1):
            for made in combinations(moving, size):
                corners.append(shares := np.isin(places, made).astype(float))
                rest = np.setdiff1d(moving, made) if part and size == whole else ()
                corners += [shares + part * (places == move) for move in rest]
        return np.array(corners)

    def details(self, scenario: Floats) -> dict[str, Any]:
        shares = scenario.reshape(-1, len(self.drivers)).T.tolist() if self.drivers else []
        values = {
            name: start + sum(share * (end - start) for share, end in zip(made, ends, strict=True))
            for (name, start, ends), made in zip(self.drivers, shares, strict=True)
        }
        return {"drivers": values} if values else {}

    @property
    def keeps_integers(self) -> bool:
        return is_integral(np.append(self.effects.data, min(self.budget, len(self.lengths))))

    @property
    def amounts(self) -> Floats:
        return np.append(self.start, self.lengths)

    def with_amounts(self, amounts: Floats) -> Self:
        return replace(self, start=amounts[: len(self.start)], lengths=amounts[len(self.start) :])

    def plain(self) -> dict[str, Any]:
        cells = self.effects.tocoo()
        return {
            "uncertainty": self.name,
            "start": plain_numbers(self.start),
            "effects": [cells.row.tolist(), cells.col.tolist(), plain_numbers(cells.data)],
            "lengths": plain_numbers(self.lengths),
            "budget": None if self.budget == math.inf else self.budget,
            "drivers": self.drivers,
            "nominal": None if self.likely is None else plain_numbers(self.likely),
        }

    @classmethod
    def from_plain(cls, data: Mapping[str, Any]) -> Self:
        start, lengths = (np.array(data[key], dtype=np.float64) for key in ("start", "lengths"))
        rows, columns, values = data["effects"]
        return cls(
            start,
            sparse.csr_array((values, (rows, columns)), shape=(len(start), len(lengths))),
            lengths,
            math.inf if data["budget"] is None else data["budget"],
            tuple(Driver(name, value, tuple(ends)) for name, value, ends in data["drivers"]),
            None if data["nominal"] is None else np.array(data["nominal"], dtype=np.float64),
        )
