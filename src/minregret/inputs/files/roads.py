"""Road networks in the TNTP and DIMACS formats, which give each link one time: its lower cost."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from minregret.errors import InputError
from minregret.inputs.files.arcs import KEYS, network_of, numbered, on_links, warn_of, ways_back
from minregret.inputs.files.costs import check_spread
from minregret.inputs.files.frames import name_of, rows_of
from minregret.inputs.files.links import Link, are_flows, dimacs_links, node_name, tntp_links
from minregret.inputs.files.names import Options
from minregret.inputs.files.statements import (
    Statement,
    columns_for,
    interval_row,
    intervals_of,
    read_statement,
)
from minregret.inputs.files.table import Columns, IntervalRow, parse_numbers
from minregret.inputs.files.text import excerpt, last_line, warn
from minregret.inputs.files.workbooks import read_table_text
from minregret.kinds.network import Network

DIMACS_START = re.compile(r"^[ \t]*p[ \t]+sp[ \t]+\d+[ \t]+(\d{1,18})[ \t]*$", re.MULTILINE)
TNTP_START = re.compile(r"<NUMBER OF LINKS>\s*(\d{1,18})", re.IGNORECASE)
_FIRST_THROUGH_NODE = re.compile(r"<FIRST THRU NODE>\s*(\d{1,18})", re.IGNORECASE)
_SOURCE = re.compile(r"^[ \t]*n[ \t]+(\S+)[ \t]*$", re.MULTILINE)
_NODES = re.compile(r"(?:<NUMBER OF NODES>|^[ \t]*p[ \t]+sp)\s*(\d{1,18})", re.I | re.MULTILINE)
MOST_UNLINKED = 10**5  # the most nodes without a link that are added because a header counts them
_FORMULA = ("free_flow_time", "b", "capacity", "power")


def parse_roads(text: str, path: Path, format: str, options: Options) -> Network:
    links, intervals = _links(text, path, format), options.intervals
    if options.table is None and options.spread is None:
        raise InputError(
            "a road network has one time for each link: give --spread, as 0.5 for up to 50% more, "
            "or --intervals with a table of tail,head,lower,upper or a second file of times"
        )
    rows = _timed(links, path)
    if options.table is not intervals:
        stated = read_statement(KEYS, options)
        named = [replace(row, names=tuple(map(node_name, row.names))) for row in stated.rows]
        return _road_network(
            on_links(rows, replace(stated, rows=named), options), text, options, path
        )
    if options.spread is not None:
        rows = _with_spread(rows, options.spread)
    if isinstance(intervals, Path):
        rows = _with_delays(rows, *_read_delays(intervals, options, links, path), intervals)
    elif intervals is not None:
        rows = _with_delays(rows, rows_of(intervals, KEYS, "interval"), False, None)
    return _road_network(intervals_of(rows, options), text, options, path)


def _links(text: str, path: Path, format: str) -> list[Link]:
    start = (TNTP_START if format == "tntp" else DIMACS_START).search(text)
    if format == "tntp" and are_flows(text):
        raise InputError("these are a network's flows: give the network, then --intervals", path)
    if start is None:
        expected = "<NUMBER OF LINKS>" if format == "tntp" else "p sp NODES ARCS"
        raise InputError(
            f"the line {expected} is missing: this is no {format.upper()} network", path
        )
    links = list((tntp_links if format == "tntp" else dimacs_links)(text, path))
    if len(links) != int(start[1]):
        cause = (
            f"the file announces {int(start[1]):,} links and has {len(links):,}: is it truncated?"
        )
        raise InputError(cause, path, last_line(text))
    return links


def _timed(links: list[Link], path: Path, column: str = "free_flow_time") -> list[IntervalRow]:
    """Each link with its time at both ends of its interval."""
    times = ((link, link.number(column, path)) for link in links)
    return [IntervalRow(link.line, link.names, time, time) for link, time in times]


def _read_delays(
    path: Path, options: Options, links: list[Link], network: Path
) -> tuple[list[IntervalRow], bool]:
    """Read the file of --intervals, and say whether its rows give only upper costs.

    That is so for a second file of times or flows, and not for a table of intervals.
    """
    text = read_table_text(path, options.encoding, Columns(KEYS), options.sheet)
    if DIMACS_START.search(text):
        return _timed(_links(text, path, "dimacs"), path), True
    if are_flows(text):
        return _congested(list(tntp_links(text, path, flows=True)), path, links, network), True
    if TNTP_START.search(text):
        return _timed(_links(text, path, "tntp"), path), True
    if path.suffix.lower() == ".tntp":
        raise InputError("a flow file needs a header, such as From To Volume Cost", path)
    table = parse_numbers(text, path, columns_for(KEYS, options), options.decimal)
    return list(map(interval_row, table.rows)), False


def _congested(
    flows: list[Link], path: Path, links: list[Link], network: Path
) -> list[IntervalRow]:
    """The links' times under these flows, as upper costs.

    A flow's Cost may include tolls and distance, so its time is computed from its Volume.
    """
    has_cost = all("cost" in flow.cells for flow in flows)
    has_columns = all(column in link.cells for link in links for column in _FORMULA)
    terms = (link.number(column, network) for link in links for column in ("b", "power"))
    if not has_columns or not any(terms):  # zeros throughout stand for no formula
        if has_cost:
            warn("the network has no b and power, so Cost is the time, with any tolls in it", path)
            return _timed(flows, path, "cost")
        raise InputError("the flows have no column cost, and the network no b and power", path)
    rows, by_key = _timed(flows, path, "volume"), dict(zip(numbered(links), links, strict=True))
    differs = np.zeros(len(rows), dtype=bool)
    for place, key in enumerate(numbered(flows)):
        if key in by_key:
            time = _time_under(rows[place], path, by_key[key], network)
            cost = flows[place].number("cost", path) if has_cost else time
            differs[place] = not math.isclose(time, cost, rel_tol=1e-3, abs_tol=1e-3)
            rows[place] = replace(rows[place], upper=time)
    fault = "has a Cost that is not the time which its Volume gives, and the time is used"
    warn_of(rows, differs, fault, path)
    return rows


def _time_under(flow: IntervalRow, path: Path, link: Link, network: Path) -> float:
    """The formula of the Bureau of Public Roads, for the volume that `flow` holds."""
    time, b, capacity, power = (link.number(column, network) for column in _FORMULA)
    if time in (0, math.inf) or b == 0 or (flow.upper == 0 and power > 0):
        return time
    try:
        return float(f"{time * (1 + b * math.pow(flow.upper / capacity, power)):.14g}")
    except (ArithmeticError, ValueError):
        cause = f"the volume {flow.upper:g} on a link of capacity {capacity:g} gives no time"
        raise InputError(cause, path, flow.line) from None


def _with_spread(rows: list[IntervalRow], spread: float) -> list[IntervalRow]:
    check_spread(spread)
    uppers = (float(f"{row.lower * (1 + spread):.14g}") for row in rows)
    return [replace(row, upper=max(row.lower, up)) for row, up in zip(rows, uppers, strict=True)]


def _with_delays(
    rows: list[IntervalRow], delays: list[IntervalRow], upper_only: bool, path: Path | None
) -> list[IntervalRow]:
    """Links that join the same nodes are matched in their order."""
    places = {key: place for place, key in enumerate(numbered(rows))}
    rows, delays = rows.copy(), [replace(d, names=tuple(map(node_name, d.names))) for d in delays]
    for key, delay in zip(numbered(delays), delays, strict=True):
        if key not in places:
            fault = "is listed too often" if key[1] else "is not in the network"
            raise InputError(f"{_link(delay)} {fault}", path, delay.line)
        row = rows[place := places.pop(key)]
        if upper_only and row.lower == math.inf:
            continue
        lower = row.lower if upper_only else delay.lower
        # The two files may round differently.
        if not lower * (1 - 1e-6) <= delay.upper < math.inf:
            cause = f"has the upper cost {delay.upper:.15g}, "
            cause += (
                f"below its lower, {lower:.15g}" if delay.upper < lower else "which is not finite"
            )
            raise InputError(f"{_link(delay)} {cause}", path, delay.line)
        rows[place] = replace(
            row, lower=min(lower, delay.upper), upper=delay.upper, further=delay.further
        )
    absent = [rows[place] for place in places.values() if rows[place].lower < math.inf]
    if upper_only and absent:
        cause = f"there are times for {len(delays):,} of {len(rows):,} links"
        raise InputError(f"{cause}, and none for {_link(absent[0])}: is it truncated?", path)
    return rows


def _road_network(stated: Statement, text: str, options: Options, path: Path) -> Network:
    """No route passes through a TNTP zone. A spanning tree takes a two-way road as one edge."""
    if not (rows := stated.rows):
        raise InputError("there are no links", path)
    nodes = _nodes(rows, text)
    sources = set(map(node_name, _SOURCE.findall(text)))
    if options.root is None and len(sources) > 1:
        raise InputError("several lines name a source: give --root", path)
    root = min(sources, default=nodes[0]) if options.root is None else options.root
    root = node_name(name_of(root))
    closed = np.array([row.lower == math.inf for row in rows])
    warn_of(rows, closed, "has an infinite time, and is left out", path)
    if options.kind == "spanning_tree":
        closed |= ways_back(rows)
    elif first := _FIRST_THROUGH_NODE.search(text):
        closed |= [row.names[0] != root and int(row.names[0]) < int(first[1]) for row in rows]
    rows = [rows[place] for place in np.flatnonzero(~closed)]
    asked = replace(options, root=root, reachable=True, exact_names=True)
    network = network_of(replace(stated, rows=rows), asked, path, nodes)
    if network.left_out and not options.reachable:
        span = f"the tree spans only {network.order:,} of {len(nodes):,} nodes"
        warn(f"{span}, as the root {excerpt(root)} cannot reach the others", path)
    return network


def _nodes(rows: list[IntervalRow], text: str) -> list[str]:
    """The nodes that links name, and then the other nodes, if the header numbers them from 1."""
    nodes = dict.fromkeys(name for row in rows for name in row.names)
    count = int(stated[1]) if (stated := _NODES.search(text)) else 0
    if count <= len(nodes) + MOST_UNLINKED and all(0 < int(node) <= count for node in nodes):
        nodes |= dict.fromkeys(map(str, range(1, count + 1)))
    return list(nodes)


def _link(row: IntervalRow) -> str:
    return f"the link {' -> '.join(map(excerpt, row.names))}"
