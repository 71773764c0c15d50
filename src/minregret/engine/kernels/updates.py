"""A pivot adds the product of a column and a row to the cells. On a large tableau that waits.

Adding many such products in one sweep is several times faster than a sweep for each, and a node
that is pruned never needs the sweep. Meanwhile the simplex method gets the one row and the one
column that it asks for, and estimates the rows' lengths from a sketch: a few signed sums of a row.
"""

import numpy as np

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import inlined, kernel, subroutine
from minregret.engine.kernels.lanes import LANE, load, plus_product, spread, store, total
from minregret.engine.kernels.storage import Tableau

NEGLIGIBLE = 1e-11
MOST_PENDING = 32
BLOCK = 6  # so many rows' sums fit the registers of common processors
SKETCH = 4 * LANE
SIGNS = np.random.default_rng(0).choice([-1.0, 1.0], 64)
# A pivot waits if it would change more cells than this, and more than this share of the rows.
FEW_CELLS, FEW_ROWS = 4000, 0.25


@inlined
def next_row(t: Tableau) -> Floats:
    return t.sources[t.node.pending]


@inlined
def next_column(t: Tableau) -> Floats:
    return t.factors[t.node.pending]


@kernel
def load_row(t: Tableau, row: int) -> None:
    """Put the row, as it is with the pending pivots, in `next_row`."""
    node, target = t.node, next_row(t)
    for column in range(0, node.columns, LANE):
        store(target, column, load(t.cells, row * node.stride + column))
    for index in range(node.pending):
        add_lanes(target, t.factors[index, row], t.sources[index], node.columns)


@kernel
def load_column(t: Tableau, column: int) -> None:
    node, target = t.node, next_column(t)
    stride = np.uint64(node.stride)
    for row in range(node.rows):
        target[row] = t.cells[np.uint64(row) * stride + np.uint64(column)]
    for index in range(node.pending):
        add_lanes(target, t.sources[index, column], t.factors[index], node.rows)


@inlined
def add_lanes(target: Floats, factor: float, source: Floats, count: int) -> None:
    """Both arrays reach to the end of the last lane."""
    factors = spread(factor)
    for start in range(0, count, LANE):
        store(target, start, plus_product(load(target, start), factors, load(source, start)))


@kernel
def add_product(t: Tableau) -> int:
    """Add `next_column` times `next_row` to the cells, now or later. Returns the work."""
    node, factors, changed = t.node, next_column(t), 0
    for row in range(node.rows):
        changed += abs(factors[row]) > NEGLIGIBLE
    if node.pending == 0:
        if changed * node.columns <= FEW_CELLS or changed <= FEW_ROWS * node.rows:
            _add_now(t)
            return changed * node.columns // 2
        for row in range(node.rows):
            sketch(t.cells[row * node.stride :], node.columns, t.sketches[row])
    _add_to_sketches(t)
    node.pending += 1
    if node.pending == MOST_PENDING:
        settle(t)
    return node.rows * (node.columns // 5 + SKETCH)


@kernel
def _add_now(t: Tableau) -> None:
    source, stride, columns = next_row(t), t.node.stride, t.node.columns
    for row in range(t.node.rows):
        if abs(t.factors[0, row]) > NEGLIGIBLE:
            factor, squares, start = spread(t.factors[0, row]), spread(0.0), row * stride
            for column in range(0, columns, LANE):
                cells = plus_product(load(t.cells, start + column), factor, load(source, column))
                store(t.cells, start + column, cells)
                squares = plus_product(squares, cells, cells)
            t.norm[row] = 1 + total(squares)


@inlined
def sketch(cells: Floats, columns: int, target: Floats) -> None:
    """Its squared length is the row's on average, since the signs are random."""
    for part in range(0, SKETCH, LANE):
        sums = spread(0.0)
        for column in range(part, columns, SKETCH):
            sign = spread(SIGNS[(column >> 3) & 63])
            sums = plus_product(sums, sign, load(cells, column))
        store(target, part, sums)


@kernel
def _add_to_sketches(t: Tableau) -> None:
    change, factors = t.sketches[-1], next_column(t)
    sketch(next_row(t), t.node.columns, change)
    for row in range(t.node.rows):
        factor, squares, target = spread(factors[row]), spread(0.0), t.sketches[row]
        for part in range(0, SKETCH, LANE):
            sums = plus_product(load(target, part), factor, load(change, part))
            store(target, part, sums)
            squares = plus_product(squares, sums, sums)
        t.norm[row] = 1 + total(squares)


@subroutine
def settle(t: Tableau) -> None:
    """Add the pending products, to a block of rows at a time. The last may be spare ones."""
    node, cells, factors, sources = t.node, t.cells, t.factors, t.sources
    pending, columns, stride = node.pending, node.columns, node.stride
    for row in range(0, node.rows if pending else 0, BLOCK):
        for column in range(0, columns, LANE):
            at = row * stride + column
            sum0, sum1 = load(cells, at), load(cells, at + stride)
            sum2, sum3 = load(cells, at + 2 * stride), load(cells, at + 3 * stride)
            sum4, sum5 = load(cells, at + 4 * stride), load(cells, at + 5 * stride)
            for index in range(pending):
                source, factor = load(sources[index], column), factors[index, row:]
                sum0 = plus_product(sum0, spread(factor[0]), source)
                sum1 = plus_product(sum1, spread(factor[1]), source)
                sum2 = plus_product(sum2, spread(factor[2]), source)
                sum3 = plus_product(sum3, spread(factor[3]), source)
                sum4 = plus_product(sum4, spread(factor[4]), source)
                sum5 = plus_product(sum5, spread(factor[5]), source)
            store(cells, at, sum0)
            store(cells, at + stride, sum1)
            store(cells, at + 2 * stride, sum2)
            store(cells, at + 3 * stride, sum3)
            store(cells, at + 4 * stride, sum4)
            store(cells, at + 5 * stride, sum5)
        for each in range(row, row + BLOCK):
            measure(t, each)
    node.pending = 0


@kernel
def measure(t: Tableau, row: int) -> None:
    squares, start = spread(0.0), row * t.node.stride
    for column in range(start, start + t.node.columns, LANE):
        squares = plus_product(squares, load(t.cells, column), load(t.cells, column))
    t.norm[row] = 1 + total(squares)
