"""Our best proving method for each kind of problem."""

from minregret.search import Search


def solve_program(search: Search) -> None:
    """The compiled search where the program has structure, and otherwise branch-and-cut in SCIP."""
    from minregret.algorithms import bc, exact_program
    from minregret.oracles.program import ProgramOracle
    from minregret.problems.structure import Kind

    if isinstance(search.oracle, ProgramOracle) and search.oracle.structure.kind != Kind.GENERAL:
        exact_program.prove(search, search.oracle)
    else:
        bc.solve_program(search)


def solve_tree(search: Search) -> None:
    """A compact model for the induced regret, and added scenarios for the worst case."""
    from minregret.algorithms import exact_tree, exact_worst_case
    from minregret.oracles.worst_case import WorstCaseOracle

    if isinstance(search.oracle, WorstCaseOracle):
        exact_worst_case.prove(search, search.oracle)
    else:
        exact_tree.prove(search)
