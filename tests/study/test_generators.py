from collections import Counter
from fractions import Fraction
from math import ceil, floor

import numpy as np
import pytest

from minregret import InputError
from minregret.inputs.files.orlib import read_orlib
from minregret.study.design import generators
from minregret.study.design.config import load_config
from minregret.study.store import building
from minregret.study.store.plan import Plan

CHECKSUMS = {
    "orlib/scp41-b0.3": "5ed957f39b7a7fbf",
    "shunji/shunji-1000x2000-d0.02-b0.3-r1": "67b2f9af9fafa926",
    "random/random-n100-d0.25-b0.6-r1": "ac298a343a7a9cb9",
    "layered/layered-n102-w10-b0.9-r5": "b0ce82da2baeec3c",
}


@pytest.fixture
def rng():
    return generators.generator_for("test", 0)


def build(recipe, *download):
    return building.build(recipe.builder, recipe.task, *download)


def recipes(scale, **overrides):
    return Plan(load_config({"scale": scale} | overrides)).recipes


@pytest.mark.parametrize("key", CHECKSUMS)
def test_the_instances_are_those_of_every_earlier_run(key):
    """NumPy does not promise the same numbers in a later version."""
    assert build(recipes("thesis", interval_rule="integer")[key]).checksum[:16] == CHECKSUMS[key]


def test_an_instance_depends_on_its_name_and_the_seed_alone():
    key = "random/random-n12-d0.5-b0.6-r1"

    def checksum(key=key, **overrides):
        return build(recipes("smoke", **overrides)[key]).checksum

    assert checksum() == checksum(replicates=3, families=["random"])
    assert len({checksum(), checksum(seed=1), checksum(key[:-1] + "2", replicates=2)}) == 3


@pytest.mark.parametrize("b", ["0", "0.3", "0.7", "0.9", "1"])
@pytest.mark.parametrize("cost", [1, 3, 10])
def test_the_interval_rule_draws_every_allowed_pair_and_no_other(rng, cost, b):
    least, most = ceil((1 - Fraction(b)) * cost), floor((1 + Fraction(b)) * cost)
    allowed = {
        (low, high)
        for low in range(least, most + 1)
        for high in range(low + 1, max(low + 1, most) + 1)
    }
    lower, upper = generators.intervals(np.full(20_000, cost), float(b), rng)
    assert set(zip(lower, upper, strict=True)) == allowed


@pytest.mark.parametrize(
    ("rule", "cost", "b", "pairs"),
    [
        ("truncated", 1, 0.3, {(0, 1), (1, 2)}),
        ("truncated", 2, 0.6, {(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)}),
        ("author", 1, 0.3, {(0, 0), (0, 1), (0, 2), (1, 1), (1, 2)}),
        ("author", 3, 0.3, {(2, 2), (2, 3), (2, 4), (3, 3), (3, 4)}),
        # In floating point, (1 - 0.9) * 10 is below 1.
        ("author", 10, 0.9, {(a, z) for a in range(1, 20) for z in range(a, 21)}),
    ],
)
def test_the_rules_that_round_down(rng, rule, cost, b, pairs):
    lower, upper = generators.intervals(np.full(20_000, cost), b, rng, rule)
    assert set(zip(lower, upper, strict=True)) == pairs
    counts = Counter(lower).values()
    assert min(counts) > 0.8 * max(counts)


def test_only_the_thesis_scale_has_the_authors_rule_unless_another_is_given():
    def rule(scale, **overrides):
        (found,) = {recipe.task["rule"] for recipe in recipes(scale, **overrides).values()}
        return found

    assert [rule(scale) for scale in ("smoke", "quick", "reference")] == ["integer"] * 3
    assert (rule("thesis"), rule("thesis", interval_rule="truncated")) == ("author", "truncated")


def test_the_real_rule_draws_hundredths(rng):
    lower, upper = generators.intervals(np.full(20_000, 10), 0.3, rng, "real")
    assert set(np.rint(100 * lower)) == set(range(700, 1301))
    assert (upper > lower + 0.999).all() and (upper < np.maximum(lower + 1, 13) + 0.001).all()


@pytest.mark.parametrize("size", [(1000, 2000, 0.02), (50, 10, 0.21), (5, 200, 0.2)])
def test_a_covering_matrix_covers_each_row_twice_and_uses_each_column(rng, size):
    rows, columns, density = size
    matrix = generators.covering_matrix(rows, columns, density, rng)
    assert matrix.shape == (rows, columns) and matrix.nnz == round(rows * columns * density)
    assert matrix.sum(axis=1).min() >= 2 and matrix.sum(axis=0).min() >= 1


def test_a_random_graph_has_its_density_and_reaches_every_node(rng):
    assert generators.random_graph(30, 1, 0.3, rng).size == 30 * 29
    assert generators.random_graph(200, 0.25, 0.3, rng).size == pytest.approx(9950, abs=4 * 87)
    for _ in range(20):  # so sparse that most draws are not connected
        graph = generators.random_graph(12, 0.15, 0.3, rng)
        reached = {0}
        for _ in range(12):
            reached |= {j for i, j in zip(graph.tails, graph.heads, strict=True) if i in reached}
        assert len(reached) == 12


def test_a_layered_graph_joins_each_layer_to_all_of_the_next(rng):
    graph = generators.layered_graph(14, 4, 0.3, rng)
    layer = np.array([0] + [1] * 4 + [2] * 4 + [3] * 4 + [4])
    pairs = Counter(zip(layer[graph.tails], layer[graph.heads], strict=True))
    assert pairs == {(0, 1): 4, (1, 2): 16, (2, 3): 16, (3, 4): 4}


def test_costs_run_from_1_to_100(rng):
    assert set(generators.uniform_costs(5000, rng)) == set(range(1, 101))


def test_an_impossible_size_is_refused(rng):
    with pytest.raises(InputError, match="too low to cover"):
        generators.covering_matrix(10, 100, 0.01, rng)
    with pytest.raises(InputError, match="whole layers of width 5"):
        generators.layered_graph(14, 5, 0.3, rng)


@pytest.mark.parametrize("file", ["scp41", "scp51", "scp61"])
def test_a_stand_in_has_the_size_and_density_of_the_real_file(shared, file):
    path, recipe = shared / "orlib" / f"{file}.txt", recipes("quick")[f"orlib/{file}-b0.3"]
    real, stand_in = build(recipe, path), build(recipe)
    matrix, costs = read_orlib(path)
    assert (real.problem.matrix != matrix).nnz == 0
    assert (abs(real.problem.lower - costs) <= 0.3 * costs + 1e-9).all()
    assert (real.about["stand_in"], stand_in.about["stand_in"]) == (False, True)
    assert stand_in.problem.matrix.shape == matrix.shape
    assert stand_in.problem.matrix.nnz == pytest.approx(matrix.nnz, rel=0.03)
