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
        """Each continuous variable has a unit in which it lies within ± 1: a power of two."""
        model = self.program.model
        ends = np.where(model.integer, [model.lower, model.upper], sufficient_bounds(model))
        units = np.where(model.integer, 1.0, np.ldexp(1.0, np.frexp(abs(ends).max(axis=0))[1]))
        matrix = sparse.csr_array(model.matrix @ sparse.diags_array(units)).sorted_indices()
        lower, upper = ends / units
        return replace(model, cost=model.cost * units, matrix=matrix, lower=lower, upper=upper)

    def completion(self, solution: Mask, deadline: Deadline) -> Completion:
        return self.completions.of(solution, deadline)


def is_searchable(problem: MixedProgram) -> bool:
    """Its other variables must be continuous and bounded. Few 0-1 variables wait for no kernel."""
    if problem.size <= enumeration.MOST_VARIABLES or not fits_tableau(problem.matrix):
        return False
    model = problem.model
    if problem.integer.any() or not trust.is_moderate(model):
        return False
    lower, upper = sufficient_bounds(model)
    is_feasible = (lower <= upper).all() and (model.row_lower <= model.row_upper).all()
    return bool(is_feasible and np.abs([lower, upper]).max() <= trust.LARGEST_VALUE)
