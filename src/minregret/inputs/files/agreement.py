"""Whether a model file and its intervals tell the same story, in direction and in size."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from minregret.core.arrays import Floats, Mask
from minregret.core.limits import Deadline
from minregret.core.problem import Sense
from minregret.errors import InputError, SolverError
from minregret.inputs.files.drafts import ModelFile
from minregret.inputs.files.renaming import PYOMO_ADVICE, FileNames
from minregret.inputs.files.text import excerpt, warn
from minregret.solvers.model import Ending, LinearModel

WRITTEN_PRECISION = 1e-9  # writers round a coefficient to about 12 digits
MOST_NAMED = 5
SEARCH_SECONDS = 2.0  # for a plan that beats doing nothing


def direction(
    stated: ModelFile, sense: Sense | None, listed: Mask, ends: Floats
) -> tuple[Sense, float]:
    """The sense of the intervals, and the sign that brings the file's costs into it.

    A tool that cannot write a maximisation either negates the costs, or leaves them as they are.
    The variables that have both a cost and an interval tell which.
    """
    own, cost = stated.sense or "min", stated.model.cost
    fits, fits_negated = (listed & _within(sign * cost, ends) for sign in (1, -1))
    by_sign = np.sign(cost * ends.sum(axis=0)) * listed
    votes = np.where(fits | fits_negated, 1.0 * fits - fits_negated, by_sign)
    agreeing, opposed = (votes > 0).sum(), (votes < 0).sum()
    if sense is None:
        # A file that states its sense is doubted only if most costs fit once they are negated.
        signs = votes if stated.sense else np.where(votes != 0, votes, by_sign)
        evidence = (fits_negated & ~fits if stated.sense else signs < 0).sum()
        if evidence > 0 and evidence >= (signs != 0).sum() / 2 + bool(stated.sense) / 2:
            column = int(np.argmax(signs < 0))
            raise InputError(
                "the model's coefficients and the intervals have opposite signs: "
                f"{_example(stated, cost, ends, column)}. If the file's writer negated the "
                f"objective, give --sense {'max' if own == 'min' else 'min'}, "
                f"and otherwise --sense {own}"
            )
    if sense is None or sense == own:
        return own, 1.0
    if agreeing == opposed and stated.sense is None and cost[~listed & _can_vary(stated)].any():
        raise InputError(
            f"with --sense {sense}, the intervals do not show whether the file's writer negated "
            "the costs that have no interval: list such a variable in the table, with its true "
            "value as both ends, or state the sense in the file with OBJSENSE"
        )
    return sense, 1.0 if agreeing > opposed else -1.0


def refuse_idleness(model: LinearModel, x: Mask) -> None:
    """Refuse a file that states no sense, if minimising would make it best to do nothing.

    Such a file is probably meant as a maximisation. `model` has the intervals' lower ends as its
    costs. Doing nothing costs the same in every scenario, so it is best in all scenarios if it is
    best in that one.
    """
    is_idle = x | (model.cost != 0) | (model.lower == model.upper)
    rest = np.clip(0.0, model.lower, model.upper)
    if rest[x].any():
        return
    lower, upper = np.where(is_idle, rest, [model.lower, model.upper])
    idle = replace(model, cost=0 * model.cost, offset=0.0, lower=lower, upper=upper)
    activity, is_open = model.matrix @ rest, (model.matrix != 0) @ ~is_idle
    room = WRITTEN_PRECISION * abs(activity)
    is_broken = (activity < model.row_lower - room) | (activity > model.row_upper + room)
    if (is_broken & ~is_open).any():
        return
    if is_broken.any() and _ending(idle, np.inf) is not Ending.OPTIMAL:
        return
    gains = np.where(model.cost > 0, model.lower < rest, (model.cost < 0) & (rest < model.upper))
    if gains.any():
        cells = model.matrix.tocoo()
        after = activity[cells.row] + cells.data
        blocked = (after < model.row_lower[cells.row]) | (after > model.row_upper[cells.row])
        if not is_broken.any() and not np.isin(np.flatnonzero(gains & x), cells.col[blocked]).all():
            return  # one variable alone does better
        cutoff = model.cost @ rest - 1e-4 * abs(model.cost[gains]).min()
        if _ending(replace(model, offset=0.0), cutoff) is not Ending.INFEASIBLE:
            return
    raise InputError(
        "the file does not say whether to minimise or maximise, and in a minimisation doing "
        "nothing is best in every scenario: give --sense max if the intervals are profits, "
        "or --sense min if they are costs"
    )


def _ending(model: LinearModel, cutoff: float) -> Ending | None:
    """How a short solve ends. The answer only decides whether the user is asked for the sense."""
    from minregret.solvers.scip import Scip

    try:
        return Scip(model, Deadline()).solve(Deadline.after(SEARCH_SECONDS), cutoff=cutoff).ending
    except SolverError:  # as for an unbounded model, which the solve will name
        return None


def check_fit(
    stated: ModelFile, sign: float, listed: Mask, ends: Floats, path: Path | None
) -> None:
    """Warn of the variables whose coefficient in the model lies outside their interval."""
    cost = sign * stated.model.cost + 0.0
    if not cost[listed].any():  # the uncertain costs were left out of the objective
        priced = np.flatnonzero((cost != 0) & _can_vary(stated))
        if listed.any() and len(priced) == 1:
            _check_total(stated, priced[0], cost[priced[0]], listed, ends, path)
        return
    outside = np.flatnonzero(listed & ~_within(cost, ends))
    if len(outside):
        examples = "; ".join(_example(stated, cost, ends, j) for j in outside[:MOST_NAMED])
        more = f"; and {len(outside) - MOST_NAMED:,} more" * (len(outside) > MOST_NAMED)
        warn(
            f"the model's coefficient lies outside the interval for {len(outside):,} of "
            f"{listed.sum():,} listed variables, and the interval is used: {examples}{more}. "
            f"{_likely_cause(stated, cost, listed, ends)}",
            path,
        )


def _likely_cause(stated: ModelFile, cost: Floats, listed: Mask, ends: Floats) -> str:
    def is_fitting(costs: Floats) -> bool:
        return bool(_within(costs, ends)[listed].all())

    if is_fitting(-cost):
        return "The signs are opposite: check --sense"
    for power in (2, 3, 6, 9, -2, -3, -6, -9, 1, -1) if listed.sum() > 1 else ():
        if is_fitting(cost * 10.0**power):
            return f"The intervals seem to be in another unit, {10.0**power:g} times the model's"
    if FileNames(stated.names).are_numbered and "x2" in stated.names and "x1" not in stated.names:
        return f"The names may be shifted by one: {PYOMO_ADVICE}"
    return "Check that the table has the model's units, and each interval beside the right name"


def _check_total(
    stated: ModelFile, column: int, cost: float, listed: Mask, ends: Floats, path: Path | None
) -> None:
    """Refuse, or warn of, intervals that would count the same costs twice.

    GAMS states an objective as one variable, which a row ties to the sum of the costs.
    """
    matrix, name = stated.model.matrix, excerpt(stated.names[column])
    rows = matrix[matrix[:, [column]].nonzero()[0]]
    rows = rows[np.flatnonzero((rows != 0) @ listed.astype(np.int64) == listed.sum())]
    cause = f"the objective is the one variable {name}, and the intervals are added to it"
    cure = "they count twice: write the sum itself as the objective"
    for place in range(rows.shape[0]):
        row = rows[[place]].toarray()[0]
        if _within(-cost * row / row[column], ends)[listed].all():
            raise InputError(
                f"{cause}. A row makes {name} the sum of these same costs, so {cure}", path
            )
    if rows.shape[0]:
        warn(f"{cause}. If the rows make {name} the sum of these same costs, {cure}", path)


def _can_vary(stated: ModelFile) -> Mask:
    return stated.model.lower != stated.model.upper


def _within(cost: Floats, ends: Floats) -> Mask:
    room = WRITTEN_PRECISION * abs(cost)
    return (ends[0] - room <= cost) & (cost <= ends[1] + room)


def _example(stated: ModelFile, cost: Floats, ends: Floats, column: int) -> str:
    lower, upper = ends[:, column]
    name = excerpt(stated.names[column], 40)
    return f"{name} has {cost[column]:.12g} and [{lower:.12g}, {upper:.12g}]"
