"""Problems from the models of Pyomo, PuLP and gurobipy. Each is imported on first use."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any

from minregret.core.problem import Sense
from minregret.errors import InputError
from minregret.inputs.files.models import program_from
from minregret.inputs.files.names import Options
from minregret.inputs.models.libraries.adapter import Adapter
from minregret.kinds.linear import LinearProgram

ADAPTERS = {"pyomo": "PyomoAdapter", "pulp": "PulpAdapter", "gurobipy": "GurobiAdapter"}


def from_model(
    model: Any,
    intervals: Any = None,
    *,
    sense: Sense | None = None,
    spread: float | None = None,
    budget: float | None = None,
    scenarios: Any = None,
    drivers: Any = None,
    plan_only: Iterable[Any] = (),
) -> LinearProgram:
    """The problem of a linear model of Pyomo, PuLP or gurobipy, with uncertain costs.

    The tables are those of `read`, and a dict may have the model's variables as its keys.
    `plan_only` lists constraints of the model, or their names.
    """
    if intervals is None and scenarios is None and spread is None:
        raise InputError("give the uncertain costs as intervals, scenarios or spread")
    adapter = _adapter_for(model)
    is_one = not isinstance(plan_only, list | tuple | set)
    options = Options(
        intervals=adapter.by_name(intervals),
        sense=sense,
        spread=spread,
        budget=budget,
        scenarios=adapter.by_name(scenarios),
        drivers=adapter.by_name(drivers),
        plan_only=adapter.row_names([plan_only] if is_one else plan_only),
    )
    return program_from(adapter.draft.finished(), options)


def write_values(model: Any, values: Mapping[str, float]) -> None:
    """`values` has a number for each of the model's variables, by name."""
    adapter = _adapter_for(model)
    if odd := sorted(values.keys() ^ adapter.variables.keys()):
        raise InputError(f"this is not the model that was solved: only one of them has {odd[0]!r}")
    for name, variable in adapter.variables.items():
        adapter.write(variable, values[name])


def _adapter_for(model: Any) -> Adapter:
    for library in (kind.__module__.partition(".")[0] for kind in type(model).__mro__):
        if library in ADAPTERS:
            return getattr(import_module(f"{__name__}.{library}_models"), ADAPTERS[library])(model)
    hint = ": for CVXPY, call from_cvxpy" * type(model).__module__.startswith("cvxpy")
    given = type(model).__name__
    raise InputError(f"expected a model of Pyomo, PuLP or gurobipy, not a {given}{hint}")
