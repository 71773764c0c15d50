"""The linear program of routes and policies, which forgets those that it no longer uses.

It has θ and a column for each route. Its rows give each node a whole route, link the routes to one
tree, and bound θ by a policy.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import compress

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats, Indices, Mask
from minregret.core.limits import Deadline
from minregret.kinds.tree.worst_case.kernels.paths import Graph
from minregret.kinds.tree.worst_case.kernels.policies import Policy
from minregret.kinds.tree.worst_case.kernels.routes import Routes, link_entries
from minregret.solvers.highs import Lp
from minregret.solvers.model import Ending, LinearModel

MOST_AGE, SOLVES_BETWEEN_PURGES = 30, 8  # a row or a column goes after so many idle solves
NO_ROUTES = Routes(np.zeros(1, dtype=np.int64), np.zeros(0, dtype=np.int64))
NO_LINKS = np.zeros((0, 2), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Solution:
    """An optimum, with the routes that it uses and the policies and links that have a dual."""

    theta: float
    routes: Routes
    shares: Floats
    policies: list[Policy]
    weights: Floats
    links: Indices
    tolls: Floats
    worth: Floats  # the dual of each node's row


class RoutesLp:
    def __init__(self, graph: Graph, regrets: Callable[[Policy, Routes], Floats]) -> None:
        """`regrets` gives each route's share of a policy's bound."""
        self._graph, self._regrets, self._order = graph, regrets, len(graph.demand)
        self.routes, self._links, self._policies = NO_ROUTES, NO_LINKS, list[Policy]()
        self.is_allowed = np.ones(len(graph.tails), dtype=bool)
        self._is_link = np.zeros(0, dtype=bool)  # of each row after those of the nodes
        self._row_ages, self.route_ages, self._solves = np.zeros(0), np.zeros(0), 0
        whole = (np.arange(self._order) != graph.root).astype(float)
        self._lp = Lp(
            LinearModel(
                cost=np.ones(1),
                matrix=sparse.csr_array((self._order, 1)),
                row_lower=whole,
                row_upper=whole,
                lower=np.zeros(1),
                upper=np.full(1, np.inf),
                integer=np.zeros(1, dtype=bool),
            )
        )
        self._lp.for_many_changes()

    def allow(self, is_allowed: Mask) -> None:
        """Routes over any other arc get no share."""
        self.is_allowed = is_allowed
        most = self._limits(self.routes)
        self._lp.set_bounds(1 + np.arange(len(most)), np.zeros(len(most)), most)

    def solve(self, deadline: Deadline) -> Solution | None:
        found = self._lp.solve(deadline)
        if found.ending is not Ending.OPTIMAL:
            return None
        shares, duals = found.values[1:], found.duals[self._order :]
        weights, tolls, is_used = duals[~self._is_link], -duals[self._is_link], shares > 1e-9
        solution = Solution(
            found.objective,
            self.routes.among(is_used),
            shares[is_used],
            list(compress(self._policies, weights > 0)),
            weights[weights > 0],
            self._links[tolls > 0],
            tolls[tolls > 0],
            found.duals[: self._order],
        )
        self._row_ages = np.where(duals != 0, 0, self._row_ages + 1)
        self.route_ages, self._solves = np.where(is_used, 0, self.route_ages + 1), self._solves + 1
        if self._solves % SOLVES_BETWEEN_PURGES == 0:
            self._purge()
        return solution

    def add_routes(self, routes: Routes) -> None:
        if not (count := len(routes.lasts)):
            return
        entries, places = link_entries(self._graph, routes, self._links), np.arange(count)
        links, policies = (self._order + np.flatnonzero(k) for k in (self._is_link, ~self._is_link))
        rows = self._graph.heads[routes.lasts], links[entries[:, 0]], policies.repeat(count)
        columns = places, entries[:, 1], np.tile(places, len(policies))
        values = np.ones(count), entries[:, 2], *(-self._regrets(p, routes) for p in self._policies)
        cells = np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))
        matrix, zeros = sparse.csc_array(cells, shape=(self._lp.shape[0], count)), np.zeros(count)
        self._lp.add_columns(zeros, zeros, self._limits(routes), matrix)
        self.routes, self.route_ages = self.routes.joined(routes), np.append(self.route_ages, zeros)

    def add_links(self, links: Indices) -> None:
        if len(links):
            rows, columns, values = link_entries(self._graph, self.routes, links).T
            shape = len(links), self._lp.shape[1]
            self._add_rows(sparse.csr_array((values, (rows, 1 + columns)), shape=shape), True)
            self._links = np.vstack([self._links, links])

    def add_policies(self, policies: list[Policy]) -> None:
        if policies:
            rows = [np.append(-1.0, self._regrets(policy, self.routes)) for policy in policies]
            self._add_rows(sparse.csr_array(-np.array(rows)), False)
            self._policies += policies

    def _add_rows(self, rows: sparse.csr_array, is_link: bool) -> None:
        zeros = np.zeros(rows.shape[0])
        self._lp.add_rows(rows, *((zeros - np.inf, zeros) if is_link else (zeros, zeros + np.inf)))
        self._is_link = np.append(self._is_link, np.full(len(zeros), is_link))
        self._row_ages = np.append(self._row_ages, zeros)

    def _limits(self, routes: Routes) -> Floats:
        return np.where(routes.sums(~self.is_allowed) > 0, 0.0, np.inf)

    def _purge(self) -> None:
        """Delete the rows and routes that have long been idle, if the basis can do without them."""
        is_basic = np.isin(np.arange(sum(self._lp.shape)), self._lp.basis()[0])
        is_basic_route, is_slack = np.split(is_basic[1:], [len(self.route_ages)])
        rows = (self._row_ages <= MOST_AGE) | ~is_slack[self._order :]
        routes = (self.route_ages <= MOST_AGE) | is_basic_route
        self._lp.delete(self._order + np.flatnonzero(~rows), 1 + np.flatnonzero(~routes))
        self._policies = list(compress(self._policies, rows[~self._is_link]))
        self._links, self._is_link = self._links[rows[self._is_link]], self._is_link[rows]
        self.routes, self.route_ages = self.routes.among(routes), self.route_ages[routes]
        self._row_ages = self._row_ages[rows]
