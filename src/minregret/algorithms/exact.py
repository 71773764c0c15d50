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
    from minregret.kinds.program import enumeration
    from minregret.kinds.program.structure import Pattern, detect

    if enumeration.is_tiny(problem):
        return lambda search: enumeration.prove(search, search.oracle.solver)
    if detect(problem).program.is_large:
        from minregret.kinds.program import large

        if smaller := large.on_useful_columns(problem):
            return partial(large.prove_on, smaller, program_method(smaller))
        return lambda search: large.prove(search, search.oracle)
    if detect(problem).pattern is Pattern.GENERAL:
        from minregret.algorithms import bc

        return bc.solve_program
    from minregret.kinds.program import compiled_search

    return lambda search: compiled_search.prove(search, search.oracle)


def solve(search: Search) -> None:
    method(search.problem)(search)


def method(problem: Any) -> Callable[[Any], None]:
    return registry.resolve(registry.methods_for(problem).exact)
