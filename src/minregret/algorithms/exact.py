"""Our best proving method. The registry names it for each kind of problem and each question."""

from minregret import registry
from minregret.search import Search


def solve(search: Search) -> None:
    registry.resolve(registry.methods_for(search.problem).exact)(search)
