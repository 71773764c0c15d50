"""A graph as a list of arcs: tail, head, lower, upper."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret.errors import InputError
from minregret.formats.table import IntervalRow, parse_table
from minregret.formats.text import composed, excerpt
from minregret.problems.tree import Objective, ShortestPathTree

KEYS = ("tail", "head")


def parse_arcs(
    text: str, path: Path, root: object, objective: Objective, decimal: str | None
) -> ShortestPathTree:
    rows = parse_table(text, path, KEYS, decimal)
    if not rows:
        raise InputError("there are no arcs below the header", path)
    _check_arcs(rows, path)
    nodes, tails, heads = number_nodes([row.names for row in rows])
    start = find_root(nodes, None if root is None else composed(str(root)))
    graph = sparse.csr_array((np.ones(len(rows)), (tails, heads)), shape=(len(nodes),) * 2)
    lost = np.isinf(csgraph.dijkstra(graph, indices=start))
    if lost.any():
        node = nodes[lost.argmax()]
        raise InputError(
            f"node {excerpt(node)} cannot be reached from the root {excerpt(nodes[start])}"
            + (" (the first tail: --root names another)" if root is None else ""),
            path,
            next(row.line for row in rows if node in row.names),
        )
    return ShortestPathTree(
        nodes=nodes,
        tails=np.array(tails),
        heads=np.array(heads),
        lower=np.array([row.lower for row in rows]),
        upper=np.array([row.upper for row in rows]),
        root=start,
        objective=objective,
    )


def number_nodes(arcs: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], list[int], list[int]]:
    """The names in order of appearance, and each arc's tail and head as positions among them."""
    numbers: dict[str, int] = {}
    ends = [numbers.setdefault(name, len(numbers)) for arc in arcs for name in arc]
    return tuple(numbers), ends[0::2], ends[1::2]


def find_root(nodes: tuple[str, ...], root: object) -> int:
    if root is None:
        return 0
    if str(root) not in nodes:
        raise InputError(f"the root {excerpt(str(root))} is not a node of any arc")
    return nodes.index(str(root))


def _check_arcs(rows: list[IntervalRow], path: Path) -> None:
    first_lines: dict[tuple[str, ...], int] = {}
    for row in rows:
        first = first_lines.setdefault(row.names, row.line)
        if first != row.line:
            fault = f"is repeated: it is also on line {first}"
        elif row.names[0] == row.names[1]:
            fault = "is a loop, which no tree can use"
        elif row.lower < 0:
            fault = f"has the negative cost {row.lower:.15g}"
        else:
            continue
        raise InputError(f"arc {' -> '.join(map(excerpt, row.names))} {fault}", path, row.line)
