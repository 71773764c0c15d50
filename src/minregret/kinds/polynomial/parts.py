"""A problem that falls into independent parts, whose regrets add up."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from minregret.core.arrays import Indices, Mask
from minregret.core.limits import Deadline, TimeUp
from minregret.kinds.polynomial.oracle import DirectOracle, PolynomialProblem
from minregret.search import Progress, Search

REDUCTION_SHARE = 0.4  # of the time left


@dataclass(frozen=True, eq=False)
class Part:
    problem: PolynomialProblem
    variables: Indices  # the index in the whole problem of each of the part's variables


def prove_in_parts(
    search: Search,
    split: Callable[[Any, Deadline], tuple[Mask, Sequence[Part]]],
    prove: Callable[[Search[Any]], None],
) -> None:
    """Split the problem, and `prove` each part, the smallest first.

    `split` returns the variables that are fixed to 1, and the parts. Some optimal solution must
    consist of those variables and a solution of each part.
    """
    search.scorer.score_nominal_plan(search)
    if search.closed:
        return
    fixed, parts = split(search.problem, search.deadline.sooner(share=REDUCTION_SHARE))
    parts = sorted(parts, key=lambda part: part.problem.size)
    solution, bounds = fixed.copy(), [0.0] * len(parts)
    is_whole = False

    def report(place: int, progress: Progress) -> None:
        if progress.best is None:
            return
        variables, bounds[place] = parts[place].variables, progress.lower_bound
        is_new = (solution[variables] != progress.best.solution).any()
        solution[variables] = progress.best.solution
        if is_whole:
            if is_new:
                search.evaluate(solution.copy())
            search.prove(sum(bounds))

    searches = [
        Search(part.problem, DirectOracle(part.problem), search.deadline, report=partial(report, i))
        for i, part in enumerate(parts)
    ]
    search.count("parts", len(parts))
    search.count("kept", sum(part.problem.size for part in parts))
    for each in searches:
        search.deadline.check()
        each.scorer.score_nominal_plan(each)
    is_whole = True
    search.evaluate(solution.copy())
    search.prove(sum(bounds))
    for each in searches:
        with suppress(TimeUp):
            if not each.closed and not search.closed:
                search.deadline.check()
                prove(each)
    if not search.closed and not all(each.closed for each in searches):
        raise TimeUp
    search.prove(search.upper_bound)
