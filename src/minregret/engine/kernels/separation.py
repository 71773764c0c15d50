"""The cuts that the kernel finds by itself at a fractional point."""

from typing import Any

from minregret.engine.kernels.compiling import inlined, kernel
from minregret.engine.kernels.covers import lifted_cover
from minregret.engine.kernels.cut_pool import add_cut
from minregret.engine.kernels.journal import note_adversary, note_knapsack
from minregret.engine.kernels.packings import MOST_CAPACITY, strongest_cut
from minregret.engine.kernels.rival import cut_off
from minregret.engine.kernels.storage import Tableau
from minregret.engine.kernels.tableau import drop_fixed_columns, drop_slack_rows
from minregret.engine.kernels.workspace import Workspace

COVER_ROUNDS = 10  # at the root, and ever fewer below it
NEARLY_BINDING = 0.1


@inlined
def separate(w: Workspace, t: Tableau, state: Any, gap: float) -> bool:
    """Whether a cut was added: from the knapsack rows, or else from the rival."""
    if state.rounds < COVER_ROUNDS // (1 + 4 * t.node.depth) and _add_covers(w):
        shrink(w, t, state)
    elif state.rivalry > 0 and cut_off(w.stack, w.box, w.matrix, w.point, w.states, w.rival, gap):
        if len(w.journal.origins):
            note_adversary(w.journal, state, w.rival.flips.best)
    else:
        return False
    state.rounds += 1
    return True


@inlined
def shrink(w: Workspace, t: Tableau, state: Any) -> None:
    """Leave the tableau only its free variables, and the rows that bind or nearly do."""
    drop_fixed_columns(t, w.box, state.binaries)
    drop_slack_rows(t, w.box, len(w.point.x), NEARLY_BINDING)


@kernel
def _add_covers(w: Workspace) -> bool:
    matrix, point, scratch, added = w.matrix, w.point, w.scratch, False
    for row in w.knapsacks:
        entries = slice(matrix.row_start[row], matrix.row_start[row + 1])
        columns, weights = matrix.row_column[entries], matrix.row_value[entries]
        capacity = w.box.upper[len(point.x) + row]
        scale, cut = matrix.scale[row], scratch.dense
        if capacity / scale <= MOST_CAPACITY:
            for item in range(len(columns)):
                w.packing.weights[item] = int(weights[item] / scale)
            side = strongest_cut(
                w.packing, columns, int(capacity / scale), point.x, point.reduced, cut
            )
        else:
            side = lifted_cover(
                columns, weights, capacity, point.x, scratch.indices, scratch.scores, cut
            )
        if side >= 0:
            add_cut(w.stack, w.box, matrix, point, w.states, cut, side)
            if len(w.journal.origins):
                note_knapsack(w.journal, w.states[0], row, columns, cut)
            added = True
        for column in columns:
            cut[column] = 0.0
        w.states[0].work += 100 * len(columns)
    return added
