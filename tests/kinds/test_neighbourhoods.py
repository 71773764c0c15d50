"""VND's step with the flows and without them, against enumeration."""

import math

import numpy as np
import pytest
from enumeration import all_regrets, random_tree

from minregret import solve
from minregret.core.limits import Deadline
from minregret.core.scaling import normalise
from minregret.errors import SolverError
from minregret.kinds.tree.bounds import Reduction
from minregret.kinds.tree.flows import neighbourhoods
from minregret.kinds.tree.flows.scopes import Reduced
from minregret.kinds.tree.induced.spreads import Spreads
from minregret.kinds.tree.oracle import TreeOracle
from minregret.search import Search
from minregret.study.design.generators import layered_graph


def every_tree(search):
    problem = search.problem
    spreads, arcs = Spreads(problem), problem.heads != problem.root
    spreads.tighten(arcs, Deadline())
    deepest = np.where(np.arange(problem.order) == problem.root, 0, problem.upper.sum())
    return Reduced(spreads, Reduction(arcs, problem.distances(problem.upper), deepest))


@pytest.mark.parametrize("most_flows", [0, math.inf])
@pytest.mark.parametrize("seed", range(8))
def test_each_step_finds_the_best_tree_of_its_neighbourhood(seed, most_flows, monkeypatch):
    monkeypatch.setattr(neighbourhoods, "MOST_FLOWS", most_flows)
    monkeypatch.setattr(neighbourhoods, "reduced_by", every_tree)
    problem, _ = normalise(random_tree(seed, density=0.6))
    regrets = [(np.array(x, dtype=bool), z) for x, z in all_regrets(problem).items()]
    search = Search(problem, TreeOracle(problem), Deadline())
    search.evaluate(max(regrets, key=lambda pair: pair[1])[0])
    improve = neighbourhoods.searcher(search, True)
    assert (search.progress.counters["flow_variables"] > 0) == (most_flows > 0)
    for changes in (2, 1, 2, 5):
        tree = search.incumbent.solution
        improve(tree, changes)
        best = min(z for other, z in regrets if (tree & ~other).sum() <= changes)
        assert search.upper_bound == pytest.approx(best, abs=1e-4)


def test_a_descent_goes_on_when_the_lp_for_its_cuts_fails(monkeypatch):
    def failing(*arguments):
        raise SolverError("no answer")

    problem = layered_graph(32, 3, 0.9, np.random.default_rng(2))
    optimum = solve(problem).regret
    monkeypatch.setattr(neighbourhoods, "MOST_FLOWS", 0)
    monkeypatch.setattr(neighbourhoods, "cutting_rounds", failing)
    assert solve(problem, "sba").regret > solve(problem, "vnd").regret == optimum
