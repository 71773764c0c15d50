"""`exact` on a mixed program: AM's bound, and then branch-and-cut."""

from minregret.mixed.problem import MixedProgram
from minregret.programs.model_master import prove_by_cuts
from minregret.search import Search


def prove(search: Search[MixedProgram]) -> None:
    search.start_at_midpoint()
    if not search.closed:
        prove_by_cuts(search)
