"""A lower bound on the least true regret, from a mixture of routes against a mixture of policies.

Routes, links and policies join the linear program as they are needed. HiGHS only proposes duals:
the bound is computed from them, over all routes.

docs/trees.md defines routes, links and policies.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.bounds import RELATIVE_SLIP
from minregret.kinds.tree.worst_case.graph import Subgraph
from minregret.kinds.tree.worst_case.kernels.policies import Policy, best_policy
from minregret.kinds.tree.worst_case.kernels.routes import Routes, cheapest_routes, mixture, regrets
from minregret.kinds.tree.worst_case.routes_lp import NO_LINKS, NO_ROUTES, RoutesLp, Solution

TYPICAL_REGRET, LEAST_GAIN, LARGEST_SHARE = 1000.0, 1e-6, 1e7  # in the linear program's unit
POLICIES_A_ROUND, ASCENTS, GUESSES = 3, 8, 10  # ascents start from old policies, guesses from new
TURNED_ARCS = 12  # about so many arcs differ between a guess and the best policy
# With more broken links than this share of the nodes, a mixture says little about the bound.
FEW_LINKS = 0.05


@dataclass(frozen=True, eq=False)
class Round:
    """One solution of the linear program, and what it has led to."""

    bound: float = -math.inf  # on all allowed trees
    ceiling: float = math.inf  # about the most that further rounds can raise the bound to
    x: Floats | None = None
    policies: Sequence[Policy] = ()  # those that are new
    has_grown: bool = False


class Relaxation:
    def __init__(
        self, trees: Subgraph, rivals: Subgraph, regret: float, rng: np.random.Generator
    ) -> None:
        """`trees` has the arcs that a tree may use, which include those of `rivals`."""
        self._problem, self._graph, self._rivals = trees.problem, trees.graph, rivals.graph
        self._is_rivals, self._rng = rivals.mask[trees.arcs], rng
        self._places = np.where(self._is_rivals, self._is_rivals.cumsum() - 1, -1)
        self._unit = regret / TYPICAL_REGRET
        self.lp = RoutesLp(self._graph, self._regrets)
        self.stakes: NDArray[Any] = np.ones(trees.problem.order)  # each node's load times width

    def _regrets(self, policy: Policy, routes: Routes) -> Floats:
        shares = regrets(self._graph, self._places, routes, *policy) / self._unit
        return shares.clip(-LARGEST_SHARE, LARGEST_SHARE)

    def confine(self, is_allowed: Mask, tree: Mask) -> None:
        """Allow only these arcs.

        `tree` must lie among them. Its routes keep the linear program feasible.
        """
        graph, lp = self._graph, self.lp
        lp.allow(is_allowed)
        is_inside, zeros = lp.routes.sums(~tree) == 0, np.zeros(len(tree))
        limits = np.full(len(graph.demand), np.inf)
        limits[graph.heads[lp.routes.lasts[is_inside]]], lp.route_ages[is_inside] = -np.inf, 0
        lp.add_routes(cheapest_routes(graph, zeros, zeros, NO_LINKS, zeros[:0], tree, limits)[1])

    def step(self, deadline: Deadline) -> Round:
        graph, lp, order = self._graph, self.lp, self._problem.order
        if (solution := lp.solve(deadline)) is None:
            return Round()
        by_node = np.argsort(graph.heads[solution.routes.lasts], kind="stable")
        x, loads, broken = mixture(graph, solution.routes, solution.shares, by_node)
        self.stakes = np.bincount(graph.heads, loads * (graph.upper - graph.lower), order)
        bound, routes = self._priced(solution)
        ceiling, policies = self._separated(solution, x, loads)
        lp.add_routes(routes)
        lp.add_links(broken)
        lp.add_policies(policies)
        ceiling = math.inf if len(broken) > FEW_LINKS * order else ceiling
        return Round(bound, ceiling, x, policies, bool(len(routes.arcs) or len(broken) or policies))

    def _priced(self, solution: Solution) -> tuple[float, Routes]:
        """The bound of these duals, and the routes that would lower the linear program."""
        if not solution.policies:
            return -math.inf, NO_ROUTES
        graph, total = self._graph, solution.weights.sum()
        raised, own_rewards, lengths = (
            np.einsum("p,pi->i", solution.weights / total, np.array(each, dtype=float))
            for each in zip(*solution.policies, strict=True)
        )
        costs, rewards = graph.upper.copy(), np.zeros(len(graph.upper))
        costs[self._is_rivals] = self._rivals.lower + raised * (
            self._rivals.upper - self._rivals.lower
        )
        rewards[self._is_rivals], base = own_rewards, graph.demand * lengths
        by_node = np.argsort(solution.links[:, 0], kind="stable")
        links, tolls = solution.links[by_node], solution.tolls[by_node] * self._unit / total
        limits = base + (solution.worth - LEAST_GAIN) * self._unit / total
        values, routes = cheapest_routes(
            graph, costs, rewards, links, tolls, self.lp.is_allowed, limits
        )
        slip = RELATIVE_SLIP * (self._problem.magnitude + tolls.sum() + abs(values).sum())
        return math.fsum(values - base) - slip * self._problem.integral, routes

    def _separated(
        self, solution: Solution, x: Floats, loads: Floats
    ) -> tuple[float, list[Policy]]:
        """The best bound that a policy was found to give this mixture, and the best policies."""
        rng, rivals, found = self._rng, self._rivals, dict[float, Policy]()
        rest = float((loads * self._graph.upper)[~self._is_rivals].sum())
        x, loads = x[self._is_rivals], loads[self._is_rivals]
        stakes = np.sqrt(loads * (rivals.upper - rivals.lower))

        def ascend_from(is_raised: Mask) -> None:
            bound, policy = best_policy(rivals, x, loads, is_raised, True)
            found[round((bound + rest) / self._unit, 6)] = policy

        for each in rng.permutation(len(solution.policies))[:ASCENTS]:
            ascend_from(solution.policies[each].is_raised)
        for _ in range(GUESSES // 2):
            ascend_from(rng.random(len(x)) < 0.5)
            is_turned = rng.random(len(x)) * stakes.sum() < TURNED_ARCS * stakes
            ascend_from(found[max(found)].is_raised ^ is_turned)
        best = sorted(found, reverse=True)[:POLICIES_A_ROUND]
        policies = [found[bound] for bound in best if bound > solution.theta + 10 * LEAST_GAIN]
        return max(best[0], solution.theta) * self._unit, policies
