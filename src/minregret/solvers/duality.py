"""A lower bound from any duals, which does not rest on a solver's tolerances."""

import numpy as np

from minregret.arrays import Floats
from minregret.solvers.model import LinearModel


def dual_bound(model: LinearModel, duals: Floats) -> tuple[float, Floats]:
    """The bound and the reduced costs of a model whose columns are all bounded."""
    sides = np.where(duals > 0, model.row_lower, model.row_upper)
    finite = np.isfinite(sides)
    reduced = model.cost - model.matrix.T @ np.where(finite, duals, 0.0)
    cheapest = np.where(reduced > 0, model.lower, model.upper)
    return float(model.offset + duals[finite] @ sides[finite] + reduced @ cheapest), reduced
