"""How a summary speaks of a spanning tree."""

from collections.abc import Callable

from minregret.problems.wording import Wording, plain_wording
from minregret.spanning_trees.problem import SpanningTree


def wording(problem: SpanningTree, quoted: Callable[[str], str]) -> Wording:
    counts = [(problem.order, "node"), (problem.size, "edge")]
    return plain_wording("spanning tree", counts, "edge", problem.sense)
