"""What is left of an uncertainty once one cost, or one driver, is known to be at its midpoint."""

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

    Each scenario has a counterpart in which that one is at its midpoint, half a width away at most.
    There a plan's excess over a rival differs by that distance times their difference in usage.
    """
    uncertainty: Any = problem.uncertainty
    if isinstance(uncertainty, NamedScenarios):
        return np.zeros(0)
    least, most = _reach(moves := uncertainty.moves)
    return (most - least) / 2 * (abs(moves.effects[:, : len(most)]).T @ problem.usage_spans)


def name_of(problem: Problem, place: int) -> Any:
    drivers = getattr(problem.uncertainty, "drivers", ())
    return drivers[place].name if drivers else problem.label(place)


def narrowed(problem: Problem, place: int) -> Problem:
    old: Any = problem.uncertainty
    if isinstance(old, Intervals):
        is_known, middle = np.arange(len(old.lower)) == place, (old.lower + old.upper) / 2
        ends = (np.where(is_known, middle, each) for each in (old.lower, old.upper))
        return replace(problem, uncertainty=Intervals(*ends))
    least, most = _reach(old)
    shift = (least[place] + most[place]) / 2 * old.effects[:, [place]].toarray()[:, 0]
    lengths = np.where(np.arange(len(old.lengths)) % len(most) == place, 0.0, old.lengths)
    drivers = [_known(each) if at == place else each for at, each in enumerate(old.drivers)]
    new = replace(old, start=old.start + shift, lengths=lengths, drivers=tuple(drivers))
    return replace(problem, uncertainty=new)


def _reach(moves: Moves) -> tuple[Floats, Floats]:
    """How far each cost or driver can go down and up from its start."""
    lengths = moves.lengths.reshape(-1, len(moves.drivers) or len(moves.start))
    return lengths.min(axis=0, initial=0), lengths.max(axis=0, initial=0)


def _known(driver: Driver) -> Driver:
    name, start, ends = driver
    middle = (min(start, *ends) + max(start, *ends)) / 2
    return Driver(name, middle, (middle,) * len(ends))
