"""Problems from arrays and tables."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np
from scipy import sparse

from minregret import registry
from minregret.core.problem import Problem, Sense
from minregret.errors import InputError
from minregret.inputs.files.arcs import network_from
from minregret.inputs.files.demands import with_demand
from minregret.inputs.files.names import Options
from minregret.inputs.files.programs import named_program, with_bounds
from minregret.inputs.models.given import Given
from minregret.inputs.models.labels import (
    Labels,
    aligned,
    as_matrix,
    axes_of,
    floats,
    is_counting,
    named_columns,
    remember,
    require_order,
    spread,
)
from minregret.kinds.linear import LinearProgram
from minregret.kinds.network import Network
from minregret.kinds.tree.problem import Objective
from minregret.solvers.model import LinearModel


def from_arrays(
    matrix: Any,
    *,
    lower: Any = None,
    upper: Any = None,
    row_lower: Any = None,
    row_upper: Any = None,
    sense: Sense = "min",
    names: Iterable[str] | None = None,
    bounds: tuple[Any, Any] = (0, 1),
    integer: Any = True,
    nominal: Any = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    costs: Any = None,
    plan_only: Iterable[Any] = (),
) -> LinearProgram:
    """The program with the constraints row_lower ≤ matrix x ≤ row_upper.

    A side that is left out is open, and a single number stands for every row or variable. Variables
    are 0-1 unless `bounds` and `integer` say otherwise, and any others with an uncertain cost need
    finite bounds. `plan_only` lists the rows that bind the plan, and not its rivals.
    """
    if row_lower is None and row_upper is None:
        raise InputError("give row_lower, row_upper or both, or the matrix constrains nothing")
    is_pair = isinstance(bounds, tuple | list) and len(bounds) == 2
    if not is_pair or (isinstance(bounds, list) and isinstance(bounds[0], tuple)):
        raise InputError("bounds must be one pair (least, most), of numbers or of arrays")
    matrix = as_matrix("matrix", matrix)
    cells: Any = matrix if sparse.issparse(matrix) else floats("matrix", matrix)
    if cells.ndim not in (1, 2) or np.iscomplexobj(cells):
        raise InputError("matrix must be real, with one or two dimensions")
    cells = sparse.csr_array(cells if cells.ndim == 2 else cells.reshape(1, cells.shape[0]))
    row_labels, column_labels = [None, None, *axes_of(matrix)][-2:]
    stated = Given(lower, upper, nominal, budget, scenarios, drivers, costs)
    given = stated.columns() | {"integer": integer}
    given |= {"bounds[0]": _or(bounds[0], -np.inf), "bounds[1]": _or(bounds[1], np.inf)}
    arrays, known, axes = named_columns(given, names, column_labels)
    if known is None or set(known) != set(column_labels or ()):
        require_order("matrix", matrix, given)
    *columns, kinds, least, most = map(spread, given, arrays, [cells.shape[1:]] * len(given))
    for order in filter(None, [known, *axes[-1:]]):
        if column_labels and sorted(order) == sorted(set(column_labels)):
            places = {label: place for place, label in enumerate(column_labels)}
            cells = cells[:, [places[label] for label in order]]
            break
    sides = {"row_lower": _or(row_lower, -np.inf), "row_upper": _or(row_upper, np.inf)}
    for name, array in zip(sides, aligned(sides, row_labels)[0], strict=True):
        sides[name] = spread(name, array, cells.shape[:1])
    model = LinearModel(
        cost=columns[0], matrix=cells, lower=least, upper=most, integer=kinds != 0, **sides
    )
    if known is not None and not len(known) == len(set(known)) == len(kinds):
        raise InputError(f"give {len(kinds)} different names, one for each variable")

    def refusal(column: int, fault: str) -> InputError:
        return InputError(f"variable {known[column] if known else column!r} {fault}")

    amounts, own = stated.as_costs(columns), _rows(plan_only, row_labels, cells.shape[0])
    model = with_bounds(model, amounts.is_uncertain, refusal, own)
    return remember(named_program(model, sense, amounts, known, own), axes)


def _rows(chosen: Any, labels: Labels | None, count: int) -> list[int]:
    """The positions of the chosen rows, given by label, by number or by a truth value for each."""
    entries = list(chosen) if np.iterable(chosen) and not isinstance(chosen, str) else [chosen]
    if len(entries) == count and all(isinstance(each, bool | np.bool_) for each in entries):
        return np.flatnonzero(entries).tolist()
    places = {str(row): row for row in range(count)} | {
        n: row for row, n in enumerate(labels or ())
    }
    if unknown := [each for each in entries if str(each) not in places]:
        raise InputError(f"plan_only names {unknown[0]!r}, which is no row of the matrix")
    return [places[str(each)] for each in entries]


def _or(values: Any, default: float) -> Any:
    if isinstance(values, list | tuple):
        return [default if each is None else each for each in values]
    return default if values is None else values


def from_arcs(
    arcs: Any = None,
    *,
    root: object = None,
    objective: Objective = "worst-case",
    target: object = None,
    problem: str | None = None,
    undirected: bool = False,
    reachable: bool = False,
    exact_names: bool = False,
    demand: Any = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    intervals: Any = None,
) -> Network:
    """A shortest path "tree", a "path" or a "spanning-tree" on arcs (tail, head, lower, upper).

    `arcs` is a list, a DataFrame, a dict by (tail, head), or a NetworkX graph whose edges have the
    attributes lower and upper. Nodes are known by their `str`. The root defaults to the first tail.
    `demand` says, by node, how many times a tree's path counts. Tables of `scenarios` or of
    `drivers` have a row for each arc, and `intervals` has one for each driver.
    """
    options = Options(**{name: value for name, value in locals().items() if name != "arcs"})
    if intervals is not None and drivers is None:
        raise InputError("intervals is for drivers. The arcs' own are in arcs")
    return with_demand(network_from(arcs, options), options)


def selection(
    lower: Any = None,
    upper: Any = None,
    count: int | None = None,
    sense: Sense = "min",
    *,
    names: Iterable[str] | None = None,
    nominal: Any = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    costs: Any = None,
) -> Problem:
    """Choose exactly `count` items."""
    stated = Given(lower, upper, nominal, budget, scenarios, drivers, costs)
    given = stated.columns()
    if names is None and (axes := aligned(given, is_free=True)[1]) and not is_counting(axes[-1]):
        names = axes[-1]
    arrays, known, axes = named_columns(given, names)
    shape = max((array.shape for array in arrays), key=len)
    if len(shape) != 1:
        raise InputError("lower and upper must be vectors, with one entry for each item")
    fields = stated.as_costs(list(map(spread, given, arrays, repeat(shape)))).fields(sense)
    return remember(_kind("selection")(count=count, names=known, **fields), axes)


def assignment(
    lower: Any = None,
    upper: Any = None,
    sense: Sense = "min",
    *,
    nominal: Any = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    costs: Any = None,
) -> Problem:
    """Pair the rows of two matrices with their columns. The longer side keeps some unpaired."""
    stated = Given(lower, upper, nominal, budget, scenarios, drivers, costs)
    given = {name: as_matrix(name, matrix) for name, matrix in stated.columns().items()}
    for name, matrix in given.items():
        require_order(name, matrix, given)
    arrays, axes = aligned(given, is_free=True)
    shape = max((array.shape for array in arrays), key=len)
    if len(shape) != 2:
        raise InputError("lower and upper must be matrices, with one entry for each row and column")
    rows, columns = (
        tuple(range(count)) if labels is None or is_counting(labels) else labels
        for labels, count in zip([None, None, *axes][-2:], shape, strict=True)
    )
    fields = stated.as_costs(list(map(spread, given, arrays, repeat(shape)))).fields(sense)
    return _kind("assignment")(rows=rows, columns=columns, **fields)


def _kind(name: str) -> Any:
    return registry.resolve(registry.KINDS[name].problem)
