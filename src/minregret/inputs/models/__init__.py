"""Problems from Python objects: CVXPY models, arrays, DataFrames, dicts and graphs."""

from minregret.inputs.models.arrays import assignment, from_arcs, from_arrays, selection
from minregret.inputs.models.cvxpy_models import from_cvxpy

__all__ = ["assignment", "from_arcs", "from_arrays", "from_cvxpy", "selection"]
