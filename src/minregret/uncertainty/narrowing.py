"""What is left of an uncertainty once one cost, or one driver, is known to be at its midpoint.

Under a budget the known value is the nominal one instead, since a move to any other value would use
up some of the budget.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.problem import Problem
from minregret.uncertainty.intervals import Intervals
from minregret.uncertainty.moves import Driver, Moves
from minregret.uncertainty.named import NamedScenarios


def sways(problem: Problem) -> Floats:
    """For each cost or driver, a bound on how much knowing it lowers the regret of any plan.

    Take any scenario, and move that cost or driver to its known value. A plan's excess over a rival
    then changes by the distance moved, times the difference between their usages.
    """
    uncertainty: Any = problem.uncertainty
    if isinstance(uncertainty, NamedScenarios):
        return np.zeros(0)
    middle, farthest = _middles(moves := uncertainty.moves)
    return farthest * (abs(moves.effects[:, : len(middle)]).T @ problem.usage_spans)


def name_of(problem: Problem, place: int) -> Any:
    drivers = getattr(problem.uncertainty, "drivers", ())
    return drivers[place].name if drivers else problem.label(place)


def narrowed(problem: Problem, place: int) -> Problem:
    old: Any = problem.uncertainty
    if isinstance(old, Intervals):
        is_known, middle = np.arange(len(old.lower)) == place, (old.lower + old.upper) / 2
        ends = (np.where(is_known, middle, each) for each in (old.lower, old.upper))
        return replace(problem, uncertainty=Intervals(*ends))
    middle = _middles(old)[0]
    shift = middle[place] * old.effects[:, [place]].toarray()[:, 0]
    lengths = np.where(np.arange(len(old.lengths)) % len(middle) == place, 0.0, old.lengths)
    drivers = list(old.drivers)
    if drivers:
        name, start, ends = drivers[place]
        drivers[place] = Driver(name, value := start + middle[place], (value,) * len(ends))
    new = replace(old, start=old.start + shift, lengths=lengths, drivers=tuple(drivers))
    return replace(problem, uncertainty=new)


def _middles(moves: Moves) -> tuple[Floats, Floats]:
    """How far each known value is from its start, and from the farther end of its interval."""
    lengths = moves.lengths.reshape(-1, len(moves.drivers) or len(moves.start))
    least, most = lengths.min(axis=0, initial=0), lengths.max(axis=0, initial=0)
    middle = (least + most) / 2 * (moves.budget == np.inf)
    return middle, np.maximum(most - middle, middle - least)
