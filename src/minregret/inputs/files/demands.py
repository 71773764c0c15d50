"""A table of each node's demand, which says how many times its path counts in a tree."""

from collections.abc import Iterator
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from minregret.errors import InputError
from minregret.inputs.files.frames import name_of
from minregret.inputs.files.names import Options
from minregret.inputs.files.places import find_node
from minregret.inputs.files.table import Columns, NumberRow, parse_numbers, places_of
from minregret.inputs.files.text import excerpt
from minregret.inputs.files.workbooks import read_table_text

COLUMNS = Columns(("node",), ("demand",))


def with_demand(problem: Any, options: Options) -> Any:
    """The problem with the options' demands, if any. A node that is not listed has no demand."""
    if (table := options.demand) is None:
        return problem
    if problem.objective is None:
        raise InputError("--demand is for shortest path trees only")
    nodes, path = problem.nodes + problem.left_out, table if isinstance(table, Path) else None
    if path:
        text = read_table_text(path, options.encoding, COLUMNS)
        rows = parse_numbers(text, path, COLUMNS, options.decimal, set(nodes)).rows
    else:
        rows = list(_rows(table))
    demand, places = np.full(len(nodes), np.nan), {name: at for at, name in enumerate(nodes)}
    for line, (name,), (amount,), _ in rows:
        try:
            node = places[name] if name in places else find_node(nodes, name, "node")
        except InputError as error:
            raise InputError(error.cause.replace("a node of", "on"), path, line) from None
        if fault := _fault(amount, demand[node], is_reached=node < problem.order):
            raise InputError(f"the node {excerpt(name)} {fault}", path, line)
        demand[node] = amount
    demand = np.nan_to_num(demand[: problem.order])
    if not np.delete(demand, problem.root).any():
        raise InputError("no node but the root has a demand, so every tree would do", path)
    return replace(problem, demand=demand)


def _fault(amount: float, earlier: float, is_reached: bool) -> str:
    if not np.isnan(earlier):
        return "is listed twice: add its demands up in one row"
    if not 0 <= amount < np.inf:
        return f"has the demand {amount:.15g}, and needs one of 0 or more"
    return "has a demand, and the root cannot reach it" * bool(amount and not is_reached)


def _rows(table: Any) -> Iterator[NumberRow]:
    """The demands in a dict, a Series, or a DataFrame whose nodes are a column or its index."""
    if hasattr(table, "columns"):
        header = list(map(str, table.columns))
        nodes, demands = (
            [table.iloc[:, at] for at in places_of(header, c)] for c in COLUMNS.required
        )
        if len(demands) != 1 or len(nodes) > 1:
            raise InputError(f"the demands need the columns node and demand, not {header}"[:300])
        entries = zip(nodes[0] if nodes else table.index, demands[0], strict=True)
    elif hasattr(table, "items"):
        entries = table.items()
    else:
        raise InputError(f"demand must be a file, a dict or a DataFrame, not {table!r}"[:300])
    for node, amount in entries:
        if not isinstance(amount, Real):
            raise InputError(f"the node {excerpt(name_of(node))} needs a number, not {amount!r}")
        yield NumberRow(None, (name_of(node),), (float(amount),))
