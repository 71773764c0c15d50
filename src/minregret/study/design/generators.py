"""The instance recipes of sections 6.1 and 6.2."""

import hashlib
from fractions import Fraction
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.core.arrays import Floats, Indices
from minregret.errors import InputError
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.study.design.interval_rules import INTERVAL_RULES
from minregret.uncertainty.intervals import Intervals

MAX_COST = 100
MAX_CELLS = 10**8
CONNECTION_TRIES = 1000


def generator_for(name: str, seed: int) -> np.random.Generator:
    """An instance's random numbers depend on its name and the seed, and on nothing else."""
    digest = hashlib.sha256(f"{seed}:{name}".encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest[:16])))


def intervals(
    costs: Indices, b: float, rng: np.random.Generator, rule: str = "integer"
) -> tuple[Floats, Floats]:
    """Each end is uniform on its range. The thesis does not say how it rounds, hence the rules.

    "integer":   l from ⌈(1-b)c⌉ to ⌊(1+b)c⌋, and u from l+1 to max(l+1, ⌊(1+b)c⌋)
    "real":      the same in hundredths, with u at least 1 above l
    "truncated": as "integer", but l starts at ⌊(1-b)c⌋
    "author":    l as in "truncated", and u from l to ⌊(1+b)c⌋+1
    """
    if rule not in INTERVAL_RULES:
        raise InputError(f"the rule must be one of {', '.join(INTERVAL_RULES)}, not {rule!r}")
    if not 0 <= b <= 1:
        raise InputError(f"b must lie between 0 and 1, not {b}")
    if (costs < 0).any():
        raise InputError("the interval rule needs costs that are not negative")
    unit = 100 if rule == "real" else 1
    # In floating point (1 - 0.7) * 10 is above 3, and would round up to 4.
    numerator, denominator = Fraction(str(b)).as_integer_ratio()
    scaled = costs.astype(object) * unit
    radius = (scaled * numerator // denominator).astype(np.int64)
    least, most = costs * unit - radius, costs * unit + radius
    if rule in ("truncated", "author"):
        least = (scaled * (denominator - numerator) // denominator).astype(np.int64)
    lower = rng.integers(least, most, endpoint=True)
    if rule == "author":
        upper = rng.integers(lower, most + 1, endpoint=True)
    else:
        upper = rng.integers(lower + unit, np.maximum(lower + unit, most), endpoint=True)
    return lower / unit, upper / unit


def uniform_costs(size: int, rng: np.random.Generator) -> Indices:
    return rng.integers(1, MAX_COST, size, endpoint=True)


def covering_matrix(
    rows: int, columns: int, density: float, rng: np.random.Generator
) -> sparse.csr_array:
    """Balas and Ho's scheme: no empty column, two columns or more in each row, the rest uniform."""
    if rows < 1 or columns < 2 or rows * columns > MAX_CELLS:
        raise InputError(
            f"a covering matrix needs a row, two columns and at most {MAX_CELLS:,} cells"
        )
    _check_density(density)
    cells = np.zeros((rows, columns), dtype=bool)
    cells[rng.integers(rows, size=columns), np.arange(columns)] = True
    for row in np.flatnonzero(cells.sum(axis=1) < 2):
        missing = 2 - int(cells[row].sum())
        cells[row, rng.choice(np.flatnonzero(~cells[row]), missing, replace=False)] = True
    missing = round(density * rows * columns) - int(cells.sum())
    if missing < 0:
        raise InputError(
            f"density {density} is too low to cover each of {rows} rows twice "
            f"and to use each of {columns} columns"
        )
    cells.flat[rng.choice(np.flatnonzero(~cells), missing, replace=False)] = True
    return sparse.csr_array(cells)


def shunji(
    rows: int,
    columns: int,
    density: float,
    b: float,
    rng: np.random.Generator,
    rule: str = "integer",
) -> BinaryProgram:
    matrix = covering_matrix(rows, columns, density, rng)
    return BinaryProgram.covering(matrix, *intervals(uniform_costs(columns, rng), b, rng, rule))


def random_graph(
    nodes: int, density: float, b: float, rng: np.random.Generator, rule: str = "integer"
) -> ShortestPathTree:
    """Gilbert's digraph, drawn again until node 0 reaches every node."""
    if nodes < 2 or nodes**2 > MAX_CELLS:
        raise InputError(f"a random graph needs from 2 to {int(MAX_CELLS**0.5):,} nodes")
    _check_density(density)
    for _ in range(CONNECTION_TRIES):
        arcs = rng.random((nodes, nodes)) < density
        np.fill_diagonal(arcs, False)
        reached = csgraph.breadth_first_order(sparse.csr_array(arcs), 0, return_predecessors=False)
        if len(reached) == nodes:
            tails, heads = np.nonzero(arcs)
            return _with_costs(nodes, tails, heads, b, rng, rule)
    raise InputError(
        f"density {density} is too low: none of {CONNECTION_TRIES} graphs "
        f"on {nodes} nodes was connected"
    )


def layered_graph(
    nodes: int, width: int, b: float, rng: np.random.Generator, rule: str = "integer"
) -> ShortestPathTree:
    """A root, (nodes - 2) / width layers and a sink, each joined completely to the next."""
    if width < 1 or nodes < width + 2 or (nodes - 2) % width:
        raise InputError(f"{nodes} nodes are not a root, a sink and whole layers of width {width}")
    if nodes * width > MAX_CELLS:
        raise InputError(f"a layered graph may have at most {MAX_CELLS:,} arcs")
    layers = np.split(np.arange(nodes), np.arange(1, nodes, width))
    pairs = list(pairwise(layers))
    tails = np.concatenate([np.repeat(layer, len(after)) for layer, after in pairs])
    heads = np.concatenate([np.tile(after, len(layer)) for layer, after in pairs])
    return _with_costs(nodes, tails, heads, b, rng, rule)


def _check_density(density: float) -> None:
    if not 0 < density <= 1:
        raise InputError(f"density must be above 0 and at most 1, not {density}")


def _with_costs(
    nodes: int, tails: Indices, heads: Indices, b: float, rng: np.random.Generator, rule: str
) -> ShortestPathTree:
    lower, upper = intervals(uniform_costs(len(tails), rng), b, rng, rule)
    names = tuple(str(node) for node in range(nodes))
    return ShortestPathTree(
        uncertainty=Intervals(lower, upper),
        nodes=names,
        tails=tails,
        heads=heads,
        objective="induced",
    )
