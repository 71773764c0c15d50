"""A concrete model of Pyomo."""

from collections.abc import Iterable
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.var import IndexedVar, VarData
from pyomo.repn import generate_standard_repn
from pyomo.util.subsystems import TemporarySubsystemManager

from minregret.errors import InputError
from minregret.inputs.models.libraries.adapter import Adapter, Terms, refuse

_UNDERSTOOD = {
    *(pyo.Block, pyo.Var, pyo.Constraint, pyo.Objective, pyo.Expression, pyo.Param, pyo.Suffix),
    *(pyo.Set, pyo.RangeSet, pyo.SetOf, pyo.BuildAction, pyo.BuildCheck),
}


class PyomoAdapter(Adapter):
    model_type, variable_type = pyo.Block, (VarData, IndexedVar)

    def read(self, model: Any) -> None:
        if not model.is_constructed():
            raise InputError("the model is abstract: give the result of its create_instance()")
        for part in model.component_objects(active=True):
            if part.ctype not in _UNDERSTOOD:
                refuse(f"a component of the type {part.ctype.__name__}", part.name)
        objective, *others = [*model.component_data_objects(pyo.Objective, active=True)] or [None]
        if others:
            refuse("a second active objective", others[0].name)
        variables = list(model.component_data_objects(pyo.Var, active=True))
        expression = 0 if objective is None else objective.expr
        fixed = [each for each in variables if each.fixed]
        if empty := [each.name for each in fixed if each.value is None]:
            raise InputError(f"the variable {empty[0]} is fixed, and has no value")
        # A fixed variable may have an uncertain cost too, unless it is a factor in a product.
        with TemporarySubsystemManager(to_unfix=fixed):
            parts = generate_standard_repn(expression, quadratic=False)
        factors = {id(each) for each in parts.nonlinear_vars if each.fixed}
        with TemporarySubsystemManager(to_unfix=[v for v in fixed if id(v) not in factors]):
            costs = _linear(expression, "objective", getattr(objective, "name", ""))
        self._add(each for each in variables if id(each) not in factors)
        is_maximised = objective is not None and objective.sense == pyo.maximize
        self.set_objective(self._terms(costs), costs.constant, is_maximised)
        for row in model.component_data_objects(pyo.Constraint, active=True):
            body = _linear(row.body, "constraint", row.name)
            lower, upper = (None if s is None else s - body.constant for s in (row.lb, row.ub))
            self.add_row(row, row.name, self._terms(body), (lower, upper))

    def _add(self, variables: Any) -> None:
        for each in variables:
            if not self.knows(each):
                if not (each.is_integer() or each.is_continuous()):
                    refuse("a variable whose domain is a set of values", each.name)
                bounds = (each.value, each.value) if each.fixed else each.bounds
                self.add_variable(each, each.name, bounds, each.is_integer())

    def _terms(self, linear: Any) -> Terms:
        """An expression's terms. New variables are added, as one may be from an inactive block."""
        self._add(linear.linear_vars)
        return zip(linear.linear_vars, linear.linear_coefs, strict=True)

    def entries(self, key: Any, value: Any) -> Iterable[tuple[Any, Any]]:
        """Expand an indexed variable with a dict by index into one pair for each index.

        Users need this form because a single Pyomo variable has no hash, and so cannot be a key.
        """
        if not isinstance(key, IndexedVar) or not hasattr(value, "items"):
            return [(key, value)]
        if odd := [index for index, _ in value.items() if index not in key]:
            raise InputError(f"the variable {key.name} has no index {odd[0]!r}")
        return [(key[index], entry) for index, entry in value.items()]

    def write(self, variable: Any, value: float) -> None:
        variable.set_value(value, skip_validation=True)


def _linear(expression: Any, noun: str, name: str) -> Any:
    if not (linear := generate_standard_repn(expression)).is_linear():
        refuse(f"a {'quadratic' if linear.is_quadratic() else 'nonlinear'} {noun}", name)
    return linear
