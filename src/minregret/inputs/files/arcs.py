"""A graph as a list of arcs, each with a tail, a head and an interval, and what is asked of it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret import registry
from minregret.core.arrays import Mask
from minregret.errors import InputError
from minregret.inputs.files.frames import name_of, rows_of
from minregret.inputs.files.links import Link
from minregret.inputs.files.names import PROBLEMS
from minregret.inputs.files.places import check_spelling, find_node
from minregret.inputs.files.table import IntervalRow, parse_table, without_titles
from minregret.inputs.files.text import excerpt, warn
from minregret.kinds.network import Network
from minregret.kinds.tree.problem import Objective
from minregret.uncertainty.intervals import Intervals

KEYS = ("tail", "head")


@dataclass(frozen=True)
class Question:
    problem: str | None = None  # a target alone asks for a path
    root: object = None
    target: object = None
    objective: Objective = "worst-case"
    undirected: bool = False  # each row is a two-way road
    reachable: bool = False  # a tree leaves out what its root cannot reach
    exact_names: bool = False  # names that look alike are different places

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


def parse_arcs(text: str, path: Path, question: Question, decimal: str | None) -> Network:
    rows = arc_rows(text, path, decimal)
    firsts: dict[object, IntervalRow] = {}
    for row in rows:
        first = firsts.setdefault((row.names, row.lower, row.upper, row.remarks), row)
        # A copy's cost would vary on its own, and so change the regret.
        if first is not row and row.lower < row.upper and row.names[0] != row.names[1]:
            cause = f"{_arc(row)} repeats line {first.line}: delete one of the rows, or, "
            cause += "if these are two roads, name them in a further column"
            raise InputError(cause, path, row.line)
    return network_of(rows, question, path)


def network_from(arcs: Any, question: Question) -> Network:
    """From a list, a DataFrame, a dict or a NetworkX graph."""
    if not hasattr(arcs, "is_directed"):
        return network_of(rows_of(arcs, KEYS, "arc"), question)
    nodes = list(map(name_of, arcs.nodes))
    if shared := [name for name, count in Counter(nodes).items() if count > 1]:
        raise InputError(f"two nodes of the graph have the name {excerpt(shared[0])}")
    if not arcs.is_directed():
        question = replace(question, undirected=False)
        arcs = arcs if question.kind == "spanning_tree" else arcs.to_directed()
    return network_of(rows_of(arcs, KEYS, "arc"), question, None, nodes)


def arc_rows(text: str, path: Path, decimal: str | None) -> list[IntervalRow]:
    rows = parse_table(text, path, KEYS, decimal)
    nodes = {name for row in rows if not (row.above_header or row.is_total) for name in row.names}
    return without_titles(rows, nodes, path)


def network_of(
    rows: list[IntervalRow], question: Question, path: Path | None = None, nodes: Sequence[str] = ()
) -> Network:
    """Arcs that no solution can have are left out. `nodes` may name some that have no arc."""
    if not rows:
        raise InputError("there are no arcs", path)
    is_spanning = question.kind == "spanning_tree"
    for row in rows:
        if row.lower < 0 and not is_spanning:
            raise InputError(f"{_arc(row)} has the negative cost {row.lower:.15g}", path, row.line)
    if not question.exact_names:
        check_spelling(rows, path)
    usable = _usable(rows, question, path)
    if question.undirected and not is_spanning:
        rows = [arc for row in rows for arc in (row, replace(row, names=row.names[::-1]))]
        usable = usable.repeat(2)
    positions: dict[str, int] = {}
    ends = [positions.setdefault(name, len(positions)) for row in rows for name in row.names]
    names, tails, heads = tuple(dict.fromkeys([*positions, *nodes])), *np.reshape(ends, (-1, 2)).T
    places = {"root": find_node(names, question.root, "root")}
    if question.kind == "path":
        places["target"] = find_node(names, question.target, "target")
    graph = sparse.csr_array((np.ones(len(rows)), (tails, heads)), shape=(len(names),) * 2)
    steps = csgraph.dijkstra(graph, not is_spanning, places["root"], unweighted=True)
    _check_reach(names, kept := np.isfinite(steps), question, places["root"], path)
    fields: dict[str, Any] = {}
    if question.kind == "path":
        kept = np.arange(len(names)) < len(positions)
        kept[list(places.values())] = True
    else:
        fields["left_out"] = tuple(names[node] for node in np.flatnonzero(~kept))
    if not (usable := usable & kept[tails]).any():
        raise InputError("every arc is a loop", path)
    numbers, arcs = kept.cumsum() - 1, [rows[place] for place in np.flatnonzero(usable)]
    if not is_spanning:
        fields |= {name: int(numbers[node]) for name, node in places.items()}
    if question.kind == "tree":
        fields["objective"] = question.objective
    return registry.resolve(registry.KINDS[question.kind].problem)(
        nodes=tuple(names[node] for node in np.flatnonzero(kept)),
        tails=numbers[tails[usable]],
        heads=numbers[heads[usable]],
        uncertainty=Intervals(*np.array([[row.lower, row.upper] for row in arcs]).T),
        dropped=tuple(np.flatnonzero(~usable).tolist()),
        **fields,
    )


def numbered(rows: Sequence[IntervalRow | Link]) -> Iterator[tuple[tuple[str, ...], int]]:
    """Each row's ends, and the number of earlier rows that have them."""
    seen = Counter[tuple[str, ...]]()
    for row in rows:
        yield row.names, seen[row.names]
        seen[row.names] += 1


def ways_back(rows: list[IntervalRow]) -> Mask:
    """The rows that give an earlier one's other direction, with the same interval."""
    waiting, is_back = Counter[object](), np.zeros(len(rows), dtype=bool)
    for place, row in enumerate(rows):
        there, back = ((names, row.lower, row.upper) for names in (row.names, row.names[::-1]))
        is_back[place] = waiting[back] > 0
        waiting[back if is_back[place] else there] += -1 if is_back[place] else 1
    return is_back


def _usable(rows: list[IntervalRow], question: Question, path: Path | None) -> Mask:
    """All rows but loops, and the second listing of a two-way road."""
    usable = np.array([row.names[0] != row.names[1] for row in rows])
    warn_of(rows, ~usable, "is a loop, and is left out", path)
    if is_two_way := question.undirected or question.kind == "spanning_tree":
        again = usable & ways_back(rows)
        warn_of(rows, again, "is an earlier row's way back, so the two are one road", path)
        usable &= ~again
    key, later = frozenset if is_two_way else tuple, np.zeros(len(rows), dtype=bool)
    firsts: dict[object, int] = {}
    for place in np.flatnonzero(usable).tolist():
        later[place] = firsts.setdefault(key(rows[place].names), place) != place
    fault = "joins the same nodes as an earlier one, and is taken as a further choice"
    warn_of(rows, later, fault, path)
    return usable


def _check_reach(
    nodes: tuple[str, ...], reached: Mask, question: Question, root: int, path: Path | None
) -> None:
    if reached.all() or (question.reachable and reached.sum() > 1):
        return
    first, *lost = (excerpt(nodes[node], 30) for node in np.flatnonzero(~reached)[:5])
    more = (~reached).sum() - 1 - len(lost)
    cause = f"node {first} cannot be reached from the root {excerpt(nodes[root], 30)}"
    cause += f", nor can {', '.join(lost)}" * bool(lost) + f" and {more:,} more" * bool(more)
    cures = ["--root if the first tail is not the root"] * (question.root is None)
    if not (question.reachable or question.undirected or question.kind == "spanning_tree"):
        cures.append("--undirected if each row is a two-way road")
    if question.kind != "path" and reached.sum() > 1:
        cures.append("--reachable to span only the other nodes")
    cause += f": give {', or '.join(cures)}" * bool(cures)
    if question.kind != "path" or reached.sum() == 1:
        raise InputError(cause, path)
    warn(
        cause, path
    )  # a path has no need of them, but they may show that the arcs are not as meant


def warn_of(rows: list[IntervalRow], faulty: Mask, fault: str, path: Path | None) -> None:
    if faulty.any():
        row, more = rows[faulty.argmax()], faulty.sum() - 1
        cause = f"{_arc(row)} {fault}" + f" (and {more:,} more)" * bool(more)
        warn(cause, path, row.line)


def _arc(row: IntervalRow) -> str:
    return f"arc {' -> '.join(map(excerpt, row.names))}"
