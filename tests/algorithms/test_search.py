"""The state of a solve, driven directly."""

import dataclasses
import threading

import numpy as np
import pytest

from minregret import from_arrays
from minregret.algorithms import bc, bld, eb
from minregret.core.limits import CloseEnough, Deadline
from minregret.kinds.program import compiled_search
from minregret.kinds.program.oracle import ProgramOracle
from minregret.search import Search

# At most one of two. Choosing neither has regret 9, the first 1, and the second 8.
EITHER = from_arrays([[1, 1]], row_upper=1, lower=[-9, -6], upper=[-5, -1])
NEITHER, FIRST, SECOND = np.array([[False, False], [True, False], [False, True]])


def searching(**options):
    return Search(EITHER, ProgramOracle.prepare(EITHER)(), Deadline(), **options)


@pytest.mark.parametrize(
    "change",
    [lambda s: s.note_building(True), lambda s: s.count("cuts"), lambda s: s.prove(1)],
)
def test_no_change_undoes_what_another_thread_offers_meanwhile(change, monkeypatch):
    search = searching()
    search.evaluate(SECOND)
    other = threading.Thread(
        target=search.offer, args=[search.scorer.worst_case(FIRST, Deadline())]
    )

    def interrupted(progress, **changes):
        if other.ident is None:
            other.start()
            other.join(0.1)
        return dataclasses.replace(progress, **changes)

    monkeypatch.setattr("minregret.search.replace", interrupted)
    change(search)
    other.join()
    assert search.upper_bound == 1


@pytest.mark.parametrize("algorithm", [bld, eb, bc])
@pytest.mark.parametrize("master", ["scip", "compiled"])
def test_with_every_variable_fixed_the_one_point_is_found(algorithm, master):
    search = searching()
    search.restrict(NEITHER)
    algorithm.solve_program(search, master=master)
    assert search.upper_bound == 9


def test_a_restricted_search_stops_at_the_gap_of_the_whole_problem_alone():
    search = searching(gap=0.9)
    search.restrict(SECOND)
    search.evaluate(SECOND)
    search.prove(7)
    assert search.progress.lower_bound == 0 and search.proof_cutoff == search.cutoff

    search = searching(gap=0.9)
    search.prove(1)
    search.restrict(SECOND)
    with pytest.raises(CloseEnough):
        search.evaluate(SECOND)


def test_exact_values_an_incumbent_in_full_that_the_bound_has_met(monkeypatch):
    def close_on_a_bounded_regret(search, oracle):
        search.offer(dataclasses.replace(search.scorer.worst_case(FIRST, Deadline()), low=0))
        search.prove(1)

    monkeypatch.setattr(compiled_search, "_first_solution", close_on_a_bounded_regret)
    search = searching()
    compiled_search.prove(search, search.oracle)
    assert search.progress.optimal
