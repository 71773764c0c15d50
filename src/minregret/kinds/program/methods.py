"""`exact` on a 0-1 program under interval regret. docs/programs.md describes its methods."""

from collections.abc import Callable
from functools import partial
from typing import Any

from minregret.kinds.program import enumeration
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import detect
from minregret.search import Search


def prove(search: Search[BinaryProgram]) -> None:
    method_for(search.problem)(search)


def method_for(problem: BinaryProgram) -> Callable[[Any], None]:
    """Choose the method by size and structure. Only that one is imported, as some load slowly."""
    if enumeration.is_tiny(problem):
        return lambda search: enumeration.prove(search, search.oracle.solver)
    if detect(problem).program.is_large:
        from minregret.kinds.program import large

        if smaller := large.on_useful_columns(problem):
            return partial(large.prove_on, smaller, method_for(smaller))
        return lambda search: large.prove(search, search.oracle)
    from minregret.kinds.program import compiled_search

    return compiled_search.prove
