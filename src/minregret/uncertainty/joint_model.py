"""The models that find the greatest excess over a set of moves: see `adversary`."""

import math
from typing import Any

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.limits import Deadline
from minregret.core.rows import Row
from minregret.core.scaling import TOLERANCE
from minregret.solvers.blocks import Columns, Rows, assemble, selection
from minregret.solvers.highs import Lp
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending
from minregret.solvers.units import unit_for
from minregret.uncertainty.moves import Moves


class JointModel:
    """A MILP that chooses the rival and a corner of the scenarios together, for a positive weight.

    Beside the kind's model, it has a 0-1 variable that says whether each move is made, and a column
    for the product of that variable and the move's effect on the rival. A fractional budget needs a
    second such pair, for the one move that is made in part. Only the objective depends on the plan.
    """

    def __init__(self, problem: Any, moves: Moves, ranges: Floats) -> None:
        self._problem, self._moves, model = problem, moves, problem.model
        moving = np.flatnonzero(moves.lengths)
        part = moves.budget % 1 if moves.budget < len(moving) else 0.0
        self._moving, self._shares = np.tile(moving, 1 + bool(part)), np.ones(len(moving))
        self._shares = np.append(self._shares, part * self._shares if part else [])
        self._effects = sparse.diags_array(np.sign(moves.lengths)) @ moves.effects.T
        effects = sparse.csr_array(self._effects)[self._moving]
        plus, minus = effects.maximum(0), effects.minimum(0)
        least, most = plus @ ranges[0] + minus @ ranges[1], plus @ ranges[1] + minus @ ranges[0]
        on_rival = effects @ selection(problem.usage_columns[: len(moves.start)], len(model.cost))
        count, one, is_whole = len(least), sparse.eye_array(len(least)), self._shares == 1
        columns = [
            Columns(0 * model.cost, model.lower, model.upper, model.integer),
            Columns(np.zeros(count), upper=1.0, integer=True),
            Columns(np.zeros(count), np.minimum(least, 0), np.maximum(most, 0)),
        ]
        sums = sparse.csr_array(np.array([is_whole, ~is_whole], dtype=float))
        rows = [
            Rows([model.matrix, None, None], model.row_lower, model.row_upper),
            Rows([None, -sparse.diags_array(least), one], lower=0.0),
            Rows([-on_rival, -sparse.diags_array(most), one], lower=-most),
            Rows([None, sums, None], upper=np.array([math.floor(min(moves.budget, count)), 1.0])),
            Rows([None, selection(self._moving, len(moves.lengths)).T, None], upper=1.0),
        ]
        self._made, self._width = len(model.cost) + np.arange(count), len(model.cost)
        self._mip = Mip(assemble(columns, rows), Deadline(), self._made)
        self._mip.favour_proof()

    def aim(self, usage: Floats, weight: float) -> None:
        problem, moves = self._problem, self._moves
        start, on_rival = np.append(moves.start, problem.further_costs), np.zeros(self._width)
        on_rival[problem.usage_columns] = weight * start
        gains = (self._effects @ usage[: len(moves.start)])[self._moving]
        reach = self._shares * abs(moves.lengths)[self._moving]
        self._mip.set_cost(np.r_[on_rival, -reach * gains, weight * reach])
        self._constant, self._tried = math.fsum(start * usage), list[Row]()

    def beyond(self, known: float, deadline: Deadline) -> tuple[Floats | None, float]:
        """An untried scenario that may exceed the known excess, and a bound on all untried ones."""
        cutoff = self._constant - known - TOLERANCE
        outcome = self._mip.solve(deadline, cutoff=cutoff, extra_rows=self._tried)
        high = self._constant - outcome.bound
        if outcome.values is None:
            return None, high if outcome.ending is Ending.STOPPED else known
        self._tried.append(Row.excluding(self._made, made := outcome.values > 0.5))
        scenario = np.bincount(self._moving, self._shares * made, len(self._moves.lengths))
        return scenario.astype(float), high


class LeastOptimum:
    """A linear program that bounds the greatest excess, for a weight of 0 or less.

    The cheapest of the rivals found so far takes the place of a scenario's optimum.
    """

    def __init__(self, problem: Any, moves: Moves, usage: Floats, weight: float) -> None:
        self._moves, self._start = moves, np.append(moves.start, problem.further_costs)
        self._usage, self._weight, self._seen = usage, weight, set[bytes]()
        self._unit, count = unit_for(problem.largest_cost), len(moves.lengths)
        columns = [Columns(np.zeros(count), upper=1.0), Columns(-np.ones(1), lower=-np.inf)]
        spent = Rows([sparse.csr_array(np.ones((1, count))), None], upper=moves.budget)
        self._lp = Lp(assemble(columns, [spent]))

    def highest_with(self, rival: Floats) -> tuple[Floats | None, float]:
        """Add this rival, and return the program's best scenario and its bound on the excess.

        The scenario is None if the rival had been added before.
        """
        if (key := rival.tobytes()) in self._seen:
            return None, math.inf
        self._seen.add(key)
        both = (self._usage - self._weight * rival) / self._unit
        gains = self._moves.directions.T @ both[: len(self._moves.start)]
        most = math.fsum(self._start * both)
        self._lp.add_row(Row(np.arange(len(gains) + 1), np.append(-gains, 1.0), upper=most))
        solved = self._lp.solve(Deadline()).optimal()
        return solved.values[:-1].clip(0, 1), -solved.objective * self._unit
