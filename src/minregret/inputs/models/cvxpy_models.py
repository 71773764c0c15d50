"""A program from CVXPY's variables and constraints."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import compress, repeat
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from minregret.core.arrays import Floats, Indices
from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.costs import Costs
from minregret.inputs.files.programs import is_binary, program_of, with_bounds
from minregret.inputs.models.given import Given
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
    nominal: Any = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    costs: Any = None,
    plan_only: Any = (),
) -> LinearProgram:
    """A program whose variable `x`, or list of them, has costs from `lower` to `upper`.

    Those are profits for the sense "max". They have the shape of `x`, or broadcast to it. The
    constraints may use any other variables, whose part of the objective is `certain`. The entries
    of a matrix are numbered, and named, row by row. The constraints of `plan_only` bind no rival.
    """
    if is_cvxpy_problem(x) or is_cvxpy_problem(constraints):
        raise InputError(RIGHT_CALL)
    variables = _variables(x)
    if constraints is None or (scenarios is None and (lower is None or upper is None)):
        raise InputError(
            "from_cvxpy needs x, a list of constraints, and lower and upper or scenarios"
        )
    stated = Given(lower, upper, nominal, budget, scenarios, drivers, costs)
    amounts, layout, axes = _amounts(x, stated, names)
    model, columns, others, own_rows = _compile(variables, constraints, plan_only, certain, sense)
    own = np.concatenate(columns)

    def refusal(column: int, fault: str) -> InputError:
        name, its = next(
            (v.name(), c) for v, c in zip(variables, columns, strict=True) if column in c
        )
        return InputError(f"entry {its.tolist().index(column)} of {name} {fault}")

    amounts = amounts.among(own, 0 * model.cost).plus(model.cost)
    model = with_bounds(
        model,
        np.isin(np.arange(len(model.cost)), own) & (model.integer | amounts.is_uncertain),
        refusal,
        own_rows,
    )
    is_x = is_binary(model)[own]
    if is_x.all():
        return remember(program_of(model, sense, own, amounts, others, own_rows, **layout), axes)
    for variable, its in zip(variables, columns, strict=True):
        if not is_binary(model)[its].all():
            others[variable.name()] = its.reshape(variable.shape)
    order = np.append(own[is_x], np.setdiff1d(np.arange(len(model.cost)), own[is_x]))
    layout["names"] = layout["names"] and tuple(compress(layout["names"], is_x))
    layout["shown"] = tuple(np.argsort(order)[own].tolist())
    return program_of(model, sense, own[is_x], amounts, others, own_rows, **layout)


def _amounts(x: Any, stated: Given, names: Any) -> tuple[Costs, dict[str, Any], list[Labels]]:
    """The costs of x's entries, the problem's fields for their shape and names, and the labels."""
    if not isinstance(x, list | tuple):
        given = stated.columns()
        arrays, known, axes = named_columns(given, names)
        shapes = [
            a.shape if a.size == x.size and known and a.ndim == 1 else x.shape for a in arrays
        ]
        columns = list(map(spread, given, arrays, shapes))
        return stated.as_costs(columns), {"shape": x.shape, "names": known}, axes
    is_listed = any(each.size > 1 for each in x)
    given, axes = stated.columns(is_listed), []
    if not is_listed and any(len(axes_of(column)) == 1 for column in given.values()):
        arrays, names, axes = named_columns(given, names)
        given = dict(zip(given, map(spread, given, arrays, repeat((len(x),))), strict=True))
    columns, known = _joined(list(x), given, names)
    layout = {"shapes": tuple(each.shape for each in x), "names": known}
    return stated.as_costs(columns, is_listed), layout, axes


def _variables(x: Any) -> list["cp.Variable"]:
    import cvxpy as cp

    variables = list(x) if isinstance(x, list | tuple) and x else [x]
    for each in variables:
        if not isinstance(each, cp.Variable):
            raise InputError(
                "x must be a cvxpy.Variable, such as one with boolean=True, or a list of them, "
                f"not {type(each).__name__}"
            )
    if len({each.id for each in variables}) < len(variables):
        raise InputError("x lists a variable twice")
    return variables


def _joined(
    variables: list["cp.Variable"], given: dict[str, Any], names: Any
) -> tuple[list[Floats], Labels | None]:
    """For a list of variables: each given column as one vector over them all, and the names.

    A column comes with one entry for each variable. The names come as one list or as several.
    """
    lists = [[each] * len(variables) if np.isscalar(each) else each for each in given.values()]
    if not all(hasattr(each, "__len__") and len(each) == len(variables) for each in lists):
        raise InputError(
            f"x lists {len(variables)} variables, so {' and '.join(given)} must each list as many"
        )
    if isinstance(names, list | tuple) and not any(map(np.isscalar, names)):
        names = [name for group in names for name in np.ravel(group)]
    known, start, parts = names_of(names), 0, []
    for variable, *entries in zip(variables, *lists, strict=True):
        own = {f"{name} for {variable.name()}": e for name, e in zip(given, entries, strict=True)}
        arrays = aligned(own, known and known[start : start + variable.size])[0]
        parts.append(list(map(spread, own, arrays, repeat(variable.shape))))
        start += variable.size
    return list(np.hstack(parts)), known


def _compile(
    variables: list["cp.Variable"], constraints: Any, plan_only: Any, certain: Any, sense: str
) -> tuple[LinearModel, list[Indices], dict[str, Indices], list[int]]:
    """Compile the model, with the costs of `certain`.

    Also returns the columns of each variable of x, the columns of the other variables by name, and
    the rows that bind only the plan.
    """
    import cvxpy as cp

    from minregret.solvers.compilation import compile_problem

    equations = cp.constraints.Equality, cp.constraints.Zero

    def side(rule: Any) -> Any:
        return -rule.expr if isinstance(rule, cp.constraints.NonNeg) else rule.expr

    # This row keeps every x in the model, and the matrix there when the user has no constraint.
    nothing = sum(cp.sum(0 * each) for each in variables)
    sign = -1.0 if sense == "max" else 1.0
    objective = cp.Minimize(nothing + sign * _checked_cost(certain, sign))
    # Each constraint of the plan gets a variable of its own, by which its rows are found again.
    own_rules, mark = list(_linear(nothing, plan_only)), cp.Variable()
    shared = [
        rule for rule in _linear(nothing, constraints) if all(rule is not r for r in own_rules)
    ]
    marked = [
        r.expr + mark == 0 if isinstance(r, equations) else side(r) + mark <= 0 for r in own_rules
    ]
    problem = cp.Problem(objective, [*shared, *marked, nothing <= 0])
    try:
        compiled = compile_problem(problem)
    except (ValueError, cp.SolverError) as error:
        raise InputError(f"CVXPY cannot compile the model: {error}") from None
    own, others = {each.id for each in (*variables, mark)}, dict[str, Indices]()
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
    columns, own_rows = [compiled.columns(each) for each in variables], []
    if marked:
        column = compiled.starts[mark.id]
        own_rows = model.matrix[:, [column]].nonzero()[0].tolist()
        model = model.on(np.arange(len(model.cost)) != column)
        columns = [each - (each > column) for each in columns]
        others = {name: each - (each > column) for name, each in others.items()}
    return model, columns, others, own_rows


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
    """The constraints, refused unless they are linear or CVXPY can make them so, as abs(y) <= 1."""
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
