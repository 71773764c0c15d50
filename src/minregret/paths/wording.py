"""How a summary speaks of a shortest path."""

from collections.abc import Callable

from minregret.paths.problem import ShortestPath
from minregret.problems.wording import Wording, plain_wording


def wording(problem: ShortestPath, quoted: Callable[[str], str]) -> Wording:
    root, target = (quoted(problem.nodes[node]) for node in (problem.root, problem.target))
    counts = [(problem.order, "node"), (problem.size, "arc")]
    return plain_wording(f"path from {root} to {target}", counts, "arc", problem.sense)
