"""The parts of `exact` for a tree's true regret, each against enumeration or a second solver."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from enumeration import all_regrets, check_result, random_tree, tolerance, tree_loads

from minregret import InputError, evaluate, from_arcs, read, solve
from minregret.core.limits import Deadline
from minregret.core.scaling import normalise
from minregret.inputs.files.instance import Instance, write_instance
from minregret.kinds.tree import second_opinion
from minregret.kinds.tree.oracle import TreeOracle
from minregret.kinds.tree.worst_case import adversary, branch_and_price
from minregret.kinds.tree.worst_case.graph import Subgraph
from minregret.kinds.tree.worst_case.improvement import Improvement
from minregret.kinds.tree.worst_case.kernels.policies import best_policy
from minregret.kinds.tree.worst_case.relaxation import Relaxation
from minregret.kinds.tree.worst_case.scorer import TrueRegret
from minregret.study.design.generators import layered_graph, random_graph

ROADS = [("depot", "a", 0, 3), ("depot", "b", 0, 6), ("a", "b", 0, 1)]


def demanding(seed, order=6):
    """Whole demands with zeros among them, tenths, or tiny reals."""
    rng, problem = np.random.default_rng(seed), random_tree(seed, order, "worst-case", 0.55)
    demand = rng.integers(0, 4, order) * (1, 0.1, 1e-9 * rng.random(order))[seed // 8 % 3]
    return replace(problem, demand=demand) if seed % 5 and demand[1:].any() else problem


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("seed", range(24))
def test_branching_alone_reaches_the_enumerated_optimum(seed, threads, monkeypatch):
    monkeypatch.setattr(Improvement, "anneal", lambda *arguments: None)
    monkeypatch.setattr(branch_and_price, "positions", lambda *arguments: [])
    problem = demanding(seed + 24 * threads)
    regrets, result = all_regrets(problem), solve(problem, threads=threads)
    check_result(problem, regrets, result, optimal=True)
    assert result.regret == pytest.approx(min(regrets.values()), rel=1e-6, abs=1e-20)


@pytest.mark.parametrize("seed", range(24))
def test_a_policy_and_the_relaxation_are_below_every_tree(seed):
    (problem, _), rng = normalise(demanding(seed)), np.random.default_rng(seed)
    rivals = TrueRegret(problem, TreeOracle(problem)).rivals
    (loads, trees), arcs, graph = tree_loads(problem), rivals.arcs, rivals.graph
    regrets = np.array(list(all_regrets(problem).values())) + tolerance(problem) + 1e-6
    for turn in range(20):
        shares = rng.dirichlet(np.full(len(trees), 2 / len(trees)))
        x, flow = (shares @ trees)[arcs], (shares @ loads)[arcs]
        _, policy = best_policy(graph, x, flow, rng.random(len(arcs)) < 0.5, bool(turn % 2))
        costs = problem.upper.copy()
        costs[arcs] = np.where(policy.is_raised, graph.upper, graph.lower)
        bounds = loads @ costs - trees[:, arcs] @ policy.rewards - graph.demand @ policy.lengths
        assert (bounds <= regrets).all()
    whole = Subgraph(problem, problem.heads != problem.root)
    relaxation = Relaxation(whole, rivals, regrets.max(), rng)
    for some in (trees, *(trees[rng.integers(len(trees), size=3)] for _ in range(3))):
        is_allowed = some.any(axis=0)
        relaxation.confine(is_allowed[whole.arcs], some[0, whole.arcs] > 0)
        bound = max(relaxation.step(Deadline()).bound for _ in range(15))
        assert bound <= regrets[~trees[:, ~is_allowed].any(axis=1)].min()


@pytest.mark.parametrize("least_pace", [adversary.LEAST_PACE, 1.0])
@pytest.mark.parametrize("seed", range(6))
def test_the_tolls_agree_with_a_mixed_integer_model(seed, least_pace, monkeypatch):
    """With a high least pace they give up soon, and branch."""
    monkeypatch.setattr(adversary, "LEAST_PACE", least_pace)
    rng = np.random.default_rng(seed)
    graph = layered_graph(32, 5, 0.9, rng) if seed % 2 else random_graph(40, 0.3, 0.9, rng)
    demand = rng.integers(0, 5, graph.order) if seed > 2 else None
    problem = replace(graph, objective="worst-case", demand=demand)
    tree = problem.shortest_path_tree(rng.uniform(0.8 * problem.lower, 1.2 * problem.upper))
    scorer = TrueRegret(problem, TreeOracle(problem))
    low, high = second_opinion.worst_case(problem, tree, Deadline())
    regret = scorer.worst_case(tree, Deadline())
    assert regret.exact and regret.high == round(low) == round(high)
    for steps in (1, 3, 9):
        early = scorer.worst_case(tree, Deadline(), steps=steps)
        assert early.low <= regret.high <= early.high


@pytest.mark.parametrize(
    "demand",
    [
        {"a": 1, "b": 2.5},
        pd.Series({"b": 2.5, "a": 1, "depot": 7}),
        pd.DataFrame({"Demand": [1, 2.5], "Node": ["a", "b"]}),
        "Node;Demand (t)\r\na;1\r\nb;2,5\r\nTotal;3,5\r\n",
    ],
)
def test_a_path_counts_as_often_as_its_demand(demand, tmp_path):
    if isinstance(demand, str):
        (tmp_path / "demand.csv").write_text(demand)
        demand = str(tmp_path / "demand.csv")
    problem = from_arcs(ROADS, demand=demand)
    assert [evaluate(problem, x).regret for x in ([1, 1, 0], [1, 0, 1])] == [15, 10]
    write_instance(tmp_path / "stored.json", Instance(problem))
    assert solve(read(tmp_path / "stored.json")).regret == 10


def test_a_node_without_a_demand_is_still_spanned():
    result = solve(from_arcs(ROADS, demand={"a": 3}))
    assert (result.status, result.regret, len(result.solution)) == ("optimal", 0, 2)


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ("a,1\nA,2", {}, "line 3: the node 'A' is not on any arc: is it 'a'"),
        ("a,1\na,2", {}, "line 3: the node 'a' is listed twice"),
        ("a,-1", {}, "needs one of 0 or more"),
        ("a,\nb,1", {}, "line 2: demand is missing"),
        ("depot,4", {}, "no node but the root"),
        ("depot,1\nb,1", {"root": "a", "reachable": True}, "the root cannot reach it"),
        ("a,1", {"objective": "induced"}, "induced regret has no demands"),
        ("a,1", {"target": "b"}, "shortest path trees only"),
    ],
)
def test_bad_demands_are_refused(rows, options, cause, tmp_path):
    (tmp_path / "demand.csv").write_text(f"node,demand\n{rows}\n")
    with pytest.raises(InputError, match=cause):
        from_arcs(ROADS, demand=tmp_path / "demand.csv", **options)


def test_what_rests_on_the_induced_regret_refuses_demands(tmp_path):
    for options in ({"algorithm": "vnd"}, {"algorithm": "milp"}, {"proof": tmp_path / "proof"}):
        with pytest.raises(InputError, match=r"demands|proofs do not cover"):
            solve(from_arcs(ROADS, demand={"b": 2}), **options)


def test_the_best_tree_can_need_an_arc_of_no_shortest_path():
    arcs = [
        ("r", "m", 2, 2),
        ("m", "p", 0, 0),
        ("r", "p", 0, 4),
        ("p", "j", 0, 0),
        ("r", "j", 3, 3),
    ]
    result = solve(from_arcs(arcs))
    assert (result.regret, result.x.tolist()) == (3, [1, 0, 1, 0, 1])


@pytest.mark.parametrize("large", [1e7, 1e7 + 0.1234567891, 1e11])
@pytest.mark.parametrize("seed", range(4))
def test_small_demands_count_beside_a_large_one(seed, large):
    problem = random_tree(8 * seed, 6, "worst-case", 0.55)
    problem = replace(problem, demand=np.where(np.arange(6) == seed, large, 1))
    best, result = min(all_regrets(problem).values()), solve(problem)
    assert result.status == "optimal" and abs(result.regret - best) < 1e-3


@pytest.mark.parametrize("seed", range(6))
def test_a_few_huge_costs_beside_small_ones(seed):
    problem = random_tree(8 * seed, 6, "worst-case", 0.6)
    upper = np.where(np.arange(problem.size) % 7 == seed, 1e12, problem.upper)
    problem = replace(problem, uncertainty=replace(problem.uncertainty, upper=upper))
    check_result(problem, all_regrets(problem), solve(problem), optimal=True)
