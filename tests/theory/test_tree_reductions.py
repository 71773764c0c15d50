"""The reductions to shortest path trees in docs/theory.md, by enumeration and without a solver."""

import itertools

import numpy as np
import pytest
from enumeration import tree_of, tree_regrets

both_objectives = pytest.mark.parametrize("objective", ["induced", "worst-case"])


def regrets(arcs, objective):
    """The values that the regret takes over all trees."""
    return set(tree_regrets(tree_of(arcs, objective)).values())


def subsets(items):
    return [part for size in range(len(items) + 1) for part in itertools.combinations(items, size)]


@both_objectives
@pytest.mark.parametrize("weights", list(itertools.combinations_with_replacement((1, 2, 3, 6), 4)))
def test_a_partition_shows_in_some_tree_but_not_in_the_optimum(objective, weights):
    """The graph is that of section 5.2.2. Of the 35 lists of weights, some have no partition."""
    arcs, half = [], sum(weights) / 2
    for item, weight in enumerate(weights):
        arcs += [("r", f"p{item}", 0, 0), (f"p{item}", f"u{item}", 0, 1.5 * weight)]
        arcs += [("r", f"q{item}", 0, 0), (f"q{item}", f"u{item}", weight, weight)]
    values = regrets(arcs, objective)
    assert (1.5 * half in values) == any(sum(part) == half for part in subsets(weights))
    assert min(values) == half


@pytest.mark.parametrize("seed", range(20))
def test_in_three_layers_each_node_chooses_alone(seed):
    rng, middle, last = np.random.default_rng(seed), "abc", "xyz"
    pairs = [*itertools.product("r", middle), *itertools.product("r" + middle, last)]
    arcs = {pair: sorted(rng.integers(0, 20, 2)) for pair in pairs}
    depth = {"r": 0} | {node: arcs["r", node][1] for node in middle}

    def regret_at(node, parent):
        paths = {tail: depth[tail] + arcs[tail, node][int(tail == parent)] for tail in depth}
        return paths[parent] - min(paths.values())

    alone = sum(min(regret_at(node, parent) for parent in depth) for node in last)
    assert min(regrets([(*pair, *ends) for pair, ends in arcs.items()], "induced")) == alone


@both_objectives
@pytest.mark.parametrize(
    "graph",
    ["ab", "ab bc", "ab cd", "ab bc ca", "ab ac ad", "ab bc cd", "ab bc ca cd", "ab bc cd da"],
)
def test_the_least_regret_gives_the_smallest_vertex_cover(objective, graph):
    edges = graph.split()
    vertices, arcs = sorted(set("".join(edges))), []
    for v in vertices:
        arcs += [("r", v, 2, 2), ("r", f"{v}'", 0, 0), (f"{v}'", v, 0, 3)]
    for edge in edges:
        arcs += [(edge[0], edge, 0, 0), (edge[1], edge, 0, 0), ("r", edge, 0, 6)]
    covers = [part for part in subsets(vertices) if all(set(edge) & set(part) for edge in edges)]
    assert min(regrets(arcs, objective)) == len(vertices) + 2 * len(edges) + min(map(len, covers))
