"""The range of scenarios that SBA solves (section 4.2.2)."""

from fractions import Fraction

from minregret.settings import SBA_ALPHA, SBA_BETA, SBA_GAMMA, check

ALPHA, BETA, GAMMA = SBA_ALPHA.default, SBA_BETA.default, SBA_GAMMA.default


def positions(alpha: float, beta: float, gamma: float) -> list[Fraction]:
    """α, α + γ, ... up to β, in exact arithmetic so that rounding never drops the last one."""
    check({SBA_ALPHA: alpha, SBA_BETA: beta, SBA_GAMMA: gamma})
    first, last, step = (Fraction(v).limit_denominator(10**4) for v in (alpha, beta, gamma))
    return [first + index * step for index in range((last - first) // step + 1)]
