"""Which compiled solver serves which structure. Run this module to compile them ahead of use."""

import math
from functools import cache

import numpy as np
from scipy import sparse

from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Request, Solver
from minregret.core.problem import is_integral
from minregret.engine.branch_and_bound import BranchAndBound
from minregret.engine.notice import announcing_compilation
from minregret.kinds.program.master.replacements import Replacements
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.scenario.assignment import AssignmentSolver, with_tabu_search
from minregret.kinds.program.scenario.compiled_solver import CompiledSolver
from minregret.kinds.program.scenario.covering import cheap_cover
from minregret.kinds.program.scenario.knapsack import KnapsackSolver, pack
from minregret.kinds.program.structure import Pattern, Structure


def solver_for(structure: Structure) -> Solver:
    solver, program = CompiledSolver(structure), structure.program
    if structure.pattern is Pattern.KNAPSACK and is_integral(program.matrix.data):
        return KnapsackSolver(program, solver)
    return with_tabu_search(program, solver) if structure.pattern is Pattern.ASSIGNMENT else solver


@cache
@announcing_compilation()
def load_kernels() -> None:
    """Call each kernel once, so that no solve compiles or loads one on its clock."""
    ones, matrix = np.ones(2), sparse.csr_array(np.ones((1, 2)))
    structure = Structure(Pattern.COVERING, BinaryProgram.covering(matrix, ones, ones))
    CompiledSolver(structure).improve(Request(ones, Deadline()), Answer(None))
    BranchAndBound(structure.program.model, ones[:1], structure.cover_rows, 1).add_cut(ones, 1)
    cheap_cover(matrix, ones, ones > 0, math.inf, work=0)
    Replacements(structure, np.ones(1, dtype=bool)).slopes(ones > 0, ones, ones)
    pairs = np.array([[0, 1]])
    assigner = AssignmentSolver(structure.program, pairs, ones, ones, CompiledSolver(structure))
    assigner.improve(Request(ones, Deadline(), math.inf), Answer(pairs[0] > 0, 1))
    pack(ones, ones, capacity=1, known=ones < 0)


if __name__ == "__main__":
    load_kernels()
