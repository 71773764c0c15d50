"""A model of PuLP."""

from itertools import count
from typing import Any

import pulp

from minregret.inputs.models.libraries.adapter import Adapter, refuse

PLACEHOLDER = "__dummy"  # PuLP adds this variable, fixed at 0, when it solves without an objective


class PulpAdapter(Adapter):
    model_type, variable_type = pulp.LpProblem, pulp.LpVariable

    def read(self, model: Any) -> None:
        if model.sos1 or model.sos2:
            refuse("a special ordered set (SOS)")
        for variable in model.variables():
            if variable.name != PLACEHOLDER:
                bounds = variable.lowBound, variable.upBound
                self.add_variable(variable, variable.name, bounds, variable.cat == pulp.LpInteger)
        objective = pulp.LpAffineExpression(model.objective)
        is_maximised = model.sense == pulp.LpMaximize
        self.set_objective(_terms(objective), objective.constant, is_maximised)
        numbers = count(1)  # PuLP numbers only the rows that have no name
        rows = model.constraints  # a dict in older releases
        for row in rows() if callable(rows) else rows.values():
            name = row.name or f"_C{next(numbers)}"
            self.add_row(row, name, _terms(row), (row.getLb(), row.getUb()))

    def write(self, variable: Any, value: float) -> None:
        variable.varValue = value


def _terms(expression: Any) -> list[tuple[Any, float]]:
    return [term for term in expression.items() if term[0].name != PLACEHOLDER]
