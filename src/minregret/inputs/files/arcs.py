"""A graph as a list of arcs, each with a tail, a head and an interval, and what is asked of it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from minregret import registry
from minregret.core.arrays import Mask
from minregret.errors import InputError
from minregret.inputs.files.frames import name_of, rows_of
from minregret.inputs.files.items import is_same_file
from minregret.inputs.files.names import Options
from minregret.inputs.files.places import check_spelling, find_node
from minregret.inputs.files.statements import (
    Statement,
    columns_for,
    intervals_of,
    read_statement,
    statement_of,
    with_ends,
)
from minregret.inputs.files.table import (
    ENDS,
    Columns,
    IntervalRow,
    NumberRow,
    are_near,
    is_total,
    parse_numbers,
)
from minregret.inputs.files.text import excerpt, warn
from minregret.kinds.network import Network

KEYS = ("tail", "head")


def parse_arcs(text: str, path: Path, options: Options) -> Network:
    if options.drivers is None and options.intervals is not None:
        raise InputError("an arc list has its own intervals, so --intervals is only for --drivers")
    if options.table is not None and not is_same_file(options.table, path):
        links = parse_numbers(text, path, Columns(KEYS, (), ("base", *ENDS)), options.decimal)
        stated = on_links(
            list(map(_plain_link, links.rows)), read_statement(KEYS, options), options
        )
    else:
        columns = columns_for(KEYS, options)
        stated = statement_of(parse_numbers(text, path, columns, options.decimal), options, path)
    rows = stated.rows
    firsts: dict[object, IntervalRow] = {}
    for row in rows:
        first = firsts.setdefault((row.names, row.lower, row.upper, row.remarks, row.further), row)
        # A copy's cost would vary on its own, and so change the regret.
        if first is not row and row.lower < row.upper and row.names[0] != row.names[1]:
            cause = f"{_arc(row)} repeats line {first.line}: delete one of the rows, or, "
            cause += "if these are two roads, name them in a further column"
            raise InputError(cause, path, row.line)
    for _, run in groupby(rows, lambda row: row.names[0]):
        *above, last = run
        sums = [sum(row.lower for row in above), sum(row.upper for row in above)]
        if len(above) > 1 and are_near((last.lower, last.upper), sums) and is_total(last.names[1:]):
            cause = f"{_arc(last)} holds the sums of the rows above: delete it if it is their total"
            raise InputError(f"{cause}, and otherwise move it above them", path, last.line)
    return network_of(stated, options, path)


def _plain_link(row: NumberRow) -> IntervalRow:
    """The row as a link whose cost is the row's one certain cost, or NaN if it has none."""
    costs = {number for number in row.numbers if not math.isnan(number)}
    cost = costs.pop() if len(costs) == 1 else math.nan
    return IntervalRow(row.line, row.names, cost, cost, row.remarks)


def on_links(links: list[IntervalRow], stated: Statement, options: Options) -> Statement:
    """Apply a table of scenarios or drivers to the links that it lists.

    A link that the table leaves out keeps its own cost, and so must not have NaN. Links that join
    the same nodes are matched in their order. Drivers add to a link's cost.
    """
    places, rows = {key: place for place, key in enumerate(numbered(links))}, links.copy()
    for key, row in zip(numbered(stated.rows), stated.rows, strict=True):
        if key not in places:
            fault = "is listed too often" if key[1] else "is not in the network"
            raise InputError(f"{_arc(row)} {fault}", stated.path, row.line)
        link, further = links[place := places.pop(key)], row.further
        if options.drivers is not None and not math.isnan(link.lower):
            further = (link.lower, *further[1:])
        rows[place] = replace(link, further=further)
    if absent := [links[place] for place in places.values() if math.isnan(links[place].lower)]:
        raise InputError(f"{_arc(absent[0])} is missing, and has no cost of its own", stated.path)
    return with_ends(replace(stated, rows=rows))


def numbered(rows: Sequence[Any]) -> Iterator[tuple[tuple[str, ...], int]]:
    """A key for each row: its two nodes, and how many earlier rows have the same two."""
    seen = Counter[tuple[str, ...]]()
    for row in rows:
        yield row.names, seen[row.names]
        seen[row.names] += 1


def network_from(arcs: Any, options: Options) -> Network:
    """The problem on the arcs of a list, a DataFrame, a dict or a NetworkX graph."""
    if not hasattr(arcs, "is_directed"):
        return network_of(_stated(arcs, options), options)
    nodes = list(map(name_of, arcs.nodes))
    if shared := [name for name, count in Counter(nodes).items() if count > 1]:
        raise InputError(f"two nodes of the graph have the name {excerpt(shared[0])}")
    if not arcs.is_directed():
        options = replace(options, undirected=False)
        arcs = arcs if options.kind == "spanning_tree" else arcs.to_directed()
    return network_of(_stated(arcs, options), options, None, nodes)


def _stated(arcs: Any, options: Options) -> Statement:
    """The arcs and their costs. With scenarios or drivers, `arcs` may be that table, or None."""
    if options.table is None:
        return intervals_of(rows_of(arcs, KEYS, "arc"), options)
    stated = read_statement(KEYS, options)
    if arcs is None or arcs is options.table:
        return stated
    if hasattr(arcs, "is_directed") or not hasattr(arcs, "items"):
        given = arcs.edges(data="cost", default=math.nan) if hasattr(arcs, "edges") else arcs
        rows = [NumberRow(None, tuple(map(name_of, arc[:2])), tuple(arc[2:])) for arc in given]
    else:
        rows = [NumberRow(None, r.names, (r.lower, r.upper)) for r in rows_of(arcs, KEYS, "arc")]
    return on_links(list(map(_plain_link, rows)), stated, options)


def network_of(
    stated: Statement, options: Options, path: Path | None = None, nodes: Sequence[str] = ()
) -> Network:
    """The problem that the options ask for, without the arcs that no solution can have.

    `nodes` may name further nodes, which have no arc.
    """
    rows = stated.rows
    if options.kind == "path" and options.target is None:
        raise InputError("a path needs --target, the node at which it ends")
    if options.kind != "path" and options.target is not None:
        raise InputError(f"--target is for --problem path, not {options.problem}")
    if not rows:
        raise InputError("there are no arcs", path)
    is_spanning = options.kind == "spanning_tree"
    for row in rows:
        if row.lower < 0 and not is_spanning and options.drivers is None:
            raise InputError(f"{_arc(row)} has the negative cost {row.lower:.15g}", path, row.line)
    if not options.exact_names:
        check_spelling(rows, path)
    usable = _usable(rows, options, path)
    if options.undirected and not is_spanning:
        rows = [arc for row in rows for arc in (row, replace(row, names=row.names[::-1]))]
        usable = usable.repeat(2)
    positions: dict[str, int] = {}
    ends = [positions.setdefault(name, len(positions)) for row in rows for name in row.names]
    names, tails, heads = tuple(dict.fromkeys([*positions, *nodes])), *np.reshape(ends, (-1, 2)).T
    places = {"root": find_node(names, options.root, "root")}
    if options.kind == "path":
        places["target"] = find_node(names, options.target, "target")
    graph = sparse.csr_array((np.ones(len(rows)), (tails, heads)), shape=(len(names),) * 2)
    steps = csgraph.dijkstra(graph, not is_spanning, places["root"], unweighted=True)
    _check_reach(names, kept := np.isfinite(steps), options, places["root"], path)
    fields: dict[str, Any] = {}
    if options.kind == "path":
        kept = np.arange(len(names)) < len(positions)
        kept[list(places.values())] = True
    else:
        fields["left_out"] = tuple(names[node] for node in np.flatnonzero(~kept))
    if not (usable := usable & kept[tails]).any():
        raise InputError("every arc is a loop", path)
    numbers, arcs = kept.cumsum() - 1, [rows[place] for place in np.flatnonzero(usable)]
    if not is_spanning:
        fields |= {name: int(numbers[node]) for name, node in places.items()}
    if options.kind == "tree":
        fields["objective"] = options.objective or "worst-case"
    return registry.resolve(registry.KINDS[options.kind].problem)(
        nodes=tuple(names[node] for node in np.flatnonzero(kept)),
        tails=numbers[tails[usable]],
        heads=numbers[heads[usable]],
        uncertainty=stated.costs(arcs).uncertainty(1.0),
        dropped=tuple(np.flatnonzero(~usable).tolist()),
        **fields,
    )


def ways_back(rows: list[IntervalRow]) -> Mask:
    """Mark each row that is an earlier row in the other direction, with the same interval."""
    waiting, is_back = Counter[object](), np.zeros(len(rows), dtype=bool)
    for place, row in enumerate(rows):
        there, back = (
            (names, row.lower, row.upper, row.further) for names in (row.names, row.names[::-1])
        )
        is_back[place] = waiting[back] > 0
        waiting[back if is_back[place] else there] += -1 if is_back[place] else 1
    return is_back


def _usable(rows: list[IntervalRow], options: Options, path: Path | None) -> Mask:
    """All rows but loops, and the second listing of a two-way road."""
    usable = np.array([row.names[0] != row.names[1] for row in rows])
    warn_of(rows, ~usable, "is a loop, and is left out", path)
    if is_two_way := options.undirected or options.kind == "spanning_tree":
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
    nodes: tuple[str, ...], reached: Mask, options: Options, root: int, path: Path | None
) -> None:
    if reached.all() or (options.reachable and reached.sum() > 1):
        return
    first, *lost = (excerpt(nodes[node], 30) for node in np.flatnonzero(~reached)[:5])
    more = (~reached).sum() - 1 - len(lost)
    cause = f"node {first} cannot be reached from the root {excerpt(nodes[root], 30)}"
    cause += f", nor can {', '.join(lost)}" * bool(lost) + f" and {more:,} more" * bool(more)
    cures = ["--root if the first tail is not the root"] * (options.root is None)
    if not (options.reachable or options.undirected or options.kind == "spanning_tree"):
        cures.append("--undirected if each row is a two-way road")
    if options.kind != "path" and reached.sum() > 1:
        cures.append("--reachable to span only the other nodes")
    cause += f": give {', or '.join(cures)}" * bool(cures)
    if options.kind != "path" or reached.sum() == 1:
        raise InputError(cause, path)
    # A path can do without the unreached nodes, but they may point to a mistake in the arcs.
    warn(cause, path)


def warn_of(rows: list[IntervalRow], faulty: Mask, fault: str, path: Path | None) -> None:
    if faulty.any():
        row, more = rows[faulty.argmax()], faulty.sum() - 1
        cause = f"{_arc(row)} {fault}" + f" (and {more:,} more)" * bool(more)
        warn(cause, path, row.line)


def _arc(row: IntervalRow) -> str:
    return f"arc {' -> '.join(map(excerpt, row.names))}"
