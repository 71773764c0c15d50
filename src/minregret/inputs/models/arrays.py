"""Problems from arrays and tables."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from minregret import registry
from minregret.core.problem import Problem, Sense
from minregret.errors import InputError
from minregret.inputs.files.arcs import network_from
from minregret.inputs.files.demands import with_demand
from minregret.inputs.files.names import Options
from minregret.inputs.files.programs import named_program, with_binaries
from minregret.inputs.models.labels import (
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
from minregret.uncertainty.intervals import stated


def from_arrays(
    matrix: Any,
    *,
    lower: Any,
    upper: Any,
    row_lower: Any = None,
    row_upper: Any = None,
    sense: Sense = "min",
    names: Iterable[str] | None = None,
    bounds: tuple[Any, Any] = (0, 1),
    integer: Any = True,
) -> LinearProgram:
    """The program with the constraints row_lower ≤ matrix x ≤ row_upper.

    A side that is left out is open, and a single number stands for every row or variable. Variables
    are 0-1 unless `bounds` and `integer` say otherwise, and any others need lower = upper.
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
    given = {"lower": lower, "upper": upper, "integer": integer}
    given |= {"bounds[0]": _or(bounds[0], -np.inf), "bounds[1]": _or(bounds[1], np.inf)}
    arrays, known, axes = named_columns(given, names, column_labels)
    if known is None or set(known) != set(column_labels or ()):
        require_order("matrix", matrix, given)
    lower, upper, kinds, least, most = map(spread, given, arrays, [cells.shape[1:]] * len(given))
    for order in filter(None, [known, *axes[-1:]]):
        if column_labels and sorted(order) == sorted(set(column_labels)):
            places = {label: place for place, label in enumerate(column_labels)}
            cells = cells[:, [places[label] for label in order]]
            break
    sides = {"row_lower": _or(row_lower, -np.inf), "row_upper": _or(row_upper, np.inf)}
    for name, array in zip(sides, aligned(sides, row_labels)[0], strict=True):
        sides[name] = spread(name, array, cells.shape[:1])
    model = LinearModel(
        cost=lower, matrix=cells, lower=least, upper=most, integer=kinds != 0, **sides
    )
    if known is not None and not len(known) == len(set(known)) == len(upper):
        raise InputError(f"give {len(upper)} different names, one for each variable")

    def refusal(column: int, fault: str) -> InputError:
        return InputError(f"variable {known[column] if known else column!r} {fault}")

    model = with_binaries(model, uncertain := lower != upper, refusal)
    return remember(named_program(model, sense, uncertain, np.array([lower, upper]), known), axes)


def _or(values: Any, default: float) -> Any:
    if isinstance(values, list | tuple):
        return [default if each is None else each for each in values]
    return default if values is None else values


def from_arcs(
    arcs: Any,
    *,
    root: object = None,
    objective: Objective = "worst-case",
    target: object = None,
    problem: str | None = None,
    undirected: bool = False,
    reachable: bool = False,
    exact_names: bool = False,
    demand: Any = None,
) -> Network:
    """A shortest path "tree", a "path" or a "spanning-tree" on arcs (tail, head, lower, upper).

    `arcs` is a list, a DataFrame, a dict by (tail, head), or a NetworkX graph whose edges have the
    attributes lower and upper. Nodes are known by their `str`. The root defaults to the first tail.
    `demand` says, by node, how many times a tree's path counts.
    """
    options = Options(root=root, objective=objective, target=target, problem=problem, demand=demand)
    options = replace(options, undirected=undirected, reachable=reachable, exact_names=exact_names)
    return with_demand(network_from(arcs, options), options)


def selection(
    lower: Any, upper: Any, count: int, sense: Sense = "min", *, names: Iterable[str] | None = None
) -> Problem:
    """Choose exactly `count` items."""
    given = {"lower": lower, "upper": upper}
    if names is None and (axes := aligned(given, is_free=True)[1]) and not is_counting(axes[-1]):
        names = axes[-1]
    arrays, known, axes = named_columns(given, names)
    shape = max((array.shape for array in arrays), key=len)
    if len(shape) != 1:
        raise InputError("lower and upper must be vectors, with one entry for each item")
    ends = stated(sense, *map(spread, given, arrays, [shape] * 2))
    return remember(_kind("selection")(count=count, names=known, **ends), axes)


def assignment(lower: Any, upper: Any, sense: Sense = "min") -> Problem:
    """Pair the rows of two matrices with their columns. The longer side keeps some unpaired."""
    given = {"lower": as_matrix("lower", lower), "upper": as_matrix("upper", upper)}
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
    ends = stated(sense, *map(spread, given, arrays, [shape] * 2))
    return _kind("assignment")(rows=rows, columns=columns, **ends)


def _kind(name: str) -> Any:
    return registry.resolve(registry.KINDS[name].problem)
