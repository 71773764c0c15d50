"""Our best proving method for each kind of problem."""

from minregret.search import Search


def solve_program(search: Search) -> None:
    """The compiled search where the program has structure, and otherwise branch-and-cut in SCIP."""
    from minregret.algorithms import bc
    from minregret.programs import exact
    from minregret.programs.oracle import ProgramOracle
    from minregret.programs.structure import Kind

    if isinstance(search.oracle, ProgramOracle) and search.oracle.structure.kind != Kind.GENERAL:
        exact.prove(search, search.oracle)
    else:
        bc.solve_program(search)


def solve_tree(search: Search) -> None:
    """A compact model for the induced regret, and added scenarios for the worst case."""
    from minregret.trees import exact, exact_worst_case
    from minregret.trees.worst_case_oracle import WorstCaseOracle

    if isinstance(search.oracle, WorstCaseOracle):
        exact_worst_case.prove(search, search.oracle)
    else:
        exact.prove(search)
