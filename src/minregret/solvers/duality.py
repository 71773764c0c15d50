"""A lower bound from any duals, which does not rest on a solver's tolerances."""

import numpy as np

from minregret.core.arrays import Floats
from minregret.solvers.model import LinearModel

ROUNDING = 4e-15  # the share of a sum's absolute terms that is allowed for rounding errors


def dual_bound(model: LinearModel, duals: Floats) -> tuple[float, Floats]:
    """The Lagrangian bound and the reduced costs of a model.

    c·v = y·(A v) + (c - yA)·v for any y, however inexact, and each term has a least value.
    The bound is minus infinity if a column that has no limit may lower the cost.
    """
    sides = np.where(duals > 0, model.row_lower, model.row_upper)
    usable = np.isfinite(sides)
    duals = np.where(usable, duals, 0.0)
    reduced = model.cost - duals @ model.matrix
    # A column's sum is taken in sequence, so its error can grow with its length.
    lengths = np.bincount(model.matrix.indices, minlength=len(reduced))
    share = np.maximum(ROUNDING, (lengths + 2) * 2.0**-53)
    error = share * (abs(duals) @ abs(model.matrix))
    no_lower, no_upper = np.isinf(model.lower), np.isinf(model.upper)
    if ((no_lower & (reduced > -error)) | (no_upper & (reduced < error))).any():
        return -np.inf, reduced
    lower, upper = np.where(no_lower, 0, model.lower), np.where(no_upper, 0, model.upper)
    cheapest = np.where(reduced > 0, lower, upper)
    terms = np.concatenate([duals[usable] * sides[usable], reduced * cheapest, [model.offset]])
    # An error in a reduced cost counts for as much as its column can be.
    allowance = ROUNDING * abs(terms).sum() + (error * np.maximum(abs(lower), abs(upper))).sum()
    return float(terms.sum() - allowance), reduced
