"""Proofs as lists of steps, read and written from the format's description alone."""

import gzip
import io
import struct

from enumeration import all_regrets
from other_kinds import regrets_of

from minregret.proofs.check import check
from minregret.proofs.check.stream import ProofError

HEADER = b"minregret-proof 1\n"
END, REGRET, BOUND, INFEASIBLE, FIX, LEAF, BRANCH, COUNT = range(8)
ADVERSARY, KNAPSACK, DOMINATED, POTENTIALS = range(8, 12)


def steps_of(path):
    data, steps = gzip.decompress(path.read_bytes()).removeprefix(HEADER), []
    words = list(struct.unpack(f"<{len(data) // 8}q", data))
    while words:
        steps.append([words[0], *words[2 : 2 + words[1]]])
        words = words[2 + words[1] :]
    return steps


def unpacked(steps):
    words = [word for kind, *numbers in steps for word in (kind, len(numbers), *numbers)]
    return HEADER + struct.pack(f"<{len(words)}q", *words)


def verdict(problem, proof):
    """What the checker establishes from steps or from a file's bytes, or else its complaint."""
    packed = proof if isinstance(proof, bytes) else gzip.compress(unpacked(proof), 6)
    try:
        return check(problem, io.BytesIO(packed))
    except ProofError as error:
        return str(error)


def regrets(problem):
    return all_regrets(problem) if problem.kind in ("program", "tree") else regrets_of(problem)


def assert_sound(found, truth):
    if isinstance(found, str):
        assert found.startswith(("step ", "the header"))
    elif found.solution is None:
        assert not truth
    else:
        assert found.regret >= truth[tuple(found.solution)] - 1e-9
        assert found.lower_bound <= min(truth.values()) + 1e-9
