"""Solutions on graphs. The regret of a tree needs no search, and its lower bound is not covered."""

from typing import Any

from minregret.proofs.check.stream import Integers, Step, Steps, require


def tree_regret(problem: Any, costs: list[int], x: Integers, steps: Steps) -> int:
    """An upper bound on the induced regret: the sum of the tree's paths, less the potentials."""
    depths = _depths(problem, costs, x)
    require(len(depths) == len(problem.nodes), "the solution does not reach every node")
    step, potentials = steps.next()
    require(step is Step.POTENTIALS and len(potentials) == len(depths), "potentials are missing")
    # Potentials rise along a path by no more than its length, so they are at most the distances.
    require(potentials[problem.root] == 0, "the root's potential is not 0")
    for tail, head, cost in zip(problem.tails, problem.heads, costs, strict=True):
        require(potentials[head] - potentials[tail] <= cost, "they rise by more than an arc's cost")
    return sum(depths.values()) - sum(potentials)


def spanning_tree_regret(problem: Any, costs: list[int], x: Integers, steps: Steps) -> int:
    edges = x.nonzero()[0].tolist()
    is_tree = len(_forest(problem, edges)) == len(edges) == len(problem.nodes) - 1
    require(is_tree, "the solution is not a spanning tree")
    cheapest = _forest(problem, sorted(range(len(costs)), key=costs.__getitem__))  # Kruskal's
    return sum(costs[edge] for edge in edges) - sum(costs[edge] for edge in cheapest)


def require_simple_path(problem: Any, x: Integers) -> None:
    """Require that the unit flow x has no cycle, which holds if its arcs form a tree."""
    _depths(problem, [0] * len(x), x)


def _depths(problem: Any, costs: list[int], x: Integers) -> dict[int, int]:
    """The length of the path to each node that the arcs reach. They must be a tree."""
    leaving: dict[int, list[int]] = {}
    for arc in x.nonzero()[0].tolist():
        leaving.setdefault(int(problem.tails[arc]), []).append(arc)
    depths, reached = {problem.root: 0}, [problem.root]
    for node in reached:
        for arc in leaving.pop(node, []):
            head = int(problem.heads[arc])
            require(head not in depths, "the solution enters a node twice")
            depths[head] = depths[node] + costs[arc]
            reached.append(head)
    require(not leaving, "the solution has an arc that the root does not reach")
    return depths


def _forest(problem: Any, edges: list[int]) -> list[int]:
    """Those edges, taken in order, that close no cycle."""
    parents, kept = list(range(len(problem.nodes))), []

    def root(node: int) -> int:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    for edge in edges:
        one, other = root(problem.tails[edge]), root(problem.heads[edge])
        if one != other:
            parents[one] = other
            kept.append(edge)
    return kept


KINDS = {"tree": tree_regret, "spanning_tree": spanning_tree_regret}
