"""Operations on a dense, condensed simplex tableau."""

from minregret.core.arrays import Floats
from minregret.engine.kernels.compiling import inlined, kernel, subroutine
from minregret.engine.kernels.lanes import LANE, load, store
from minregret.engine.kernels.storage import Box, Stack, Tableau
from minregret.engine.kernels.updates import (
    add_lanes,
    add_product,
    load_column,
    measure,
    next_column,
    next_row,
    settle,
    sketch,
)


@inlined
def tableau_at(stack: Stack, level: int) -> Tableau:
    node = stack.levels[level]
    return Tableau(
        node,
        stack.cells[node.offset :],
        stack.basic[level],
        stack.value[level],
        stack.norm[level],
        stack.nonbasic[level],
        stack.span[level],
        stack.reduced[level],
        stack.factors,
        stack.sources,
        stack.sketches,
    )


@inlined
def row_of(t: Tableau, row: int) -> Floats:
    start = row * t.node.stride
    return t.cells[start : start + t.node.columns]


@kernel
def padded(columns: int) -> int:
    return (columns + LANE - 1) // LANE * LANE


@kernel
def copy_into(target: Floats, source: Floats, count: int) -> None:
    for index in range(count):
        target[index] = source[index]


@inlined
def _copy_lanes(target: Floats, source: Floats, count: int) -> None:
    for start in range(0, count, LANE):
        store(target, start, load(source, start))


@kernel
def add_multiple(target: Floats, factor: float, source: Floats, count: int) -> None:
    for index in range(count):
        target[index] += factor * source[index]


@kernel
def reset(t: Tableau, box: Box, costs: Floats) -> None:
    """No rows, and every free variable at its cheaper bound."""
    node = t.node
    node.rows = node.columns = node.pending = node.lost = 0
    node.objective = 0.0
    for variable in range(len(costs)):
        cost, width = costs[variable], box.upper[variable] - box.lower[variable]
        node.objective += cost * (box.lower[variable] if cost >= 0 else box.upper[variable])
        if width > 0:
            t.nonbasic[node.columns] = variable
            t.span[node.columns] = width if cost >= 0 else -width
            t.reduced[node.columns] = cost
            node.columns += 1
    node.stride = padded(node.columns)


@kernel
def move(t: Tableau, column: int, step: float) -> None:
    """Move a nonbasic variable, and the basic ones with it."""
    load_column(t, column)
    add_lanes(t.value, step, next_column(t), t.node.rows)
    t.node.objective += step * t.reduced[column]


@kernel
def pivot(t: Tableau, leaving: int, entering: int) -> int:
    """Exchange two variables, whose row and column are loaded. Returns the work."""
    source, factors, columns = next_row(t), next_column(t), t.node.columns
    inverse = 1.0 / source[entering]
    for column in range(columns):
        source[column] *= -inverse
    # With these two entries, one product gives the pivot's own row and column as well.
    source[entering] = inverse - 1
    factors[leaving] += 1
    add_lanes(t.reduced, t.reduced[entering], source, columns)
    t.basic[leaving], t.nonbasic[entering] = t.nonbasic[entering], t.basic[leaving]
    return add_product(t)


@kernel
def append_row(t: Tableau, variable: int, value: float, coefficients: Floats) -> None:
    """Add a row of the model, whose activity becomes a basic variable."""
    node, size = t.node, len(coefficients)
    new, last = t.cells[node.rows * node.stride :], node.rows
    for column in range(padded(node.columns)):
        is_model = column < node.columns and t.nonbasic[column] < size
        new[column] = coefficients[t.nonbasic[column]] if is_model else 0.0
    for index in range(node.pending):
        t.factors[index, last] = 0.0
    for row in range(last):
        coefficient = coefficients[t.basic[row]] if t.basic[row] < size else 0.0
        if coefficient != 0:
            add_lanes(new, coefficient, row_of(t, row), node.columns)
            for index in range(node.pending):
                t.factors[index, last] += coefficient * t.factors[index, row]
    for index in range(node.pending):
        add_lanes(new, t.factors[index, last], t.sources[index], node.columns)
        t.factors[index, last] = 0.0
    if node.pending:
        sketch(new, node.columns, t.sketches[last])
    measure(t, last)
    t.basic[last], t.value[last] = variable, value
    node.rows += 1


@subroutine
def drop_fixed_columns(t: Tableau, box: Box, binaries: int) -> None:
    node = t.node
    settle(t)
    for column in range(node.columns - 1, -1, -1):
        variable = t.nonbasic[column]
        if variable >= binaries or box.lower[variable] < box.upper[variable]:
            continue
        if t.span[column] * (box.lower[variable] - 0.5) > 0:  # it rests on the other bound
            move(t, column, t.span[column])
        last = node.columns = node.columns - 1
        t.nonbasic[column], t.span[column] = t.nonbasic[last], t.span[last]
        t.reduced[column] = t.reduced[last]
        for row in range(node.rows):
            cells = t.cells[row * node.stride :]
            cells[column], cells[last] = cells[last], 0.0


@subroutine
def drop_slack_rows(t: Tableau, box: Box, size: int, margin: float) -> None:
    """Rows with more room than `margin` go. They come back when they are violated."""
    node = t.node
    settle(t)
    for row in range(node.rows - 1, -1, -1):
        variable, value = t.basic[row], t.value[row]
        room = min(value - box.lower[variable], box.upper[variable] - value)
        if variable >= size and room > margin:
            last = node.rows = node.rows - 1
            t.basic[row], t.value[row], t.norm[row] = t.basic[last], t.value[last], t.norm[last]
            _copy_lanes(row_of(t, row), row_of(t, last), node.columns)


@kernel
def has_room_for_child(t: Tableau) -> bool:
    return t.node.rows * t.node.stride + len(t.basic) * t.node.stride <= len(t.cells)


@subroutine
def copy_to_child(stack: Stack, level: int) -> None:
    """A copy on the next level. With memory short it takes its parent's place."""
    parent = tableau_at(stack, level)
    settle(parent)
    old, new = parent.node, stack.levels[level + 1]
    fits = has_room_for_child(parent)
    new.offset = old.offset + (old.rows * old.stride if fits else 0)
    new.stride, new.rows, new.columns = padded(old.columns), old.rows, old.columns
    new.objective, new.lost, old.lost = old.objective, old.lost, old.lost or not fits
    child, new.pending = tableau_at(stack, level + 1), 0
    for row in range(old.rows):
        _copy_lanes(row_of(child, row), row_of(parent, row), old.columns)
        child.basic[row], child.value[row] = parent.basic[row], parent.value[row]
        child.norm[row] = parent.norm[row]
    for column in range(old.columns):
        child.nonbasic[column], child.span[column] = parent.nonbasic[column], parent.span[column]
        child.reduced[column] = parent.reduced[column]
