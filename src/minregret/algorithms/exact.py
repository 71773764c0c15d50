"""Our best proving method for each kind of problem."""

from minregret.search import Search


def solve_program(search: Search) -> None:
    from minregret.algorithms import bc

    bc.solve_program(search)


def solve_tree(search: Search) -> None:
    from minregret.algorithms import milp

    milp.solve_tree(search)
