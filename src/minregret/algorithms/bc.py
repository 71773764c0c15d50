"""Branch-and-cut (section 4.1.3): one search tree, and a subproblem at each integer point."""

from minregret.problems.program import BinaryProgram
from minregret.programs.branch_and_cut import Subproblem, branch_and_cut
from minregret.programs.master import Master
from minregret.search import Search
from minregret.settings import MASTER

__all__ = ["Subproblem", "solve_modelled", "solve_program"]


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    branch_and_cut(search, Master(search, master))


def solve_modelled(search: Search) -> None:
    from minregret.programs.model_master import ModelMaster

    branch_and_cut(search, ModelMaster(search))
