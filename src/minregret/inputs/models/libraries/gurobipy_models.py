"""A model of gurobipy. Gurobi only holds it, and solves nothing."""

from typing import Any

import gurobipy
from gurobipy import GRB

from minregret.inputs.models.libraries.adapter import Adapter, refuse


class GurobiAdapter(Adapter):
    model_type, variable_type = gurobipy.Model, gurobipy.Var

    def read(self, model: Any) -> None:
        model.update()
        _check_linear(model)
        variables = model.getVars()
        for each in variables:
            if each.VType in (GRB.SEMICONT, GRB.SEMIINT):
                refuse("a semi-continuous or semi-integer variable", each.VarName)
            is_binary = each.VType == GRB.BINARY
            bounds = (max(each.LB, 0), min(each.UB, 1)) if is_binary else (each.LB, each.UB)
            self.add_variable(each, each.VarName, bounds, each.VType != GRB.CONTINUOUS)
        costs = [(each, each.Obj) for each in variables]
        self.set_objective(costs, model.ObjCon, model.ModelSense == GRB.MAXIMIZE)
        for row in model.getConstrs():
            line = model.getRow(row)
            terms = [(line.getVar(at), line.getCoeff(at)) for at in range(line.size())]
            lower = None if row.Sense == GRB.LESS_EQUAL else row.RHS
            upper = None if row.Sense == GRB.GREATER_EQUAL else row.RHS
            self.add_row(row, row.ConstrName, terms, (lower, upper))

    def write(self, variable: Any, value: float) -> None:
        """Store the value as `Start`, because only Gurobi may set `X`."""
        variable.Start = value


def _check_linear(model: Any) -> None:
    for row in model.getQConstrs():
        refuse("a quadratic constraint", row.QCName)
    for row in model.getGenConstrs():
        kind = "an indicator" if row.GenConstrType == GRB.GENCONSTR_INDICATOR else "a general"
        refuse(f"{kind} constraint", row.GenConstrName)
    others = {
        "a quadratic objective": model.NumQNZs,
        "a piecewise-linear objective": model.NumPWLObjVars,
        "several objectives": model.IsMultiObj,
        "a special ordered set (SOS)": model.NumSOS,
        "scenarios of its own": model.NumScenarios,
        "constraints that a callback adds": model.Params.LazyConstraints,
    }
    for what in filter(others.get, others):
        refuse(what)
