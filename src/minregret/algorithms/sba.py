"""The Scenario-Based Algorithm (section 4.2.2): the best optimum of a range of scenarios."""

from fractions import Fraction
from numbers import Real

from minregret.errors import InputError
from minregret.search import Search

ALPHA, BETA, GAMMA = 0.5, 1.0, 0.05


def solve(
    search: Search, *, sba_alpha: float = ALPHA, sba_beta: float = BETA, sba_gamma: float = GAMMA
) -> None:
    """Algorithm 3, which here keeps the least regret and not the least scenario cost."""
    for position in positions(sba_alpha, sba_beta, sba_gamma):
        search.evaluate(search.solve_scenario(position))


def positions(alpha: float, beta: float, gamma: float) -> list[Fraction]:
    """α, α + γ, ... up to β, in exact arithmetic so that rounding never drops the last one."""
    for name, value in (("sba_alpha", alpha), ("sba_beta", beta), ("sba_gamma", gamma)):
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
            raise InputError(f"{name} must be a number from 0 to 1, not {value!r}")
    first, last, step = (Fraction(v).limit_denominator(10**4) for v in (alpha, beta, gamma))
    if first > last:
        raise InputError(f"sba_alpha ({alpha}) must not be above sba_beta ({beta})")
    if step == 0:
        raise InputError(f"sba_gamma must be at least 0.0001, not {gamma}")
    return [first + index * step for index in range((last - first) // step + 1)]
