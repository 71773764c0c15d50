"""The knapsack of three items has the regret 1, in whatever order its labels come."""

import cvxpy as cp
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import minregret
from minregret import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ITEMS = pd.DataFrame(
    {"name": list("abc"), "lower": [2, 3, 4], "upper": [6, 5, 9], "weight": [3, 4, 5]}
).assign(chosen=[1, 0, 1])
TABLES = {
    "counted": ITEMS,
    "named": ITEMS.set_index("name", drop=False),
    "sorted": ITEMS.iloc[[2, 0, 1]],
    "filtered": ITEMS.set_axis([10, 20, 35]),
}


def arrays(matrix, lower, upper, **options):
    return minregret.from_arrays(
        matrix, lower=lower, upper=upper, row_upper=8, sense="max", **options
    )


def vector(table, lower, upper, pack=lambda each: each):
    x = cp.Variable(3, boolean=True)
    rows = [table.weight.to_numpy() @ x <= 8]
    return minregret.from_cvxpy(pack(x), rows, pack(lower), pack(upper), "max")


def scalars(table, lower, upper):
    x = [cp.Variable(boolean=True) for _ in range(3)]
    return minregret.from_cvxpy(x, [table.weight.tolist() @ cp.hstack(x) <= 8], lower, upper, "max")


BUILDERS = {
    "series": lambda table, *ends: arrays(table.weight, *ends),
    "names": lambda table, *ends: arrays(table.weight[::-1], *ends, names=table.name),
    "rows": lambda table, *ends: arrays([table.weight, table.weight[::-1]], *ends),
    "dicts": lambda table, *ends: arrays([dict(table.weight[::-1])], *map(dict, ends)),
    "vector": vector,
    "scalars": scalars,
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize("build", BUILDERS.values(), ids=BUILDERS)
def test_intervals_and_solutions_are_matched_by_label(build, table):
    problem = build(table, table.lower, table.upper.sort_values())
    assert minregret.evaluate(problem, table.chosen.sort_values()).regret == 1


def test_each_variable_of_a_list_is_matched_by_label():
    problem = vector(ITEMS, ITEMS.lower, ITEMS.upper.sort_values(), lambda each: [each])
    assert minregret.evaluate(problem, [[1, 0, 1]]).regret == 1


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_a_selection(table):
    # {a, b} costs at worst 6 + 5, and then {b, c} costs 5 + 4.
    problem = minregret.selection(table.lower, table.upper.sort_values(), 2, names=table.name)
    result = minregret.solve(problem)
    assert (result.regret, sorted(result.solution)) == (2, ["a", "b"])


def test_what_cannot_be_matched_is_refused():
    named = TABLES["named"]
    with pytest.raises(InputError, match="sort_index"):
        vector(ITEMS, [2, 3, 4], ITEMS.upper.sort_values())
    with pytest.raises(InputError, match="upper lacks the label 'a'"):
        vector(named, named.lower, named.upper.rename({"a": "z"}))
    with pytest.raises(InputError, match="not those of the variables"):
        minregret.evaluate(vector(named, named.lower, named.upper), {"a": 1, "B": 0, "c": 1})
    with pytest.raises(InputError, match="not those of the variables"):
        minregret.evaluate(arrays([3, 4, 5], 1, 2), {2: 1, 0: 0, 7: 0})
    with pytest.raises(InputError, match="rows of matrix have their labels in different orders"):
        arrays([named.weight[::-1], named.weight], [2, 3, 4], [6, 5, 9])
    with pytest.raises(InputError, match="rows of lower have their labels in different orders"):
        minregret.assignment([{"x": 1, "y": 5}, {"y": 2, "x": 4}], [[8, 6], [6, 7]])


@pytest.mark.parametrize(
    "hold",
    [pd.DataFrame, pd.DataFrame.stack, lambda f: f.to_dict("index"), lambda f: dict(f.stack())],
)
def test_an_assignment(hold):
    # The diagonal costs at worst 8 + 7, and then the other costs 5 + 4. That one's regret is 9.
    lower = pd.DataFrame([[1, 5], [4, 2]], index=["ann", "bo"], columns=["x", "y"])
    upper = (lower + np.array([[7, 1], [2, 5]])).iloc[::-1, ::-1]
    result = minregret.solve(minregret.assignment(hold(lower), hold(upper)))
    assert (result.regret, result.solution) == (6, [["ann", "x"], ["bo", "y"]])


ARCS = pd.DataFrame(
    [("s", "a", 1, 4), ("a", "t", 1, 4), ("s", "t", 3, 6), ("s", "t", 2, 9), ("t", "t", 1, 1)],
    columns=["tail", "head", "lower", "upper"],
)


def graph(kind):
    return nx.from_pandas_edgelist(ARCS, "tail", "head", True, create_using=kind)


HOLDERS = {
    "frame": ARCS,
    "index": ARCS.set_index(["head", "tail"]),
    "half an index": ARCS.set_index("tail"),
    "records": ARCS.to_dict("records"),
    "lists": ARCS.to_dict("list"),
    "dicts": ARCS.to_dict(),
    "series": dict(ARCS.items()) | {"upper": ARCS.upper.sort_values()},
    "directed": graph(nx.MultiDiGraph),
    "undirected": graph(nx.MultiGraph),
    "edges": graph(nx.MultiDiGraph).edges(data=True),
}


@pytest.mark.parametrize("arcs", HOLDERS.values(), ids=HOLDERS)
def test_arcs_with_a_loop_and_a_parallel(arcs):
    # The arc [3, 6] loses 4 to either other route. The tree s - a - t loses 4 - 2.
    path = minregret.solve(minregret.from_arcs(arcs, root="s", target="t"))
    assert (path.regret, path.solution) == (4, [["s", "t"]])
    assert minregret.solve(minregret.from_arcs(arcs, problem="spanning-tree")).regret == 2


def test_a_route_as_a_dict_by_arc():
    problem = minregret.from_arcs(ARCS[:3], target="t")
    assert minregret.evaluate(problem, {("s", "t"): 1, ("s", "a"): 0, ("a", "t"): 0}).regret == 4
