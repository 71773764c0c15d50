"""How a summary speaks of a shortest path tree."""

from collections.abc import Callable

from minregret.problems.tree import ShortestPathTree
from minregret.problems.wording import Wording

OBJECTIVES = {
    "induced": {
        "objective": "the thesis's regret, which can be below the true maximum regret",
        "scenario": "The induced scenario has the chosen arcs at their upper cost "
        "and all others at their lower.",
        "unbeaten": "its induced scenario",
    },
    "worst-case": {
        "objective": "the largest regret over all scenarios",
        "scenario": "The scenario that hurts most has an arc at its upper cost if the solution "
        "sends more paths along it than the rival does, and otherwise at its lower.",
    },
}


def wording(problem: ShortestPathTree, quoted: Callable[[str], str]) -> Wording:
    return Wording(
        title=f"shortest path tree from {quoted(problem.nodes[problem.root])}",
        counts=[(problem.order, "node"), (problem.size, "arc")],
        variable="arc",
        outcome="the solution's paths add up to {} and the rival's to {}",
        **OBJECTIVES[problem.objective],
    )
