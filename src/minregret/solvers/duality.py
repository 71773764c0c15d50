"""A lower bound from any duals, which does not rest on a solver's tolerances."""

import numpy as np

from minregret.arrays import Floats
from minregret.solvers.model import LinearModel

ROUNDING = 4e-15  # the share of a sum's absolute terms that is allowed for rounding errors


def dual_bound(model: LinearModel, duals: Floats) -> tuple[float, Floats]:
    """The Lagrangian bound and the reduced costs of a model whose columns are all bounded.

    c·v = y·(A v) + (c - yA)·v for any y, however inexact, and each term has a least value.
    """
    sides = np.where(duals > 0, model.row_lower, model.row_upper)
    usable = np.isfinite(sides)
    duals = np.where(usable, duals, 0.0)
    reduced = model.cost - duals @ model.matrix
    cheapest = np.where(reduced > 0, model.lower, model.upper)
    terms = np.concatenate([duals[usable] * sides[usable], reduced * cheapest, [model.offset]])
    # An error in a reduced cost counts for as much as its column can be.
    reach = np.maximum(abs(model.lower), abs(model.upper))
    # A column's sum is taken in sequence, so its error can grow with its length.
    lengths = np.bincount(model.matrix.indices, minlength=len(reduced))
    share = np.maximum(ROUNDING, (lengths + 2) * 2.0**-53)
    allowance = (
        ROUNDING * abs(terms).sum() + (share * (abs(duals) @ abs(model.matrix)) * reach).sum()
    )
    return float(terms.sum() - allowance), reduced
