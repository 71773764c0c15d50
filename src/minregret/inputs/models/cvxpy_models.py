"""A program from CVXPY's variables and constraints."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.programs import program_of, with_binaries
from minregret.inputs.models.labels import (
    Labels,
    aligned,
    axes_of,
    named_columns,
    names_of,
    remember,
    spread,
)
from minregret.kinds.linear import LinearProgram
from minregret.solvers.model import LinearModel

if TYPE_CHECKING:
    import cvxpy as cp

RIGHT_CALL = (
    "a cvxpy.Problem has no intervals, so give its parts: "
    'minregret.from_cvxpy(x, problem.constraints, lower, upper, sense="min"), '
    "with certain= for the rest of the objective"
)


def is_cvxpy_problem(value: object) -> bool:
    return type(value).__name__ == "Problem" and type(value).__module__.startswith("cvxpy")


def from_cvxpy(
    x: Any,
    constraints: Any = None,
    lower: Any = None,
    upper: Any = None,
    sense: Sense = "min",
    *,
    names: Iterable[str] | None = None,
    certain: Any = None,
) -> LinearProgram:
    """A program whose 0-1 variable `x`, or list of them, has costs from `lower` to `upper`.

    Those are profits for the sense "max". They have the shape of `x`, or broadcast to it. The
    constraints may use any other variables, whose part of the objective is `certain`. The entries
    of a matrix are numbered, and named, row by row.
    """
    if is_cvxpy_problem(x) or is_cvxpy_problem(constraints):
        raise InputError(RIGHT_CALL)
    variables = _variables(x)
    if constraints is None or lower is None or upper is None:
        raise InputError("from_cvxpy needs x, a list of constraints, lower and upper")
    layout: dict[str, Any] = {"shapes": tuple(each.shape for each in variables)}
    axes = list[Labels]()
    if isinstance(x, list | tuple):
        if any(len(axes_of(ends)) == 1 for ends in (lower, upper)) and all(
            each.size == 1 for each in x
        ):
            arrays, names, axes = named_columns({"lower": lower, "upper": upper}, names)
            lower, upper = map(spread, ("lower", "upper"), arrays, [(len(x),)] * 2)
        lower, upper, layout["names"] = _joined(variables, lower, upper, names)
    else:
        arrays, known, axes = named_columns({"lower": lower, "upper": upper}, names)
        shapes = [
            array.shape if array.size == x.size and known and array.ndim == 1 else x.shape
            for array in arrays
        ]
        lower, upper = map(spread, ("lower", "upper"), arrays, shapes)
        layout = {"shape": x.shape, "names": known}
    model, columns, others = _compile(variables, constraints, certain, sense)
    own = np.concatenate(columns)

    def refusal(column: int, fault: str) -> InputError:
        name, its = next(
            (v.name(), c) for v, c in zip(variables, columns, strict=True) if column in c
        )
        cause = f"entry {its.tolist().index(column)} of {name} {fault}"
        return InputError(f"{cause}. Give it boolean=True, or put its cost in certain=")

    model = with_binaries(model, np.isin(np.arange(len(model.cost)), own), refusal)
    lower, upper = lower + model.cost[own], upper + model.cost[own]
    return remember(program_of(model, sense, own, lower, upper, others, **layout), axes)


def _variables(x: Any) -> list["cp.Variable"]:
    import cvxpy as cp

    variables = list(x) if isinstance(x, list | tuple) and x else [x]
    for each in variables:
        if not isinstance(each, cp.Variable):
            raise InputError(
                "x must be a cvxpy.Variable with boolean=True, or a list of them, "
                f"not {type(each).__name__}"
            )
    if len({each.id for each in variables}) < len(variables):
        raise InputError("x lists a variable twice")
    return variables


def _joined(
    variables: list["cp.Variable"], lower: Any, upper: Any, names: Any
) -> tuple[Floats, Floats, Labels | None]:
    """The intervals come as one entry for each variable, and the names as one list or several."""
    lower, upper = (
        [ends] * len(variables) if np.isscalar(ends) else ends for ends in (lower, upper)
    )
    if not all(hasattr(ends, "__len__") and len(ends) == len(variables) for ends in (lower, upper)):
        raise InputError(
            f"x lists {len(variables)} variables, so lower and upper must each list as many"
        )
    if isinstance(names, list | tuple) and not any(map(np.isscalar, names)):
        names = [name for group in names for name in np.ravel(group)]
    known, start, parts = names_of(names), 0, []
    for variable, low, high in zip(variables, lower, upper, strict=True):
        given = {f"lower for {variable.name()}": low, f"upper for {variable.name()}": high}
        arrays = aligned(given, known and known[start : start + variable.size])[0]
        parts.append(list(map(spread, given, arrays, [variable.shape] * 2)))
        start += variable.size
    lower, upper = np.hstack(parts)
    return lower, upper, known


def _compile(
    variables: list["cp.Variable"], constraints: Any, certain: Any, sense: str
) -> tuple[LinearModel, list[Indices], dict[str, Indices]]:
    """The model with the certain costs, the columns of each x, and those of the others by name."""
    import cvxpy as cp

    from minregret.solvers.compilation import compile_problem

    # This row keeps every x in the model, and the matrix there when the user has no constraint.
    nothing = sum(cp.sum(0 * each) for each in variables)
    sign = -1.0 if sense == "max" else 1.0
    objective = cp.Minimize(nothing + sign * _checked_cost(certain, sign))
    problem = cp.Problem(objective, [*_linear(nothing, constraints), nothing <= 0])
    try:
        compiled = compile_problem(problem)
    except (ValueError, cp.SolverError) as error:
        raise InputError(f"CVXPY cannot compile the model: {error}") from None
    own, others = {each.id for each in variables}, dict[str, Indices]()
    for each in problem.variables():
        if each.id not in compiled.starts:
            raise InputError(
                f"give {each.name()} no attribute but boolean, integer, bounds or a sign"
            )
        if each.id not in own:
            name = each.name() + f"#{each.id}" * (each.name() in others)
            others[name] = compiled.columns(each).reshape(each.shape)
    model = compiled.model
    rows = np.flatnonzero((abs(model.matrix).sum(axis=1) != 0) | (model.row_upper != 0))
    model = replace(
        model.on_rows(rows), cost=sign * model.cost + 0.0, offset=sign * model.offset + 0.0
    )
    return model, [compiled.columns(each) for each in variables], others


def _checked_cost(certain: Any, sign: float) -> "cp.Expression":
    import cvxpy as cp

    if isinstance(certain, cp.Minimize | cp.Maximize):
        raise InputError("certain is the expression alone, without Minimize: sense= says which way")
    if certain is None or isinstance(certain, Real):
        return cp.Constant(certain or 0.0)
    if not isinstance(certain, cp.Expression) or certain.size != 1:
        raise InputError(
            "certain must be one CVXPY expression, such as cp.sum(cp.multiply(cost, y))"
        )
    _check_parameters(certain, "certain")
    if not (certain.is_pwl() and certain.is_real() and (sign * certain).is_convex()):
        raise InputError(f"certain is not linear: {str(certain)[:200]}")
    return cp.sum(certain)


def _linear(nothing: "cp.Expression", constraints: Any) -> Iterator["cp.Constraint"]:
    """Also those that CVXPY can make linear, such as abs(y) <= 1."""
    import cvxpy as cp

    kinds = cp.constraints
    linear = (kinds.Equality, kinds.Inequality, kinds.Zero, kinds.NonNeg, kinds.NonPos)
    if not isinstance(constraints, Iterable):
        constraints = [constraints]
    for place, constraint in enumerate(constraints):
        # Python has already decided a comparison without variables, such as sum([]) >= 1.
        if isinstance(constraint, bool | np.bool_):
            yield nothing >= (0 if constraint else 1)
            continue
        if not isinstance(constraint, cp.Constraint):
            raise InputError(f"constraint {place} is a {type(constraint).__name__}, not CVXPY's")
        _check_parameters(constraint, f"constraint {place}")
        is_linear = isinstance(constraint, linear) and constraint.is_dcp()
        if not (is_linear and all(side.is_pwl() and side.is_real() for side in constraint.args)):
            raise InputError(f"constraint {place} is not linear: {str(constraint)[:200]}")
        yield constraint


def _check_parameters(part: Any, noun: str) -> None:
    if unset := [value for value in part.parameters() if value.value is None]:
        raise InputError(f"{noun} uses {unset[0].name()}, which has no value")
