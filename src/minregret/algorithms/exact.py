"""Our best proving method for each kind of problem."""

from collections.abc import Callable
from functools import partial
from typing import Any

from minregret import registry
from minregret.search import Search


def solve_program(search: Search) -> None:
    program_method(search.problem)(search)


def program_method(problem: Any) -> Callable[[Any], None]:
    """By size and structure: enumeration, fictitious play, the compiled search, or else BC."""
    from minregret.programs import enumeration
    from minregret.programs.structure import Kind, detect

    if enumeration.is_tiny(problem):
        return lambda search: enumeration.prove(search, search.oracle.solver)
    if detect(problem).program.is_large:
        from minregret.programs import large

        if smaller := large.on_useful_columns(problem):
            return partial(large.prove_on, smaller, program_method(smaller))
        return lambda search: large.prove(search, search.oracle)
    if detect(problem).kind is Kind.GENERAL:
        from minregret.algorithms import bc

        return bc.solve_program
    from minregret.programs import exact

    return lambda search: exact.prove(search, search.oracle)


def solve_tree(search: Search) -> None:
    """A compact model for the induced regret, and added scenarios for the worst case."""
    from minregret.trees import exact, exact_worst_case
    from minregret.trees.worst_case_oracle import WorstCaseOracle

    if isinstance(search.oracle, WorstCaseOracle):
        exact_worst_case.prove(search, search.oracle)
    else:
        exact.prove(search)


def solve_modelled(search: Search) -> None:
    own_method(search.problem)(search)


def own_method(problem: Any) -> Callable[[Any], None]:
    return registry.KINDS[problem.kind].part("exact").prove
