"""Restate a problem in units that suit the solvers' tolerances.

Costs with a few decimals become integers, so their regrets are exact and bounds may be rounded.
Any other costs are scaled by a power of two, which loses nothing, and bounds are never rounded.
"""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

import numpy as np

from minregret.core.arrays import Floats
from minregret.core.problem import MAX_TOTAL_COST, Problem
from minregret.errors import InputError

AnyProblem = TypeVar("AnyProblem", bound=Problem)

# With real costs, values this close count as equal. A small cost or width is near TYPICAL_COST.
TOLERANCE = 1e-6
TYPICAL_COST = 2.0**8
LARGEST_COST = 2.0**33
LARGEST_TRUSTED_COST = 2.5e8  # up to here `solvers.units.DOUBT` is less than half a whole cost
# Costs with more than a few decimals count as reals, unless the integers would be small.
FEW_DECIMALS, MOST_DECIMALS, SMALL_TOTAL = 6, 15, 1e10
LEAST_RESOLVED = 1e4 * TOLERANCE
LARGEST_WEIGHT = 1e6
WHOLE_RATIO = 2.0**13  # the score of a relative regret of 1, so that the tolerances suit it too


def normalise(problem: AnyProblem) -> tuple[AnyProblem, Fraction]:
    """The scaled minimisation, and what one unit of its costs is worth in the original."""
    costs = problem.amounts
    scaled, unit = _as_integers(costs, problem.magnitude) or _as_moderate_reals(costs, problem)
    if not are_moderate_costs(scaled) and not problem.as_minimisation(scaled).integral:
        # Continuous variables keep the regrets from being whole, so large integers gain nothing.
        with suppress(InputError):
            if are_moderate_costs((reals := _as_moderate_reals(costs, problem))[0]):
                scaled, unit = reals
    minimisation, unit = problem.as_minimisation(scaled), unit * problem.weight_unit
    if problem.constant:
        minimisation = replace(minimisation, offset=float(Fraction(str(problem.constant)) / unit))
    return minimisation, unit


def in_moderate_unit(weights: Floats) -> tuple[Floats, Fraction]:
    """The weights rescaled to a moderate size, and what one unit of the result stands for.

    They become integers if those are not too large. Otherwise a power of two brings the least
    positive weight near 1.
    """
    whole = _as_integers(weights, weights.sum()) if weights.max() <= MAX_TOTAL_COST else None
    if whole and (whole[0].max() <= LARGEST_WEIGHT or whole[1] >= 1):
        return whole
    exponent = math.frexp(weights[weights > 0].min())[1] - 1
    return np.ldexp(weights, -exponent), Fraction(2) ** exponent


def are_moderate_costs(costs: Floats | float) -> bool:
    """Whether a floating-point solver can be trusted with these costs: see `solvers.trust`."""
    return bool(np.abs(costs).max(initial=0) <= LARGEST_TRUSTED_COST)


def rounded_up(bound: float, integral: bool) -> float:
    """A solver's lower bound, raised to the next integer if only integers can be attained."""
    if not integral or not math.isfinite(bound):
        return bound
    return float(math.ceil(bound - min(0.5, 1e-4 + 1e-9 * abs(bound))))


def just_below(value: float, integral: bool) -> float:
    """Anything that improves on `value` lies below this, with a margin for rounding errors."""
    if not math.isfinite(value):
        return value
    return value - 1 + min(0.5, 1e-3 + 1e-8 * abs(value)) if integral else value - TOLERANCE


def resolution(integral: bool) -> float:
    """The least difference in value that matters. A solver may ignore a hundredth of it."""
    return 1.0 if integral else 20 * TOLERANCE


def _as_integers(costs: Floats, magnitude: float) -> tuple[Floats, Fraction] | None:
    for decimals in range(MOST_DECIMALS + 1):
        scaled = costs * 10.0**decimals
        total = magnitude * 10.0**decimals
        if decimals and total > (MAX_TOTAL_COST / 2 if decimals <= FEW_DECIMALS else SMALL_TOTAL):
            break
        rounded = np.rint(scaled)
        slip = 5e-16 * np.abs(scaled) if decimals else 0.0
        if (np.abs(scaled - rounded) <= slip).all():
            divisor = int(np.gcd.reduce(rounded.astype(np.int64))) or 1
            return rounded / divisor, Fraction(divisor, 10**decimals)
    return None


def _as_moderate_reals(costs: Floats, problem: Problem) -> tuple[Floats, Fraction]:
    """Scale by a power of two, so that the small costs and widths come near `TYPICAL_COST`.

    The small ones set the scale because regrets are about as large as the intervals' widths, and
    penalties or offsets can be far larger.
    """
    sizes, widths = np.abs(costs[costs != 0]), problem.upper - problem.lower
    widths = widths[widths > 1e-14 * np.abs(problem.uncertainty.lower)]  # any less is rounding
    small = min(np.quantile(each, 0.25, method="lower") for each in (sizes, widths) if len(each))
    large = max(sizes.max() / LARGEST_COST, 2 * problem.magnitude / MAX_TOTAL_COST)
    exponent = math.frexp(max(small / TYPICAL_COST, large))[1]
    if math.ldexp(small, -exponent) < LEAST_RESOLVED:
        raise InputError(
            f"costs as large as {sizes.max():g} leave too few digits for costs or widths "
            f"as small as {small:g}: lower the largest costs, or round the smallest"
        )
    return np.ldexp(costs, -exponent), Fraction(2) ** exponent
