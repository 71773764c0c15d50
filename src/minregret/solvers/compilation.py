"""Compile a CVXPY problem once to sparse matrices, so that no loop goes through CVXPY."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np
from scipy import sparse

from minregret.core.arrays import Indices
from minregret.solvers.model import LinearModel
from minregret.solvers.stopwatch import building


@dataclass(frozen=True)
class Compiled:
    model: LinearModel
    starts: dict[int, int]

    def columns(self, variable: cp.Variable) -> Indices:
        """The model's column of each entry of `variable`, with the entries listed row by row."""
        by_column = self.starts[variable.id] + np.arange(variable.size)
        return by_column.reshape(variable.shape, order="F").ravel()


@building()
def compile_problem(problem: cp.Problem) -> Compiled:
    """Compile a linear minimisation."""
    # CVXPY's own bridge to SCIP drops empty rows and passes no start, so take only the matrices.
    data, _, inverse = problem.get_problem_data(cp.HIGHS)
    size = len(data["c"])
    lower, upper = (
        np.full(size, default) if data[key] is None else np.array(data[key], dtype=np.float64)
        for key, default in (("lower_bounds", -np.inf), ("upper_bounds", np.inf))
    )
    boolean = np.asarray(data["bool_vars_idx"], dtype=np.int64)
    lower[boolean] = np.maximum(lower[boolean], 0)
    upper[boolean] = np.minimum(upper[boolean], 1)
    integer = np.zeros(size, dtype=bool)
    integer[boolean] = True
    integer[np.asarray(data["int_vars_idx"], dtype=np.int64)] = True
    row_upper = np.asarray(data["b"], dtype=np.float64)
    equality = np.arange(len(row_upper)) < data["dims"].zero
    model = LinearModel(
        cost=np.asarray(data["c"], dtype=np.float64),
        offset=float(inverse[-1][cp.settings.OFFSET]),
        matrix=sparse.csr_array(data["A"]),
        row_lower=np.where(equality, row_upper, -np.inf),
        row_upper=row_upper,
        lower=lower,
        upper=upper,
        integer=integer,
    )
    return Compiled(model, dict(data["param_prob"].var_id_to_col))
