"""A graph as a list of arcs, each with a tail, a head and an interval, and what is asked of it."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret import registry
from minregret.arrays import Mask
from minregret.errors import InputError
from minregret.formats.frames import name_of
from minregret.formats.names import PROBLEMS
from minregret.formats.table import IntervalRow, parse_table, without_titles
from minregret.formats.text import composed, excerpt, plainly_spaced
from minregret.problems.network import Network
from minregret.problems.tree import Objective

KEYS = ("tail", "head")


@dataclass(frozen=True)
class Question:
    problem: str | None = None  # a target alone asks for a path
    root: object = None
    target: object = None
    objective: Objective = "worst-case"

    def __post_init__(self) -> None:
        if self.problem not in (None, *PROBLEMS):
            raise InputError(f"problem must be one of {', '.join(PROBLEMS)}, not {self.problem!r}")
        if self.kind == "path" and self.target is None:
            raise InputError("a path needs --target, the node at which it ends")
        if self.kind != "path" and self.target is not None:
            raise InputError(f"--target is for --problem path, not {self.problem}")

    @property
    def kind(self) -> str:
        return (self.problem or ("tree" if self.target is None else "path")).replace("-", "_")


def parse_arcs(
    text: str, path: Path, root: object, objective: Objective, decimal: str | None
) -> Network:
    return network_of(arc_rows(text, path, decimal), Question(None, root, None, objective), path)


def arc_rows(text: str, path: Path, decimal: str | None) -> list[IntervalRow]:
    rows = parse_table(text, path, KEYS, decimal)
    nodes = {name for row in rows if not row.above_header for name in row.names}
    return without_titles(rows, nodes, path)


def network_of(rows: list[IntervalRow], question: Question, path: Path | None = None) -> Network:
    """Arcs that no solution can have are left out, with a warning."""
    if not rows:
        raise InputError("there are no arcs", path)
    for row in rows:
        if row.lower < 0 and question.kind != "spanning_tree":
            raise InputError(f"{_arc(row)} has the negative cost {row.lower:.15g}", path, row.line)
    usable = np.array([row.names[0] != row.names[1] for row in rows])
    _warn(rows, ~usable, "is a loop, and is left out", path)
    names, *ends = number_nodes([row.names for row in rows])
    tails, heads = np.array(ends)
    places = {"root": _find(names, question.root, "root")}
    if question.kind == "path":
        places["target"] = _find(names, question.target, "target")
    reached = np.ones(len(names), dtype=bool)
    if question.kind == "tree":
        graph = sparse.csr_array((np.ones(len(rows)), (tails, heads)), shape=(len(names),) * 2)
        reached = np.isfinite(csgraph.dijkstra(graph, indices=places["root"], unweighted=True))
        _check_reach(names, reached, question, places["root"], path)
    if not (usable := usable & reached[tails]).any():
        raise InputError("every arc is a loop", path)
    _warn_of_parallels(rows, usable, question, path)
    numbers, kept = reached.cumsum() - 1, [rows[place] for place in np.flatnonzero(usable)]
    fields: dict[str, Any] = {name: int(numbers[node]) for name, node in places.items()}
    if question.kind == "tree":
        fields["objective"] = question.objective
    return registry.resolve(registry.KINDS[question.kind].problem)(
        nodes=tuple(names[node] for node in np.flatnonzero(reached)),
        tails=numbers[tails[usable]],
        heads=numbers[heads[usable]],
        lower=np.array([row.lower for row in kept]),
        upper=np.array([row.upper for row in kept]),
        dropped=tuple(np.flatnonzero(~usable).tolist()),
        **({} if question.kind == "spanning_tree" else fields),
    )


def number_nodes(arcs: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], list[int], list[int]]:
    """The names in order of appearance, and each arc's tail and head as positions among them."""
    numbers: dict[str, int] = {}
    ends = [numbers.setdefault(name, len(numbers)) for arc in arcs for name in arc]
    return tuple(numbers), ends[0::2], ends[1::2]


def find_root(nodes: tuple[str, ...], root: object) -> int:
    return _find(nodes, root, "root")


def _find(nodes: tuple[str, ...], node: object, role: str) -> int:
    if node is None:
        return 0
    for name in (name_of(node), plainly_spaced(composed(str(node)))):
        if name in nodes:
            return nodes.index(name)
    raise InputError(f"the {role} {excerpt(str(node))} is not a node of any arc")


def _check_reach(
    nodes: tuple[str, ...], reached: Mask, question: Question, root: int, path: Path | None
) -> None:
    if reached.all():
        return
    cause = f"node {excerpt(nodes[reached.argmin()])} cannot be reached from the root "
    cause += excerpt(nodes[root]) + " (the first tail: --root names another)" * (
        question.root is None
    )
    if reached.sum() == 1:
        raise InputError(f"{cause}, nor can any other", path)
    span = f"the tree spans {reached.sum():,} of {len(nodes):,} nodes"
    warnings.warn(str(InputError(f"{cause}: {span}", path)), stacklevel=4)


def _warn_of_parallels(
    rows: list[IntervalRow], usable: Mask, question: Question, path: Path | None
) -> None:
    key = frozenset if question.kind == "spanning_tree" else tuple
    firsts: dict[object, int] = {}
    later = [firsts.setdefault(key(row.names), place) != place for place, row in enumerate(rows)]
    fault = "joins the same nodes as an earlier one, and is taken as a further choice"
    _warn(rows, usable & later, fault, path)


def _warn(rows: list[IntervalRow], faulty: Mask, fault: str, path: Path | None) -> None:
    if faulty.any():
        row, more = rows[faulty.argmax()], faulty.sum() - 1
        cause = f"{_arc(row)} {fault}" + f" (and {more:,} more)" * bool(more)
        warnings.warn(str(InputError(cause, path, row.line)), stacklevel=4)


def _arc(row: IntervalRow) -> str:
    return f"arc {' -> '.join(map(excerpt, row.names))}"
