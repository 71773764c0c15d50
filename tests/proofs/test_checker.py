"""Whatever a file holds, the checker establishes nothing that enumeration refutes."""

import gzip
import random
import struct
import subprocess
import sys
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from enumeration import random_program, random_tree, tree_of
from other_kinds import MAKERS
from proof_steps import (
    ADVERSARY,
    BOUND,
    BRANCH,
    COUNT,
    DOMINATED,
    END,
    FIX,
    HEADER,
    INFEASIBLE,
    KNAPSACK,
    LEAF,
    POTENTIALS,
    REGRET,
    assert_sound,
    regrets,
    steps_of,
    unpacked,
    verdict,
)

import minregret
from minregret.proofs.check import integers, rules
from minregret.uncertainty.intervals import Intervals

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def proofs(tmp_path_factory):
    """Problems, their regrets by enumeration, and their proofs."""
    problems = [random_program(seed, size=12) for seed in (0, 1, 2, 3, 4, 10, 16, 24, 26, 27, 28)]
    problems += [MAKERS[kind](0) for kind in ("path", "selection", "assignment", "spanning_tree")]
    path, found = tmp_path_factory.mktemp("proofs") / "proof", []
    for problem in [*problems, random_tree(0)]:
        minregret.solve(problem, proof=path)
        found.append((problem, regrets(problem), steps_of(path)))
    return found


def places(steps, *kinds):
    return [place for place, step in enumerate(steps) if step[0] in kinds]


def changed(steps, place, *new):
    return [*steps[:place], *new, *steps[place + 1 :]]


def test_the_proofs_hold_as_they_are(proofs):
    for problem, truth, steps in proofs:
        assert verdict(problem, steps).regret == min(truth.values())


def test_a_claim_that_is_better_by_one_is_refused(proofs):
    for problem, _, steps in proofs:
        for place in places(steps, REGRET, BOUND):
            kind, claim, *rest = steps[place]
            better = [kind, claim + (1 if kind == BOUND else -1), *rest]
            assert isinstance(verdict(problem, changed(steps, place, better)), str)


def test_a_dropped_leaf_or_branch_is_refused(proofs):
    for problem, _, steps in proofs:
        for place in places(steps, LEAF, BRANCH, COUNT):
            assert isinstance(verdict(problem, changed(steps, place)), str)


def test_a_wrong_sign_is_refused(proofs):
    for problem, _, steps in proofs:
        for place in places(steps, FIX, LEAF):
            step = [*steps[place][:-1], -abs(steps[place][-1]) or -1]
            fault = verdict(problem, changed(steps, place, step))
            assert fault.startswith(f"step {place + 1} (") and "negative" in fault


def test_an_infeasible_adversary_or_solution_is_refused(proofs):
    for problem, truth, steps in proofs:
        wrong = next(
            x for x in (np.ones(problem.size), np.zeros(problem.size)) if tuple(x) not in truth
        )
        ones = np.flatnonzero(wrong).tolist()
        for place in places(steps, REGRET, ADVERSARY):
            head = steps[place][:2] + [0] * (steps[place][0] == ADVERSARY)
            fault = verdict(problem, changed(steps, place, head + ones))
            assert fault.startswith(f"step {place + 1} (")


def test_proofs_of_other_instances(proofs):
    rng, accepted = np.random.default_rng(0), 0
    for problem, truth, own in proofs:
        for _, _, steps in proofs:
            assert_sound(verdict(problem, steps), truth)
        for _ in range(3):
            shift = rng.integers(0, 3, problem.size) * (rng.random(problem.size) < 0.15)
            ends = problem.uncertainty
            other = replace(
                problem,
                uncertainty=Intervals(ends.lower, np.maximum(ends.lower, ends.upper - shift)),
            )
            assert_sound(found := verdict(other, own), regrets(other))
            accepted += not isinstance(found, str)
    assert 0 < accepted < 3 * len(proofs)


def mutate(steps, rng, size):
    place, way = rng.randrange(len(steps)), rng.randrange(8)
    step = steps[place]
    at = rng.randrange(len(step))
    if way == 0:
        del steps[place]
    elif way == 1:
        steps.insert(rng.randrange(len(steps)), list(step))
    elif way == 2:
        step[at] += rng.choice((-1, 1)) * (abs(step[at]) < 2**62)
    elif way == 3:
        step[at] = rng.choice((0, -1, size, rng.randrange(size), 2**63 - 1, -(2**63), 2**53))
    elif way == 4 and at:
        del step[at : at + rng.choice((1, 2))]
    elif way == 5:
        step += [rng.randrange(size), rng.randrange(size)][: rng.choice((1, 2))]
    elif way == 6:
        steps.insert(place, rng.choice([[DOMINATED], [BRANCH, at], [COUNT, at], [INFEASIBLE]]))
    else:
        step[0] = rng.randrange(12)


def test_altered_proofs(proofs):
    """Half of them also claim more than is true, so that any mutation that passes is caught."""
    rng, accepted = random.Random(0), 0
    for problem, truth, original in proofs:
        for _ in range(80):
            steps = deepcopy(original)
            if rng.random() < 0.5:
                claim = steps[rng.choice(places(steps, REGRET, BOUND))]
                claim[1] += 1 if claim[0] == BOUND else -1
            for _ in range(rng.randint(1, 2)):
                mutate(steps, rng, problem.size)
            assert_sound(found := verdict(problem, steps), truth)
            accepted += not isinstance(found, str)
    assert accepted


def test_mangled_files(proofs):
    rng = random.Random(1)
    for problem, truth, steps in proofs:
        plain = unpacked(steps)
        packed = gzip.compress(plain)
        for _ in range(8):
            assert isinstance(verdict(problem, packed[: rng.randrange(len(packed))]), str)
            assert isinstance(
                verdict(problem, gzip.compress(plain[: rng.randrange(len(plain))])), str
            )
            for data, pack in ((packed, bytes), (plain, gzip.compress)):
                mangled = bytearray(data)
                mangled[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
                assert_sound(verdict(problem, pack(mangled)), truth)
            assert isinstance(verdict(problem, gzip.compress(HEADER + rng.randbytes(200))), str)


# One of three items, each of which may cost nothing. The least regret is 2.
THREE = minregret.selection([0, 0, 0], [2, 2, 3], 1)
FIRST_HALF = [[REGRET, 2, 0], [LEAF, 0, 1]]


def test_a_proof_by_hand_and_a_branch_that_leaves_a_gap():
    rivals = [[BOUND, 2], [ADVERSARY, -1, 0, 0], [ADVERSARY, -2, 0, 1], [BRANCH, 0]]
    both = [*FIRST_HALF, *rivals, [LEAF, -2, 1], [LEAF, -1, 1, 4, 2], [END]]
    assert verdict(THREE, both).lower_bound == 2
    assert verdict(THREE, changed(both, 7)).startswith("step 8 (END): a case is still open")
    assert "does not rule" in verdict(THREE, changed(both, 7, [LEAF, -2, 1]))


def test_multipliers_that_would_overflow():
    """In 64 bits, 2**62 times the cost 4 is 0, and this false claim would pass."""
    problem = minregret.selection([-4, 0, 0], [0, 0, 1], 1)
    assert "does not rule" in verdict(problem, [[REGRET, 0, 1], [LEAF, 0, 2**62], [END]])
    assert verdict(problem, [[REGRET, 4, 1], [LEAF, 0, 2**62], [END]]).regret == 4


@pytest.mark.parametrize(
    ("proof", "fault"),
    [
        (b"", "the header"),
        (b"not packed", "cannot be unpacked"),
        (gzip.compress(b"minregret-proof 2\n"), "version 1"),
        (gzip.compress(HEADER + struct.pack("<2q", 1, 2**60)), "step 1 (REGRET): it cannot have"),
        ([[END]], "step 1 (END): a proof starts"),
        ([*FIRST_HALF, [END], [END]], "goes on after the end"),
        ([*FIRST_HALF, [LEAF, 0, 1], [END]], "step 3 (LEAF): the proof should end"),
        ([[REGRET, 2**62, 0]], "beyond all costs"),
        ([[REGRET, 2, 0], *[[BRANCH, 0]] * 99], "too deep"),
        ([[REGRET, 2, 0], *[[FIX, 0, 0]] * 30_000], "step 261 (FIX): the proof is padded"),
        ([[REGRET, 2, 0], [ADVERSARY, -1, 0, 0]], "no step for it"),
        ([[INFEASIBLE], [ADVERSARY, -1, 0, 0]], "no step for it"),
        ([[REGRET, 2, 0], [KNAPSACK, 3, 3, 0, 1]], "number is -1 to"),
        ([[REGRET, 2, 0], [DOMINATED]], "not a set covering"),
        ([*FIRST_HALF, [BOUND, 3], [LEAF, 0, 1]], "no such inequality"),
        ([*FIRST_HALF, [BOUND, 3], [ADVERSARY, -1, 1, 1, 2, 0]], "must leave a variable of y"),
    ],
    ids=range(16),
)
def test_a_refusal_names_the_step_and_the_cause(proof, fault):
    assert fault in verdict(THREE, proof)


def idle_tree(depth, split):
    return [split, *idle_tree(depth - 1, split) * 2] if depth else [[LEAF, 0, 1]]


@pytest.mark.parametrize(
    "padding",
    [
        [[FIX, 1, multiplier] for multiplier in range(1000)],
        [[KNAPSACK, -1 - slot, 3, 0, 1] for slot in range(1000)],
        [[KNAPSACK, -1, 3, 0, 1], [FIX, -1, 1]] * 500,
        [[BRANCH, 0], [LEAF, 0, 1]] * 500,
        [[COUNT, 1], [LEAF, 0, 1], [COUNT, 5], [LEAF, 0, 1]] * 250,
        [[FIX, 0, 1], [BRANCH, 1], *idle_tree(9, [BRANCH, 2])],
    ],
    ids=range(6),
)
def test_valid_steps_that_change_nothing_are_soon_refused(padding):
    problem = minregret.selection([0] * 6, [2] * 6, 1)
    fault = verdict(problem, [[REGRET, 2, 0], *padding, [LEAF, 0, 1], [END]])
    assert "padded" in fault and int(fault.split()[1]) < 300


@pytest.mark.parametrize("filler", [b"\0", gzip.compress(b"", mtime=0)])
def test_bytes_that_unpack_to_nothing_are_refused(filler):
    proof = gzip.compress(unpacked([*FIRST_HALF, [END]]))
    assert verdict(THREE, proof + filler).regret == 2
    assert "padded" in verdict(THREE, proof + filler * 10**6)


def test_a_file_may_not_unpack_to_far_more_than_its_size():
    problem = minregret.selection([0] * 3000, [1] * 3000, 1)
    steps = [[REGRET, 1, 0], *[[FIX, 0, 0]] * 3200]
    assert "times its size" in verdict(problem, steps)


def test_only_one_knapsack_may_be_large():
    problem = minregret.from_arrays([[10**5, 1, 2]], lower=0, upper=1, row_upper=10**5)
    assert "step 3 (KNAPSACK): its capacity" in verdict(
        problem, [[REGRET, 0], *[[KNAPSACK, -1, 3, 0, 1]] * 2]
    )


def test_a_limit_that_rounding_has_lowered_is_not_taken_at_its_word(tmp_path):
    problem = minregret.from_arrays([[0.2]], lower=1, upper=2, row_upper=0.3 - 0.1, sense="max")
    (tmp_path / "p").write_bytes(gzip.compress(unpacked([[REGRET, 0], [LEAF, 0, 1, 3, 1], [END]])))
    with pytest.raises(minregret.InputError, match=r"0\.19999999999999998"):
        minregret.verify(problem, tmp_path / "p")


def test_a_bound_is_rounded_outwards(tmp_path):
    problem, claim = minregret.selection([-0.00011, 0], [0, 9e10], 1), 9000000000000011
    (tmp_path / "p").write_bytes(gzip.compress(unpacked([[REGRET, claim, 1], [LEAF, 0, 1], [END]])))
    assert Fraction(repr(minregret.verify(problem, tmp_path / "p").regret)) >= Fraction(
        claim, 10**5
    )


def test_potentials_must_bound_the_distances():
    problem = tree_of([("r", "a", 0, 3), ("r", "b", 0, 6), ("a", "b", 0, 1)])
    assert verdict(problem, [[REGRET, 3, 0, 1], [POTENTIALS, 0, 3, 3], [END]]).regret == 3
    assert "rise" in verdict(problem, [[REGRET, 2, 0, 1], [POTENTIALS, 0, 3, 4], [END]])
    assert "root" in verdict(problem, [[REGRET, 0, 0, 1], [POTENTIALS, 1, 4, 4], [END]])
    steps = [[REGRET, 3, 0, 1], [POTENTIALS, 0, 3, 3], [BOUND, 3], [END]]
    assert "should end" in verdict(problem, steps)


def solutions(program, size):
    points = (np.arange(2**size)[:, None] >> np.arange(size)) & 1
    return points[[program.admits(x) for x in points]]


def test_a_knapsacks_side_is_its_maximum():
    rng = np.random.default_rng(0)
    for _ in range(40):
        weights, profits = rng.integers(-6, 9, (2, 7))
        problem = minregret.from_arrays([weights], lower=[0] * 7, upper=[1] * 7, row_upper=[1])
        program, columns = integers.program_of(problem), rng.permutation(7)[:6]
        words = np.column_stack([columns, profits[:6]]).ravel().tolist()
        most = (solutions(program, 7)[:, columns] @ profits[:6]).max()
        assert rules.knapsack(program, 3, words, is_later=True).side == most


def test_moves_that_are_accepted_give_a_valid_row():
    rng, accepted = np.random.default_rng(0), 0
    for seed in (3, 4, 10, 28):
        problem = random_program(seed, size=8)
        program, (lower, upper, _) = integers.program_of(problem), integers.costs_of(problem)
        points = solutions(program, 8)
        least = (np.where(points, upper, lower) @ points.T).min(axis=1)
        for y in points[rng.integers(len(points), size=150)]:
            ends = (rng.permutation(np.flatnonzero(side))[:2] for side in (y, 1 - y))
            moves = np.ravel(list(zip(*ends, strict=False))[: rng.integers(1, 3)]).tolist()
            words = [len(moves) // 2, *moves, *np.flatnonzero(y).tolist()]
            try:
                slopes, side = rules.adversary(program, lower, upper, words)
            except minregret.ProofError:
                continue
            accepted += bool(moves)
            assert (least <= side + points @ slopes).all()
    assert accepted > 20


def test_a_released_proof_verifies_without_any_solver():
    script = (
        "import sys; from minregret.cli import main; code = main(sys.argv[1:]);"
        "assert not {'numba', 'pyscipopt', 'highspy', 'cvxpy'} & set(sys.modules); sys.exit(code)"
    )
    examples, proof = ROOT / "resources/examples", ROOT / "tests/released/90635f5/projects.proof"
    arguments = [
        examples / "projects.lp",
        "--intervals",
        examples / "profits.csv",
        "--proof",
        proof,
    ]
    ran = subprocess.run([sys.executable, "-c", script, "verify", *arguments], capture_output=True)
    assert ran.returncode == 0 and b"Lower bound  155" in ran.stdout, ran.stderr
