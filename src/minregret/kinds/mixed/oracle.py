"""The oracle for mixed programs, and `exact` on them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from minregret.core.limits import Deadline
from minregret.core.oracle import Solver
from minregret.errors import InputError
from minregret.kinds.mixed.completion import UNBOUNDED, Completions, is_endless
from minregret.kinds.mixed.problem import MixedProgram
from minregret.kinds.mixed.solver import MixedSolver
from minregret.kinds.mixed.structure import MixedStructure, is_searchable
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.structure import Pattern, Structure
from minregret.search import Search
from minregret.uncertainty.generation import generate_from_midpoint


class MixedOracle(ProgramOracle):
    @classmethod
    def prepare(cls, problem: MixedProgram) -> Callable[[], ProgramOracle]:
        if not is_searchable(problem):
            return lambda: cls.around(_bounded(problem))
        from minregret.kinds.program.scenario.general_solver import GeneralSolver
        from minregret.kinds.program.scenario.kernels import load_kernels

        load_kernels()
        return partial(cls.around, problem, GeneralSolver)

    @classmethod
    def around(
        cls, problem: MixedProgram, wrap: Callable[[Structure, MixedSolver], Solver] | None = None
    ) -> ProgramOracle:
        """An oracle that uses a `MixedSolver`, or the solver that `wrap` builds around one."""
        structure = MixedStructure(Pattern.GENERAL, problem, completions=Completions(problem))
        solver = MixedSolver(problem, structure.completions)
        return cls(structure, wrap(structure, solver) if wrap else solver)


def _bounded(problem: MixedProgram) -> MixedProgram:
    """The problem with a bounded objective. An unbounded problem is refused.

    A model that has a ray but no solution is infeasible, not unbounded. Its certain costs then make
    no difference, and are set to zero.
    """
    if not is_endless(problem.model):
        return problem
    problem = replace(problem, certain=0 * problem.certain)
    if MixedOracle.around(problem).minimise(0 * problem.lower, Deadline()).solution is not None:
        raise InputError(UNBOUNDED)
    return problem


def prove(search: Search[MixedProgram]) -> None:
    method_for(search.problem)(search)


def method_for(problem: MixedProgram) -> Callable[[Search], None]:
    if not is_searchable(problem):
        return generate_from_midpoint
    from minregret.kinds.program import compiled_search

    return compiled_search.prove
