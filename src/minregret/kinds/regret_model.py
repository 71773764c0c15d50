"""Close the bounds with a model whose objective is the regret itself."""

from collections.abc import Callable

from minregret.core.arrays import Floats, Indices
from minregret.core.limits import TimeUp
from minregret.core.rows import Row
from minregret.search import Search
from minregret.solvers.mip import Mip
from minregret.solvers.model import Ending


def prove_with(
    search: Search, scip: Mip, x: Indices, offer: Callable[[Floats], None], slip: float = 0.0
) -> None:
    """Solve the model in `scip` until the search's bounds meet.

    `scip` reports the values of the 0-1 columns `x`, and `offer` passes them to the search as a
    solution. Until a solve has ended, its bounds may be too high by `slip`.
    """
    while not search.closed:
        outcome = scip.solve(
            search.deadline,
            cutoff=search.proof_cutoff,
            on_solution=offer,
            on_bound=lambda bound: search.prove(bound - slip),
        )
        if outcome.values is not None:
            offer(outcome.values)
            # Within its tolerances the solver may have underrated this point: then go on.
            scip.add_row(Row.excluding(x, outcome.values > 0.5))
        elif outcome.ending is not Ending.STOPPED:
            search.prove(search.upper_bound)
        search.prove(outcome.bound - slip * (outcome.ending is Ending.STOPPED))
        if outcome.ending is Ending.STOPPED and not search.closed:
            raise TimeUp
