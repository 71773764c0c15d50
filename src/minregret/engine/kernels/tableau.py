"""Operations on a dense, condensed simplex tableau."""

from minregret.arrays import Floats
from minregret.engine.kernels.compiling import inlined, kernel
from minregret.engine.kernels.storage import Box, Stack, Tableau

NEGLIGIBLE = 1e-11
LANE = 8  # strides are multiples of this, so that rows fill whole vector registers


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


@kernel
def add_multiple(target: Floats, factor: float, source: Floats, count: int) -> None:
    for index in range(count):
        target[index] += factor * source[index]


@kernel
def reset(t: Tableau, box: Box, costs: Floats) -> None:
    """No rows, and every free variable at its cheaper bound."""
    node = t.node
    node.rows = node.columns = node.lost = 0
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
    stride = t.node.stride
    for row in range(t.node.rows):
        t.value[row] += step * t.cells[row * stride + column]
    t.node.objective += step * t.reduced[column]


@kernel
def pivot(t: Tableau, leaving: int, entering: int) -> None:
    """Exchange two variables in the cells and the reduced costs."""
    columns = t.node.columns
    source = row_of(t, leaving)
    inverse = 1.0 / source[entering]
    source[entering] = -1.0
    norm = 1.0
    for column in range(columns):
        source[column] *= -inverse
        norm += source[column] * source[column]
    t.norm[leaving] = norm
    for row in range(t.node.rows):
        target = row_of(t, row)
        factor = target[entering]
        if row == leaving:
            continue
        target[entering] = 0.0
        if abs(factor) > NEGLIGIBLE:
            norm = 1.0
            for column in range(columns):
                cell = target[column] + factor * source[column]
                target[column] = cell
                norm += cell * cell
            t.norm[row] = norm
    factor, t.reduced[entering] = t.reduced[entering], 0.0
    add_multiple(t.reduced, factor, source, columns)
    t.basic[leaving], t.nonbasic[entering] = t.nonbasic[entering], t.basic[leaving]


@kernel
def append_row(t: Tableau, variable: int, value: float, coefficients: Floats) -> None:
    """Add a row of the model, whose activity becomes a basic variable."""
    node, size = t.node, len(coefficients)
    new = row_of(t, node.rows)
    for column in range(node.columns):
        new[column] = coefficients[t.nonbasic[column]] if t.nonbasic[column] < size else 0.0
    for row in range(node.rows):
        if t.basic[row] < size and coefficients[t.basic[row]] != 0:
            add_multiple(new, coefficients[t.basic[row]], row_of(t, row), node.columns)
    norm = 1.0
    for column in range(node.columns):
        norm += new[column] * new[column]
    t.basic[node.rows], t.value[node.rows], t.norm[node.rows] = variable, value, norm
    node.rows += 1


@kernel
def drop_fixed_columns(t: Tableau, box: Box, binaries: int) -> None:
    node = t.node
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
            t.cells[row * node.stride + column] = t.cells[row * node.stride + last]


@kernel
def drop_slack_rows(t: Tableau, box: Box, size: int, margin: float) -> None:
    """Rows with more room than `margin` go. They come back when they are violated."""
    node = t.node
    for row in range(node.rows - 1, -1, -1):
        variable, value = t.basic[row], t.value[row]
        room = min(value - box.lower[variable], box.upper[variable] - value)
        if variable >= size and room > margin:
            last = node.rows = node.rows - 1
            t.basic[row], t.value[row], t.norm[row] = t.basic[last], t.value[last], t.norm[last]
            copy_into(row_of(t, row), row_of(t, last), node.columns)


@kernel
def has_room_for_child(t: Tableau) -> bool:
    return t.node.rows * t.node.stride + len(t.basic) * t.node.stride <= len(t.cells)


@kernel
def copy_to_child(stack: Stack, level: int) -> None:
    """A copy on the next level. With memory short it takes its parent's place."""
    parent = tableau_at(stack, level)
    old, new = parent.node, stack.levels[level + 1]
    fits = has_room_for_child(parent)
    new.offset = old.offset + (old.rows * old.stride if fits else 0)
    new.stride, new.rows, new.columns = padded(old.columns), old.rows, old.columns
    new.objective, new.lost, old.lost = old.objective, old.lost, old.lost or not fits
    child = tableau_at(stack, level + 1)
    for row in range(old.rows):
        copy_into(row_of(child, row), row_of(parent, row), old.columns)
        child.basic[row], child.value[row] = parent.basic[row], parent.value[row]
        child.norm[row] = parent.norm[row]
    for column in range(old.columns):
        child.nonbasic[column], child.span[column] = parent.nonbasic[column], parent.span[column]
        child.reduced[column] = parent.reduced[column]
