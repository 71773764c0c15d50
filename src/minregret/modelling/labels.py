"""Numbers from lists, arrays, dicts and pandas objects. Whatever has labels is matched by them."""

import warnings
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from minregret.arrays import Floats
from minregret.errors import InputError
from minregret.problems.intervals import IntervalProblem

Labels = tuple[str, ...]


def names_of(names: Iterable[str] | None) -> Labels | None:
    if names is None:
        return None
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError("names must be a list, with one name for each variable")
    return tuple(map(str, names))


def axes_of(values: Any) -> list[Labels]:
    """The labels along each axis of a Series, a DataFrame or a dict. Nothing else has any."""
    if isinstance(values, Mapping):
        return [tuple(map(str, values))]
    return [tuple(map(str, axis)) for axis in values.axes] if hasattr(values, "iloc") else []


def floats(name: str, values: Any) -> Floats:
    values = list(values.values()) if isinstance(values, Mapping) else values
    try:
        array = values.toarray() if sparse.issparse(values) else np.asarray(values)
        if not np.iscomplexobj(array):
            return np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be real numbers, in a list or an array with even rows")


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
            order = _order(labels, [each for each in orders if each and axis == -1], is_free)
            for name, own in labels.items():
                arrays[name] = arrays[name].take(_places(name, own, order), axis)
            chosen.insert(0, order)
    return list(arrays.values()), chosen


def is_counting(labels: Labels) -> bool:
    return labels == tuple(map(str, range(len(labels))))


def _order(labels: Mapping[str, Labels], orders: list[Labels], is_free: bool) -> Labels:
    name, first = next(iter(labels.items()))
    for order in orders:
        if set(order) == set(first):
            return order
    for order in orders:
        if not is_counting(order) and set(order) & set(first) and not all(map(str.isdigit, first)):
            return order  # some label is misspelt or missing, which `_places` will name
    if len(set(labels.values())) == 1:
        return first
    if counting := [each for each in labels.values() if is_counting(each)]:
        return counting[0]
    if not is_free and all(set(each) == set(first) for each in labels.values()):
        cause = f"{' and '.join(labels)} have their labels in different orders"
        warnings.warn(f"{cause}: that of {name} is taken, unless names= gives one", stacklevel=4)
    return first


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
) -> tuple[list[Floats], Labels | None]:
    """`aligned`, and the variables' names. A dict's keys are those, unless there are `names`."""
    known = names_of(names)
    index = axes_of(names)[0] if hasattr(names, "iloc") else None
    arrays, axes = aligned(given, known, index, order)
    if known is None and any(isinstance(each, Mapping) for each in given.values()):
        known = axes[-1]
    return arrays, known


def in_order_of(problem: IntervalProblem, x: Any) -> Any:
    """A 0-1 Series, DataFrame or dict in the order of the variables, if its labels are theirs."""
    if not (axes := axes_of(x)):
        return x
    labels = (np.atleast_1d(problem.label(index)) for index in range(problem.size))
    wanted, values = [tuple(map(str, label)) for label in labels], floats("the solution", x)
    cells = dict(zip(product(*axes), values.ravel(), strict=False))
    return [cells[label] for label in wanted] if cells.keys() == set(wanted) else values
