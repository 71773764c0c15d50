"""The oracle for trees under the induced objective: Dijkstra's algorithm."""

from collections.abc import Callable

from minregret.arrays import Floats, Mask
from minregret.limits import Cores, Deadline
from minregret.problems.oracle import Answer, Regret
from minregret.problems.tree import ShortestPathTree


class TreeOracle:
    def __init__(self, problem: ShortestPathTree) -> None:
        self.problem, self.cores = problem, Cores()

    def minimise(self, costs: Floats, deadline: Deadline) -> Answer:
        tree = self.problem.shortest_path_tree(costs)
        value = self.cost(tree, costs)
        return Answer(tree, value, value)

    def regret(self, solution: Mask, deadline: Deadline) -> Regret:
        return self.regret_when(solution, raised=solution)

    def regret_when(self, solution: Mask, raised: Mask) -> Regret:
        """The tree's regret in one scenario."""
        costs = self.problem.induced_scenario(raised)
        adversary = self.problem.shortest_path_tree(costs)
        value = self.cost(solution, costs)
        regret = max(0.0, value - self.cost(adversary, costs))
        return Regret(solution, regret, regret, raised, value, adversary)

    def cost(self, tree: Mask, costs: Floats) -> float:
        return self.problem.cost(tree, costs)


def prepare(problem: ShortestPathTree) -> Callable[[], TreeOracle]:
    return lambda: TreeOracle(problem)
