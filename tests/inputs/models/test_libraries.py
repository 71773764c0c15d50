"""One model in Pyomo, PuLP and gurobipy, against enumeration."""

import itertools

import gurobipy as gp
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

import minregret
from minregret import InputError, from_model, solve

NAMES = ["solar farm", "wind[2]", "3 batteries", "heat, pump"]
WEIGHTS, LOWER, UPPER = np.array([[5, 7, 3, 4], [8, 3, 2, 5], [11, 21, 9, 7]])
COSTS, CONSTANT, RANGE, FEE = (LOWER + UPPER) / 2, 100, (6, 10), 1.5


def in_pyomo():
    """Each gives the model, its 0-1 variables, the overtime, a row that forces the battery, and
    the attribute that holds a variable's value."""
    model = pyo.ConcreteModel()
    model.x, model.extra = pyo.Var(NAMES, within=pyo.Binary), pyo.Var(bounds=(0, 2))
    x = [model.x[name] for name in NAMES]
    model.room = pyo.Constraint(
        expr=(RANGE[0] + 1, dot(WEIGHTS, x) - model.extra + 1, RANGE[1] + 1)
    )
    model.must = pyo.Constraint(expr=x[2] == 1)
    model.aim = pyo.Objective(expr=dot(COSTS, x) - FEE * model.extra + CONSTANT, sense=pyo.maximize)
    return model, x, model.extra, model.must, "value"


def in_pulp():
    model = pulp.LpProblem("plan", pulp.LpMaximize)
    x = [model.add_variable(name, cat="Binary") for name in NAMES]
    extra, must = model.add_variable("extra", 0, 2), x[2] == 1
    model += dot(COSTS, x) - FEE * extra + CONSTANT
    for row in (dot(WEIGHTS, x) - extra >= RANGE[0], dot(WEIGHTS, x) - extra <= RANGE[1], must):
        model += row
    return model, x, extra, must, "varValue"


def in_gurobipy():
    model = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    x, extra = [model.addVar(vtype="B", name=name) for name in NAMES], model.addVar(ub=2)
    model.addRange(dot(WEIGHTS, x) - extra, *RANGE, "room")
    model.setObjective(dot(COSTS, x) - FEE * extra + CONSTANT, gp.GRB.MAXIMIZE)
    return model, x, extra, model.addConstr(x[2] == 1), "Start"


def dot(numbers, variables):
    return sum(float(number) * each for number, each in zip(numbers, variables, strict=True))


def regrets(profits, binds_rivals):
    """Of each plan that has the battery."""
    plans = np.array(list(itertools.product((0, 1), repeat=4)))
    plans = plans[(plans @ WEIGHTS >= RANGE[0]) & (plans @ WEIGHTS <= RANGE[1] + 2)]
    earned = plans @ np.transpose(profits) - FEE * (plans @ WEIGHTS - RANGE[1]).clip(0)[:, None]
    best = earned[plans[:, 2] >= binds_rivals].max(axis=0)
    return {tuple(p): (best - e).max() for p, e in zip(plans, earned, strict=True) if p[2]}


LIBRARIES = pytest.mark.parametrize("build", [in_pyomo, in_pulp, in_gurobipy])
ENDS = list(zip(LOWER, UPPER, strict=True))
CORNERS = list(itertools.product(*ENDS))


@LIBRARIES
@pytest.mark.parametrize("binds_rivals", [True, False])
def test_the_optimum_is_written_back(build, binds_rivals):
    model, x, extra, must, attribute = build()
    intervals = list(zip(x, ENDS, strict=True))
    if build is in_gurobipy:
        model.update()  # a variable has no hash before that
    if binds_rivals:
        intervals = (pyo.ComponentMap if build is in_pyomo else dict)(intervals)
    result = solve(from_model(model, intervals, plan_only=[] if binds_rivals else [must]))
    result.write_to(model)
    if build is in_gurobipy:
        model.update()
    plan, expected = (
        np.array([getattr(each, attribute) for each in x]),
        regrets(CORNERS, binds_rivals),
    )
    assert result.regret == pytest.approx(min(expected.values()))
    assert result.regret == pytest.approx(expected[tuple(plan)])
    assert getattr(extra, attribute) == pytest.approx(max(0, plan @ WEIGHTS - RANGE[1]))
    nominal = plan @ COSTS - FEE * getattr(extra, attribute) + CONSTANT
    assert result.nominal == pytest.approx(nominal)


@LIBRARIES
def test_scenarios_by_the_users_names(build):
    names = [f"x[{name!r}]" if "," in name or "[" in name else f"x[{name}]" for name in NAMES]
    names = names if build is in_pyomo else NAMES
    scenarios = {n: dict(zip(names, row, strict=True)) for n, row in (("a", LOWER), ("b", UPPER))}
    result = solve(from_model(build()[0], scenarios=scenarios))
    assert result.regret == pytest.approx(min(regrets([LOWER, UPPER], True).values()))


def test_a_fixed_variable_of_pyomo_counts_once():
    model, x, *_ = in_pyomo()
    x[2].fix(1)
    result = solve(from_model(model, {model.x: dict(zip(NAMES, ENDS, strict=True))}))
    model.x[NAMES[2]].unfix()
    free = solve(from_model(model, {model.x: dict(zip(NAMES, ENDS, strict=True))}))
    assert (result.regret, result.nominal) == (free.regret, free.nominal)


@pytest.mark.parametrize(
    ("build", "spoil", "cause"),
    [
        (
            in_pyomo,
            lambda m, x: m.add_component("q", pyo.Constraint(expr=x[0] * x[1] <= 0)),
            "quadratic constraint, 'q'",
        ),
        (
            in_pyomo,
            lambda m, x: m.add_component("s", pyo.SOSConstraint(var=m.x, sos=1)),
            "SOSConstraint, 's'",
        ),
        (in_pyomo, lambda m, x: m.aim.set_value(pyo.exp(x[0])), "nonlinear objective, 'aim'"),
        (
            in_pyomo,
            lambda m, x: m.add_component("o", pyo.Objective(expr=x[0])),
            "second active objective",
        ),
        (in_pulp, lambda m, x: m.sos1.update({"s": {x[0]: 1, x[1]: 2}}), "special ordered set"),
        (in_gurobipy, lambda m, x: m.addConstr(x[0] * x[1] <= 0, "q"), "quadratic constraint, 'q'"),
        (
            in_gurobipy,
            lambda m, x: m.addConstr((x[0] == 1) >> (x[1] == 0), "if"),
            "indicator constraint, 'if'",
        ),
        (in_gurobipy, lambda m, x: m.setObjective(x[0] * x[1]), "quadratic objective"),
        (
            in_gurobipy,
            lambda m, x: m.addVar(1, 2, vtype="S", name="s"),
            "semi-integer variable, 's'",
        ),
    ],
)
def test_what_is_not_linear_is_refused_by_name(build, spoil, cause):
    model, x, *_ = build()
    spoil(model, x)
    with pytest.raises(InputError, match=cause):
        from_model(model, spread=0.2)


def test_another_models_parts_are_refused():
    (model, *_), (other, x, _, must, _) = in_pyomo(), in_pyomo()
    with pytest.raises(InputError, match="not one of the model's"):
        from_model(model, [(x[0], (1, 2))])
    with pytest.raises(InputError, match="not in the model"):
        from_model(model, spread=0.1, plan_only=[must])
    other.more = pyo.Var(bounds=(0, 1))
    with pytest.raises(InputError, match="not the model that was solved"):
        solve(from_model(model, spread=0.1)).write_to(other)
    with pytest.raises(InputError, match="Pyomo, PuLP or gurobipy"):
        minregret.from_model("model.lp", spread=0.1)


def test_pulps_rows_have_pulps_numbers():
    model = pulp.LpProblem("rows")
    a, b, c = (model.add_variable(name, cat="Binary") for name in "abc")
    model += a + 2 * b + 9 * c
    for row in ((a + b + c == 1, "one"), a <= 0, b <= 0):
        model += row
    assert solve(from_model(model, spread=0, plan_only="_C2")).regret == 9 - 2


def test_a_name_that_several_parts_have():
    model = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    a, b, c = (model.addVar(vtype="B", obj=cost, name="x") for cost in (2, 1, 9))
    model.addConstr(a + b + c == 1)
    for each in (a, b):
        model.addConstr(each <= 0, name="rule")
    assert solve(from_model(model, spread=0, plan_only="rule")).regret == 9 - 1
    with pytest.raises(InputError, match="several variables are called 'x'"):
        from_model(model, {"x": (1, 5)})


def test_a_fixed_factor_leaves_other_fixed_variables_uncertain():
    model = pyo.ConcreteModel()
    model.x, model.fee, model.factor = pyo.Var([0, 1], within=pyo.Binary), pyo.Var(), pyo.Var()
    model.fee.fix(1), model.factor.fix(1)
    model.one = pyo.Constraint(expr=model.x[0] + model.x[1] == 1)
    model.aim = pyo.Objective(
        expr=100 * model.fee + 10 * model.x[0] * model.factor + 20 * model.x[1]
    )
    assert solve(from_model(model, spread=0.5), criterion="minmax").score == 165
