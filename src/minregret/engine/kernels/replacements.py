"""The slopes of a row (4.1) whose adversary replaces the covering columns that x has made dear.

Each covering row has one *holder* among the adversary's columns. If x takes a holder j, the
adversary may drop j and cover j's rows with *replacements*. If x also takes a replacement k, the
adversary either pays k's upper cost or replaces k in turn.

Such an extra cost arises only if x takes every column of a chain j, k, m. So it is at most the
same amount times x of any one of them, which is called its *trigger*. The `guide` estimates how
likely x is to take each column. It chooses the triggers and the replacements, and any guide gives
a valid row.
"""

from typing import NamedTuple

from minregret.core.arrays import Floats, Indices, Mask
from minregret.engine.kernels.compiling import entry, inlined, kernel

NO_HOLDER = -1


class Covering(NamedTuple):
    """A program's covering rows. Each lists only the columns that may be replacements."""

    row_start: Indices
    row_columns: Indices
    column_start: Indices
    column_rows: Indices
    lower: Floats
    width: Floats
    may_leave: Mask  # whether dropping the column keeps every row but the covering ones
    row_price: float  # about what it costs to replace a replacement, for each of its rows


class Draft(NamedTuple):
    """The work on one row (4.1). Level 0 is the adversary's, and level 1 the replacements'."""

    guide: Floats
    holders: Indices  # for each of the levels 0 to 2, each row's holder
    picks: Indices  # for the levels 1 and 2, the latest replacements
    counts: Indices  # how many open rows each column covers. All zero between uses
    triggers: Indices  # the terms of the holder in hand
    amounts: Floats


@entry
def add_slopes(covering: Covering, draft: Draft, adversary: Mask, slopes: Floats) -> None:
    """All of the draft's holders start as NO_HOLDER."""
    holders, guide = draft.holders[0], draft.guide
    for column in range(len(adversary)):
        if adversary[column]:
            for row in _rows_of(covering, column):
                is_first = holders[row] == NO_HOLDER
                holders[row] = column if is_first else _rarer(guide, holders[row], column)
    for column in range(len(adversary)):
        for term in range(_holder_terms(covering, draft, column) if adversary[column] else 0):
            slopes[draft.triggers[term]] += draft.amounts[term]


@kernel
def _holder_terms(covering: Covering, draft: Draft, holder: int) -> int:
    """List what the adversary pays beyond the holder's lower cost. Returns how many terms."""
    picks, extra = _replace(covering, draft, 0, holder, holder)
    terms = _note(draft, 0, holder, extra)
    for pick in draft.picks[0, :picks]:
        terms = _replacement_terms(covering, draft, terms, pick, _rarer(draft.guide, holder, pick))
    for row in _rows_of(covering, holder):  # another holder may pick the same replacement
        draft.holders[1, row] = NO_HOLDER
    return _cheaper(covering, draft, 0, terms, holder, holder)


@kernel
def _replacement_terms(
    covering: Covering, draft: Draft, start: int, column: int, trigger: int
) -> int:
    """The same for a replacement, whose terms follow the first `start`."""
    picks, extra = _replace(covering, draft, 1, column, trigger)
    terms = _note(draft, start, trigger, extra)
    for pick in draft.picks[1, :picks]:
        terms = _note(draft, terms, _rarer(draft.guide, trigger, pick), covering.width[pick])
    return _cheaper(covering, draft, start, terms, column, trigger)


@kernel
def _cheaper(
    covering: Covering, draft: Draft, start: int, end: int, column: int, trigger: int
) -> int:
    """Keep the terms from `start` to `end`, unless paying the column's upper cost is no worse."""
    expected = 0.0
    for term in range(start, end):
        expected += draft.amounts[term] * draft.guide[draft.triggers[term]]
    if expected < covering.width[column] * draft.guide[trigger]:
        return end
    return _note(draft, start, trigger, covering.width[column])


@kernel
def _replace(
    covering: Covering, draft: Draft, level: int, column: int, trigger: int
) -> tuple[int, float]:
    """Greedily cover the rows that the column holds. Returns how many picks, and their extra cost.

    That is what their lower costs exceed the column's by. Without a way, it is the column's width.
    """
    if covering.width[column] == 0 or (level == 0 and not covering.may_leave[column]):
        return 0, covering.width[column]
    ours, theirs = draft.holders[level], draft.holders[level + 1]
    picks, open_rows, cost = 0, 0, 0.0
    for row in _rows_of(covering, column):
        if ours[row] == column:
            theirs[row], open_rows = NO_HOLDER, open_rows + 1
    while open_rows:
        pick = _best_pick(covering, draft, level, column, trigger)
        if pick < 0:
            return 0, covering.width[column]
        for row in _rows_of(covering, pick):
            if ours[row] == column and theirs[row] == NO_HOLDER:
                theirs[row], open_rows = pick, open_rows - 1
        draft.picks[level, picks], picks, cost = pick, picks + 1, cost + covering.lower[pick]
    return picks, max(cost - covering.lower[column], 0.0)


@kernel
def _best_pick(covering: Covering, draft: Draft, level: int, column: int, trigger: int) -> int:
    """The other column with the least expected cost for each open row that it covers, or -1."""
    best, least, counts = -1, 1e300, draft.counts
    for row in _rows_of(covering, column):
        for other in _columns_if_open(covering, draft, level, column, row):
            counts[other] += 1
    for row in _rows_of(covering, column):
        for other in _columns_if_open(covering, draft, level, column, row):
            if counts[other] and other != column:
                cost = _expected_cost(covering, draft, level, other, trigger)
                if cost < least * counts[other]:
                    best, least = other, cost / counts[other]
            counts[other] = 0
    return best


@kernel
def _expected_cost(covering: Covering, draft: Draft, level: int, pick: int, trigger: int) -> float:
    guide, rise = draft.guide, covering.width[pick]
    if level == 0:  # the pick can be replaced in its turn
        rise = min(rise, covering.row_price * draft.counts[pick])
    return covering.lower[pick] * guide[trigger] + rise * min(guide[trigger], guide[pick])


@inlined
def _columns_if_open(
    covering: Covering, draft: Draft, level: int, column: int, row: int
) -> Indices:
    """A row is open if the column holds it and no pick covers it yet. Other rows give nothing."""
    is_open = draft.holders[level, row] == column and draft.holders[level + 1, row] == NO_HOLDER
    start = covering.row_start[row]
    return covering.row_columns[start : covering.row_start[row + 1] if is_open else start]


@inlined
def _rows_of(covering: Covering, column: int) -> Indices:
    return covering.column_rows[covering.column_start[column] : covering.column_start[column + 1]]


@kernel
def _rarer(guide: Floats, one: int, other: int) -> int:
    return other if guide[other] < guide[one] else one


@kernel
def _note(draft: Draft, place: int, trigger: int, amount: float) -> int:
    draft.triggers[place], draft.amounts[place] = trigger, amount
    return place + 1
