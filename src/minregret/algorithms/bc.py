"""Branch-and-cut (section 4.1.3): one search tree, and a subproblem at each integer point."""

from minregret.kinds.program.master.thesis import ThesisMaster
from minregret.kinds.program.problem import BinaryProgram
from minregret.search import Search
from minregret.settings import MASTER
from minregret.uncertainty.generation import branch_and_cut
from minregret.uncertainty.master import Master


def solve_program(search: Search[BinaryProgram], *, master: str = MASTER.default) -> None:
    branch_and_cut(search, ThesisMaster(search, master))


def solve_modelled(search: Search) -> None:
    branch_and_cut(search, Master(search))
