"""The model (5.15)-(5.23) in SCIP, as the MILP, VND and fix-and-optimize use it."""

from collections.abc import Sequence

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.kinds.regret_model import prove_with
from minregret.kinds.tree.bounds import Distances
from minregret.kinds.tree.flows.multi_commodity import multi_commodity
from minregret.kinds.tree.flows.scopes import Reduced, literal_scope, reduced_by, reduced_scope
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.search import Search
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending
from minregret.solvers.stopwatch import building
from minregret.solvers.units import Amounts


class FlowModel:
    """The flow model of a search. The search needs an incumbent, which reductions always keep."""

    @building()
    def __init__(self, search: Search[ShortestPathTree], reductions: bool | Reduced) -> None:
        self._search, self._slip = search, Distances(search.problem).slip
        if not reductions:
            self._scope = literal_scope(search)
        else:
            known = reductions if isinstance(reductions, Reduced) else reduced_by(search)
            self._scope = reduced_scope(search, known)
        search.count("flow_variables", len(self._scope.flow_arcs))
        model, self._x = multi_commodity(search.problem, self._scope)
        z = Amounts(np.flatnonzero(model.cost < 0), search.problem.upper[self._scope.arcs].max())
        self._scip = Mip(model, search.deadline, self._x, z)
        self._scip.favour_proof()

    def near(self, tree: Mask, changes: int) -> Row:
        """A row that admits only the trees that lack at most `changes` of this tree's arcs."""
        columns = self._x[tree[self._scope.arcs]]
        return Row(columns, np.ones(len(columns)), lower=float(tree.sum() - changes))

    def improve(self, extra_rows: Sequence[Row] = ()) -> None:
        """Offer the search the best tree below its cutoff.

        Without `extra_rows` the model covers all trees, so the search also gets its bound.
        """
        search = self._search
        if not extra_rows:
            prove_with(search, self._scip, self._x, self._offer, self._slip)
            return
        outcome = self._scip.solve(
            search.deadline, cutoff=search.cutoff, extra_rows=extra_rows, on_solution=self._offer
        )
        if outcome.values is not None:
            self._offer(outcome.values)
        if outcome.ending is Ending.STOPPED:
            raise TimeUp

    def _offer(self, values: Floats) -> None:
        tree = np.zeros(self._search.problem.size, dtype=bool)
        tree[self._scope.arcs[values > 0.5]] = True
        self._search.evaluate(tree)
