"""`exact` on a mixed program: AM's bound, and then branch-and-cut."""

from minregret.mixed.problem import MixedProgram
from minregret.programs.branch_and_cut import branch_and_cut
from minregret.programs.model_master import ModelMaster
from minregret.search import Search


def prove(search: Search[MixedProgram]) -> None:
    search.start_at_midpoint()
    if not search.closed:
        master = ModelMaster(search)
        master.scip.favour_proof()
        branch_and_cut(search, master)
