"""A mixed program as the compiled search takes it, where it can."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from minregret.core.arrays import Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Completion
from minregret.kinds.mixed.completion import Completions
from minregret.kinds.mixed.problem import MixedProgram
from minregret.kinds.program import enumeration
from minregret.kinds.program.problem import fits_tableau
from minregret.kinds.program.structure import Structure
from minregret.solvers import trust
from minregret.solvers.model import LinearModel
from minregret.solvers.tightening import sufficient_bounds


@dataclass(frozen=True, eq=False)
class MixedStructure(Structure):
    completions: Completions = field(kw_only=True)

    @cached_property
    def own_model(self) -> LinearModel:
        """The model with each continuous variable scaled by a power of two to lie within ± 1."""
        model = self.program.model
        ends = np.where(model.integer, [model.lower, model.upper], sufficient_bounds(model))
        units = np.where(model.integer, 1.0, np.ldexp(1.0, np.frexp(abs(ends).max(axis=0))[1]))
        matrix = sparse.csr_array(model.matrix @ sparse.diags_array(units)).sorted_indices()
        lower, upper = ends / units
        return replace(model, cost=model.cost * units, matrix=matrix, lower=lower, upper=upper)

    def completion(self, solution: Mask, deadline: Deadline) -> Completion:
        return self.completions.of(solution, deadline)


def is_searchable(problem: MixedProgram) -> bool:
    """Whether the compiled search can take the problem, and is worth loading for it.

    The other variables must be continuous and bounded. A problem with few 0-1 variables is solved
    without waiting for the kernels.
    """
    if problem.size <= enumeration.MOST_VARIABLES or not fits_tableau(problem.matrix):
        return False
    model = problem.model
    if problem.integer.any() or not trust.is_moderate(model):
        return False
    lower, upper = sufficient_bounds(model)
    is_feasible = (lower <= upper).all() and (model.row_lower <= model.row_upper).all()
    return bool(is_feasible and np.abs([lower, upper]).max() <= trust.LARGEST_VALUE)
