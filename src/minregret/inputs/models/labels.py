"""Numbers from lists, arrays, dicts and pandas objects. Whatever has labels is matched by them."""

import math
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from minregret.core.arrays import Floats
from minregret.core.problem import Problem
from minregret.errors import InputError
from minregret.inputs.files.solutions import parts_of

Labels = tuple[str, ...]
Kind = TypeVar("Kind", bound=Problem)

_STATED = WeakKeyDictionary[Problem, list[Labels]]()


@dataclass(frozen=True)
class Labelled:
    """A matrix with labels, where the user has no DataFrame."""

    cells: Floats
    axes: list[Labels]
    is_unordered: bool = False  # its rows have their labels in different orders


def names_of(names: Iterable[str] | None) -> Labels | None:
    if names is None:
        return None
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError("names must be a list, with one name for each variable")
    return tuple(map(str, names))


def axes_of(values: Any) -> list[Labels]:
    """The labels along each axis of a Series, a DataFrame or a dict. Nothing else has any."""
    if isinstance(values, Labelled):
        return values.axes
    if isinstance(values, Mapping):
        return [tuple(map(str, values))]
    return [tuple(map(str, axis)) for axis in values.axes] if hasattr(values, "iloc") else []


def floats(name: str, values: Any) -> Floats:
    values = values.cells if isinstance(values, Labelled) else values
    values = list(values.values()) if isinstance(values, Mapping) else values
    try:
        array = values.toarray() if sparse.issparse(values) else np.asarray(values)
        if not np.iscomplexobj(array):
            return np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be real numbers, in a list or an array with even rows")


def as_matrix(name: str, values: Any) -> Any:
    """`values` as `Labelled` if it is keyed by (row, column), or has dicts or Series as rows.

    Anything else is returned unchanged.
    """
    is_keyed = len(axes_of(values)) == 1
    if not (is_keyed or isinstance(values, list | tuple)):
        return values
    rows: dict[Any, Any] = dict(values.items() if is_keyed else enumerate(values))
    if rows and all(isinstance(key, tuple) and len(key) == 2 for key in rows):
        cells, rows = rows, {}
        for (row, column), cell in cells.items():
            rows.setdefault(row, {})[column] = cell
    if not any(map(axes_of, rows.values())):
        return values
    given = {f"row {key!r} of {name}": row for key, row in rows.items()}
    arrays, axes = aligned(given, is_free=True)
    orders = {each[-1] for each in map(axes_of, rows.values()) if each}
    is_unordered = len(orders) > 1 and not is_counting(axes[-1])
    return Labelled(floats(name, arrays), [tuple(map(str, rows))] * is_keyed + axes, is_unordered)


def require_order(name: str, matrix: Any, others: Mapping[str, Any]) -> None:
    """A plain array beside a matrix follows the matrix's columns, so those need one order."""
    if isinstance(matrix, Labelled) and matrix.is_unordered:
        for other, values in others.items():
            if not axes_of(values) and floats(other, values).size > 1:
                raise InputError(
                    f"the rows of {name} have their labels in different orders, and {other} has "
                    "no labels to match them by: give it labels, or give the rows one order"
                )


def spread(name: str, array: Floats, shape: tuple[int, ...]) -> Floats:
    try:
        return np.broadcast_to(array, shape).ravel()
    except ValueError:
        raise InputError(f"{name} has the shape {array.shape}, where {shape} is needed") from None


def aligned(
    given: Mapping[str, Any], *orders: Labels | None, is_free: bool = False
) -> tuple[list[Floats], list[Labels]]:
    """Each of `given` as an array with its labels in one order, and that order on each axis.

    The last axis follows the first of `orders` that has its labels. With `is_free`, nothing else
    depends on the order, so none can be the wrong one.
    """
    arrays = {name: floats(name, values) for name, values in given.items()}
    axes, chosen = {name: axes_of(values) for name, values in given.items()}, list[Labels]()
    for axis in (-1, -2):
        labels = {name: each[axis] for name, each in axes.items() if len(each) >= -axis}
        if labels:
            known = [each for each in orders if each and axis == -1]
            order = _order(labels, known, is_free)
            if order not in known:
                _check_pair(dict(list(arrays.items())[:2]), labels, order, axis)
            for name, own in labels.items():
                arrays[name] = arrays[name].take(_places(name, own, order), axis)
            chosen.insert(0, order)
    return list(arrays.values()), chosen


def is_counting(labels: Labels) -> bool:
    return labels == tuple(map(str, range(len(labels))))


def _order(labels: Mapping[str, Labels], orders: list[Labels], is_free: bool) -> Labels:
    first = next(iter(labels.values()))
    for order in orders:
        if set(order) == set(first):
            return order
    for order in orders:
        if not is_counting(order) and set(order) & set(first) and not all(map(str.isdigit, first)):
            return order  # some label is misspelt or missing, which `_places` will name
    if len(set(labels.values())) == 1:
        return first
    order = next(filter(is_counting, labels.values()), first)
    is_doubtful = not is_free and not is_counting(order)
    if is_doubtful and all(set(each) == set(first) for each in labels.values()):
        cause = f"{' and '.join(labels)} have their labels in different orders"
        advice = f"that of {next(iter(labels))} is taken as the model's, unless names= gives one"
        warnings.warn(f"{cause}: {advice}", stacklevel=4)
    return order


def _check_pair(
    ends: Mapping[str, Floats], labels: Mapping[str, Labels], order: Labels, axis: int
) -> None:
    """Refuse a plain array beside a reordered Series, as the array may be in either order."""
    is_sorted = not is_counting(order) and set(order) == set(map(str, range(len(order))))
    plain = [name for name, array in ends.items() if name not in labels and array.ndim >= -axis]
    if is_sorted and plain and (others := ends.keys() & labels.keys()):
        raise InputError(
            f"{others.pop()} has its index out of order, and {plain[0]} has none to match it by: "
            "use .sort_index(), or .to_numpy() if both are in the same order"
        )


def _places(name: str, labels: Labels, order: Labels) -> list[int]:
    if labels == order:
        return list(range(len(order)))
    places = {label: place for place, label in enumerate(labels)}
    if len(places) < len(labels) or len(set(order)) < len(order):
        raise InputError(f"{name} cannot be matched by label, as a label occurs twice")
    if odd := sorted(places.keys() ^ set(order)):
        fault = (
            "has the label {!r}, which the rest lacks"
            if odd[0] in places
            else "lacks the label {!r}"
        )
        raise InputError(f"{name} {fault.format(odd[0])}")
    return [places[label] for label in order]


def named_columns(
    given: Mapping[str, Any], names: Any, order: Labels | None = None
) -> tuple[list[Floats], Labels | None, list[Labels]]:
    """Like `aligned`, but also returns the variables' names: `names`, or else a dict's keys."""
    known = names_of(names)
    index = axes_of(names)[0] if hasattr(names, "iloc") else None
    arrays, axes = aligned(given, known, index, order)
    if known is None and any(isinstance(each, Mapping) for each in given.values()):
        known = axes[-1]
    return arrays, known, axes or [each for each in (index, order) if each][:1]


def in_order_of(problem: Problem, x: Any) -> Any:
    """A 0-1 Series, DataFrame or dict in the order of the variables."""
    if not (axes := axes_of(x)):
        return x
    values = floats("the solution", x)
    plain = list(product(*axes))
    split = plain if len(axes) > 1 else list(map(parts_of, x.keys()))
    own = [parts_of(problem.label(index)) for index in range(problem.size)]
    stated = list(product(*labels_of(problem)))
    for wanted, keys in ((stated, plain), (own, plain), (own, split)):
        cells = dict(zip(keys, values.ravel(), strict=False))
        if cells.keys() >= set(wanted) and len(cells) == values.size:
            chosen = [cells[label] for label in wanted]
            if np.count_nonzero(chosen) == np.count_nonzero(values):
                return chosen
    if not all(map(is_counting, axes)):
        raise InputError(
            "the solution's labels are not those of the variables: "
            "give each once, or a plain array in their order"
        )
    return values


def labels_of(problem: Problem) -> list[Labels]:
    return _STATED.get(problem, [])


def remember(problem: Kind, axes: list[Labels]) -> Kind:
    """Keep the labels that the intervals had, so that a solution can use the same labels."""
    if axes and math.prod(map(len, axes)) == problem.size:
        _STATED[problem] = axes
    return problem
