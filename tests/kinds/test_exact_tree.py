"""Each part of `exact` for the induced regret, against enumeration or the literal model."""

import numpy as np
import pytest
from enumeration import all_regrets, check_result, random_tree, tolerance, tree_of

from minregret import solve
from minregret.core.limits import Deadline
from minregret.core.scaling import normalise
from minregret.kinds.tree.bounds import Distances, Reduction, reduce
from minregret.kinds.tree.flows import relaxation
from minregret.kinds.tree.flows.multi_commodity import Scope, multi_commodity
from minregret.kinds.tree.induced.compact_model import CompactTree
from minregret.kinds.tree.induced.depth_cuts import violated
from minregret.kinds.tree.induced.descent import Descent
from minregret.kinds.tree.induced.spreads import Spreads
from minregret.kinds.tree.oracle import InducedRegret, TreeOracle
from minregret.search import Search
from minregret.solvers.highs import Lp
from minregret.study.design.generators import layered_graph, random_graph
from minregret.uncertainty.intervals import induced_scenario

NEVER = Deadline()


def scaled_with_regrets(seed):
    problem, _ = normalise(random_tree(seed))
    return problem, [(np.array(x, dtype=bool), z) for x, z in all_regrets(problem).items()]


def generated(seed):
    rng = np.random.default_rng(seed)
    return (
        layered_graph(17 + 3 * seed, 3, 0.9, rng) if seed % 2 else random_graph(15, 0.3, 0.9, rng)
    )


@pytest.mark.parametrize("seed", range(24))
def test_spreads_hold_for_every_tree_and_reductions_keep_every_optimum(seed):
    problem, regrets = scaled_with_regrets(seed)
    best, nodes = min(z for _, z in regrets), np.arange(problem.order)
    spreads, arcs = Spreads(problem), problem.heads != problem.root
    for _ in range(2):
        spreads.tighten(arcs, NEVER)
        reduction = reduce(spreads, arcs, best, NEVER)
        for tree, regret in regrets:
            if regret == best:
                assert reduction.arcs[tree].all()
                assert (problem.distances(problem.upper, tree) <= reduction.deepest + 1e-6).all()
            if arcs[tree].all():
                z = problem.distances(induced_scenario(problem, tree))
                assert (z[:, None] - z <= spreads.spread(nodes[:, None], nodes) + 1e-6).all()
                assert np.allclose(
                    z, problem.distances(induced_scenario(problem, tree), spreads.useful)
                )
        arcs = reduction.arcs


@pytest.mark.parametrize("seed", range(8))
def test_no_change_of_one_parent_improves_the_descents_tree(seed):
    problem, regrets = scaled_with_regrets(seed)
    start = max(regrets, key=lambda pair: pair[1])[0]
    tree = Descent(Distances(problem), problem.heads != problem.root).improve(start, NEVER)
    neighbours = [z for other, z in regrets if (other & ~tree).sum() <= 1]
    assert InducedRegret(problem, TreeOracle(problem)).worst_case(tree, NEVER).high <= min(
        neighbours
    ) + tolerance(problem)


@pytest.mark.parametrize("seed", range(24))
def test_the_model_finds_the_optimum_without_the_descent(seed, monkeypatch):
    monkeypatch.setattr(Descent, "improve", lambda self, tree, deadline: tree)
    monkeypatch.setattr("minregret.kinds.tree.induced.root.ROUNDINGS", 0)
    monkeypatch.setattr("minregret.algorithms.sba.positions", lambda *grid: [0])
    problem = random_tree(seed)
    check_result(problem, all_regrets(problem), solve(problem), optimal=True)


def test_depth_cuts_cut_off_the_point_and_no_tree():
    problem = layered_graph(102, 5, 0.9, np.random.default_rng(1))
    arcs, shallowest = np.ones(problem.size, dtype=bool), problem.distances(problem.upper)
    deepest = np.where(shallowest > 0, problem.upper.sum(), 0.0)
    model = CompactTree(Distances(problem), Reduction(arcs, shallowest, deepest))
    point = Lp(model.relaxation()).solve(NEVER).values
    cuts, rng = violated(model, point, NEVER), np.random.default_rng(0)
    assert cuts
    for row in (cut.row(model) for cut in cuts):
        assert row.coefficients @ point[row.columns] < row.lower
    for _ in range(50):
        tree = problem.shortest_path_tree(problem.upper * rng.uniform(0.3, 1, problem.size))
        depths = problem.distances(problem.upper, tree)
        assert all(depths[c.target] + c.tolls @ tree[c.arcs] >= c.depth - 1e-6 for c in cuts)


@pytest.mark.parametrize("seed", range(4))
def test_exact_equals_the_literal_milp(seed):
    problem = generated(seed)
    ours, literal = solve(problem), solve(problem, "milp", tree_reductions=False)
    assert (ours.status, literal.status, ours.regret) == ("optimal", "optimal", literal.regret)


@pytest.mark.parametrize("seed", range(20))
def test_the_priced_relaxation_equals_the_literal_one(seed):
    problem = generated(seed) if seed < 4 else normalise(random_tree(seed))[0]
    arcs, targets = np.arange(problem.size), np.arange(1, problem.order)
    flows = np.repeat(targets, len(arcs)), np.tile(arcs, len(targets))
    literal, _ = multi_commodity(problem, Scope(arcs, *flows, arcs >= 0, binary_flows=False))
    value, x = relaxation.relax(Search(problem, TreeOracle(problem), NEVER))
    expected = Lp(literal.relaxed()).solve(NEVER).objective
    assert value == pytest.approx(expected, abs=1e-7 * problem.upper.max())
    assert x.sum() == pytest.approx(problem.order - 1)


def test_a_graph_too_large_for_the_table_of_spreads_is_still_proven(monkeypatch):
    """Each copy has the regret 2 whichever way it is entered, so there are 2**20 optimal trees."""
    monkeypatch.setattr("minregret.kinds.tree.induced.spreads.MOST_NODES", 0)
    arcs = []
    for b, c, e in ((f"b{copy}", f"c{copy}", f"e{copy}") for copy in range(20)):
        arcs += [("r", b, 0, 2), ("r", c, 0, 0), (c, b, 1, 1), (b, e, 0, 0)]
    result = solve(tree_of(arcs), time_limit=20)
    assert (result.status, result.regret) == ("optimal", 40)


@pytest.mark.parametrize("seed", range(6))
def test_the_search_on_the_relaxations_arcs_changes_no_optimum(seed, monkeypatch):
    problem, results = random_graph(30, 0.5, 0.9, np.random.default_rng(seed)), []
    for share in (0, 1):
        monkeypatch.setattr("minregret.kinds.tree.induced.compact_search.SUPPORT_SHARE", share)
        results.append(solve(problem))
    assert len({(each.regret, each.lower_bound) for each in results}) == 1
