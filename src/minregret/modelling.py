"""Problems from Python objects: a CVXPY model, arrays, or a list of arcs."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from minregret.arrays import Floats
from minregret.errors import InputError
from minregret.formats.arcs import find_root, number_nodes
from minregret.formats.bounds import binary_program, non_binary
from minregret.problems.program import BinaryProgram, Sense
from minregret.problems.tree import Objective, ShortestPathTree
from minregret.solvers.model import LinearModel

if TYPE_CHECKING:
    import cvxpy as cp


def from_cvxpy(
    x: "cp.Variable",
    constraints: Iterable[Any],
    lower: ArrayLike,
    upper: ArrayLike,
    sense: Sense = "min",
    *,
    names: Iterable[str] | None = None,
) -> BinaryProgram:
    """A 0-1 program over the boolean variable `x`, with linear `constraints` on it alone.

    `lower` and `upper` are costs for the sense "min" and profits for "max". They have the shape
    of `x`, or broadcast to it. The entries of a matrix are numbered, and named, row by row.
    """
    import cvxpy as cp

    if not isinstance(x, cp.Variable):
        raise InputError(f"x must be a cvxpy.Variable with boolean=True, not {type(x).__name__}")
    if not (x.attributes["boolean"] or x.attributes["integer"]):
        raise InputError(f"variable {x.name()} is continuous: make it with boolean=True")
    lower, upper = _spread("lower", lower, x.shape), _spread("upper", upper, x.shape)
    model = _compile(x, list(_linear_constraints(x, constraints)))
    if fault := non_binary(model):
        raise InputError(f"entry {fault[0]} of {x.name()} {fault[1]} (boolean=True)")
    return binary_program(model, sense, lower, upper, names=_names(names), shape=x.shape)


def from_arrays(
    matrix: "ArrayLike | sparse.sparray | sparse.spmatrix",
    *,
    lower: ArrayLike,
    upper: ArrayLike,
    row_lower: ArrayLike | None = None,
    row_upper: ArrayLike | None = None,
    sense: Sense = "min",
    names: Iterable[str] | None = None,
) -> BinaryProgram:
    """The 0-1 program with the constraints row_lower ≤ matrix x ≤ row_upper.

    A side that is left out is open, and a single number stands for every row or variable.
    """
    if row_lower is None and row_upper is None:
        raise InputError("give row_lower, row_upper or both, or the matrix constrains nothing")
    cells: Any = matrix if sparse.issparse(matrix) else _floats("matrix", matrix)
    if cells.ndim not in (1, 2) or np.iscomplexobj(cells):
        raise InputError("matrix must be real, with one or two dimensions")
    cells = sparse.csr_array(cells if cells.ndim == 2 else cells.reshape(1, cells.shape[0]))
    rows, columns = cells.shape
    return BinaryProgram.with_sense(
        sense,
        lower=_spread("lower", lower, (columns,)),
        upper=_spread("upper", upper, (columns,)),
        matrix=cells,
        row_lower=_spread("row_lower", -np.inf if row_lower is None else row_lower, (rows,)),
        row_upper=_spread("row_upper", np.inf if row_upper is None else row_upper, (rows,)),
        names=_names(names),
    )


def from_arcs(
    arcs: Iterable[Sequence[Any]], *, root: object = None, objective: Objective = "induced"
) -> ShortestPathTree:
    """A shortest path tree problem from (tail, head, lower, upper) for each directed arc.

    Nodes are known by their `str`. The root is the first tail unless `root` names another node.
    """
    if not isinstance(arcs, Iterable):
        raise InputError(f"arcs must be a list of (tail, head, lower, upper), not {arcs!r}")
    ends, costs = [], []
    for place, arc in enumerate(arcs):
        if isinstance(arc, str | dict | set) or not hasattr(arc, "__len__") or len(arc) != 4:
            raise InputError(f"arc {place} must be (tail, head, lower, upper), not {arc!r}")
        tail, head, *interval = arc
        ends.append((_node(tail), _node(head)))
        costs.append(interval)
    if not ends:
        raise InputError("there are no arcs")
    nodes, tails, heads = number_nodes(ends)
    lower, upper = _floats("the arcs' costs", costs).T
    return ShortestPathTree(
        nodes=nodes,
        tails=np.array(tails),
        heads=np.array(heads),
        lower=lower,
        upper=upper,
        root=find_root(nodes, None if root is None else _node(root)),
        objective=objective,
    )


def _node(name: object) -> str:
    # An array of arcs with fractional costs turns node 3 into 3.0.
    whole = isinstance(name, float | np.floating) and float(name).is_integer()
    return str(name).removesuffix(".0") if whole else str(name)


def _names(names: Iterable[str] | None) -> tuple[str, ...] | None:
    if names is None:
        return None
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError("names must be a list, with one name for each variable")
    return tuple(map(str, names))


def _floats(name: str, values: Any) -> Floats:
    try:
        array = values.toarray() if sparse.issparse(values) else np.asarray(values)
        if not np.iscomplexobj(array):
            return np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be real numbers, in a list or an array with even rows")


def _spread(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    array = _floats(name, values)
    try:
        return np.broadcast_to(array, shape).ravel()
    except ValueError:
        raise InputError(f"{name} has the shape {array.shape}, where {shape} is needed") from None


def _linear_constraints(x: "cp.Variable", constraints: Any) -> Iterator["cp.Constraint"]:
    import cvxpy as cp

    kinds = cp.constraints
    linear = (kinds.Equality, kinds.Inequality, kinds.Zero, kinds.NonNeg, kinds.NonPos)
    if not isinstance(constraints, Iterable):
        constraints = [constraints]
    for place, constraint in enumerate(constraints):
        # Python has already decided a comparison without variables, such as sum([]) >= 1.
        if isinstance(constraint, bool | np.bool_):
            yield cp.sum(0 * x) >= (0 if constraint else 1)
            continue
        if not isinstance(constraint, cp.Constraint):
            raise InputError(f"constraint {place} is a {type(constraint).__name__}, not CVXPY's")
        if foreign := [other for other in constraint.variables() if other.id != x.id]:
            raise InputError(
                f"constraint {place} uses the variable {foreign[0].name()}: "
                f"only {x.name()} may appear, so put all 0-1 variables in it"
            )
        if unset := [value for value in constraint.parameters() if value.value is None]:
            raise InputError(f"constraint {place} uses {unset[0].name()}, which has no value")
        if not isinstance(constraint, linear) or not all(
            side.is_affine() and side.is_real() for side in constraint.args
        ):
            raise InputError(f"constraint {place} is not linear: {str(constraint)[:200]}")
        yield constraint


def _compile(x: "cp.Variable", constraints: list["cp.Constraint"]) -> LinearModel:
    """The model with one column for each entry of `x`, row by row."""
    import cvxpy as cp

    from minregret.solvers.compilation import compile_problem

    # The empty row keeps the matrix there when the user has no constraint.
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [*constraints, cp.sum(0 * x) <= 0])
    try:
        compiled = compile_problem(problem)
    except (ValueError, cp.SolverError) as error:
        raise InputError(f"CVXPY cannot compile the constraints: {error}") from None
    model = compiled.model
    if x.id not in compiled.starts or len(model.cost) != x.size:
        raise InputError(
            "CVXPY needs further variables for this model: "
            "give x no attribute but boolean, and write each constraint as A @ x"
        )
    columns = compiled.columns(x)
    return LinearModel(
        cost=model.cost[columns],
        matrix=model.matrix[:-1][:, columns],
        row_lower=model.row_lower[:-1],
        row_upper=model.row_upper[:-1],
        lower=model.lower[columns],
        upper=model.upper[columns],
        integer=model.integer[columns],
    )
