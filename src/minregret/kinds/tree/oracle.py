"""The oracle for trees, which is Dijkstra's algorithm, and a tree's regret in one scenario."""

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.oracle import Answer, Oracle
from minregret.core.scoring import Scorer, WorstCase
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.uncertainty.intervals import induced_scenario


class TreeOracle(Oracle[ShortestPathTree]):
    def minimise(self, costs: Floats, deadline: Deadline, start: Mask | None = None) -> Answer:
        tree = self.problem.shortest_path_tree(costs)
        value = self.problem.cost(tree, costs)
        return Answer(tree, value, value)


class InducedRegret(Scorer):
    """The thesis's score. A tree's cost is not linear in its arcs, so there is no linear cut."""

    def __init__(self, problem: ShortestPathTree, oracle: Oracle) -> None:
        self.problem, self._oracle = problem, oracle

    def worst_case(self, solution: Mask, deadline: Deadline) -> WorstCase:
        return self.regret_when(solution, raised=solution)

    def regret_when(self, solution: Mask, raised: Mask) -> WorstCase:
        """The tree's regret in the scenario with these arcs at their upper cost."""
        costs = induced_scenario(self.problem, raised)
        best, value = self._oracle.minimise(costs, Deadline()), self.problem.cost(solution, costs)
        assert best.solution is not None
        regret = max(0.0, value - best.value)
        return WorstCase(solution, regret, regret, raised, value, best.solution)
