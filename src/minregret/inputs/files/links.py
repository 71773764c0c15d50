"""The lines of TNTP and DIMACS files, each of which gives a link and its time."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.decimals import parse_number
from minregret.inputs.files.text import excerpt

# For each column of a TNTP file the patterns of its name, the best first.
_ENDS = {
    "tail": ["(init|initial|from|tail|start|source)(node)?(id)?|anode"],
    "head": ["(term|terminal|to|head|end|target)(node)?(id)?|bnode"],
}
_NETWORK = _ENDS | {
    "capacity": ["cap(acity)?"],
    "length": ["length|dist(ance)?"],
    "free_flow_time": ["free(flow)?(travel)?time|freeflow|ff?t+|ff?time|t0", "(travel)?time|cost"],
    "b": ["b|alpha"],
    "power": ["power|beta"],
    "speed": ["speed(limit)?"],
    "toll": ["toll"],
}
_FLOWS = _ENDS | {"volume": ["volume|flow|vol"], "cost": ["(travel)?time", "cost"]}
_TITLE = re.compile(
    r"[a-z]+ node\b|free[ -]flow(?: travel)?(?: time)?\b|travel time|speed limit|link type"
    r"|[^\s:;,~]+"
)


@dataclass(frozen=True, slots=True)
class Link:
    line: int
    names: tuple[str, ...]
    cells: dict[str, str]  # by the name of their column

    def number(self, column: str, path: Path) -> float:
        cell = self.cells[column]
        if cell.casefold().removeprefix("+") in ("inf", "infinity"):
            return math.inf
        try:
            return parse_number(cell.replace(",", ";"), "point")
        except ValueError:
            cause = f"a link's {column} must be a number, not {excerpt(cell)}"
            raise InputError(cause, path, self.line) from None


def are_flows(text: str) -> bool:
    """Whether a TNTP file has the header of a flow file."""
    headers = [_titles(entry) for _, entry in _top(text)]
    return any(
        set(_places(titles, _FLOWS)) >= {"tail", "head", "volume"}
        and not {"lower", "upper", "min", "max"} & set(titles)
        and "length" not in titles
        and 2 * len(_places(titles, _FLOWS | _NETWORK)) >= len(titles)
        for titles in headers
    )


def tntp_links(text: str, path: Path, flows: bool = False) -> Iterator[Link]:
    """The links of a TNTP file. Its header orders the columns, or else the usual order holds."""
    top, width = _top(text), None
    for line, entry in enumerate(text.split("\n")[len(top) :], len(top) + 1):
        words = _words(entry)
        if not words or words[0].startswith("<"):
            continue
        if width is None:
            if len(words) == 1:
                raise InputError("a TNTP file has white space between its columns", path, line)
            width, places = len(words), _header(top, len(words), flows, path)
        if len(words) <= max(places.values()):
            raise InputError(f"a link has too few columns: {excerpt(entry.strip())}", path, line)
        cells = {column: words[place] for column, place in places.items()}
        yield _link(line, [cells["tail"], cells["head"]], cells, path)


def dimacs_links(text: str, path: Path) -> Iterator[Link]:
    for line, entry in enumerate(text.split("\n"), 1):
        words = entry.split()
        is_source = len(words) == 2 and words[0] == "n"
        if words and words[0][0] != "c" and words[0] not in ("p", "t") and not is_source:
            if len(words) != 4 or words[0] != "a":
                cause = f"expected 'a TAIL HEAD LENGTH', not {excerpt(entry.strip())}"
                raise InputError(cause, path, line)
            yield _link(line, words[1:3], {"free_flow_time": words[3]}, path)


def _link(line: int, ends: list[str], cells: dict[str, str], path: Path) -> Link:
    if not all(re.fullmatch(r"[0-9]{1,18}(\.0)?", node) for node in ends):
        raise InputError(f"nodes are numbers here, not {excerpt(' '.join(ends))}", path, line)
    return Link(line, tuple(map(node_name, ends)), cells)


def node_name(text: str) -> str:
    """Nodes are whole numbers here, which a file may hold as 012 or 12.0."""
    return re.sub(r"^0*([0-9]+)(\.0)?$", r"\1", text) if len(text) < 30 else text


def _words(entry: str) -> list[str]:
    return entry.partition("~")[0].replace(";", " ").replace(":", " ").split()


def _top(text: str) -> list[tuple[int, str]]:
    """The lines above the first link."""
    first = re.search(r"^[ \t]*\d[\d.]*([eE][-+]?\d+)?[ \t:,;]+\d", text, re.MULTILINE)
    return list(enumerate(text[: first.start() if first else 2**16].split("\n")[:-1], 1))


def _titles(entry: str) -> list[str]:
    """The words of a header, without units and spacing. Tabs separate them best."""
    entry = re.sub(r"<.*?>|\(.*?\)|\[.*?\]", "", entry[:1000]).casefold().strip("~; \t")
    cells = entry.split("\t") if entry.count("\t") > 1 else _TITLE.findall(entry)
    return [title for cell in cells if (title := re.sub(r"[\W_]", "", cell))]


def _places(titles: list[str], columns: dict[str, list[str]]) -> dict[str, int]:
    return {
        column: place
        for column, patterns in columns.items()
        for pattern in reversed(patterns)
        for place, title in reversed(list(enumerate(titles)))
        if re.fullmatch(pattern, title)
    }


def _header(top: list[tuple[int, str]], width: int, flows: bool, path: Path) -> dict[str, int]:
    """Where each column stands, by the header.

    The header is the line above the links that names the most columns, or the last such line.
    """
    columns = _FLOWS if flows else _NETWORK
    lines = [(line, _titles(entry)) for line, entry in top]
    ranked = [(len(_places(titles, columns)), line, titles) for line, titles in lines]
    ranked = [each for each in ranked if each[0] >= max(3, len(each[2]) / 3)]
    _, line, titles = max(ranked, default=(0, len(top) + 1, []))
    if flows and len(titles) == width + 1 and "capacity" in titles:
        titles.remove("capacity")  # the published Sioux Falls flows name it, and do not have it
    usual = {column: place for place, column in enumerate(columns)}
    places = _places(titles, columns) if titles else usual
    # With more or fewer names than columns, only the usual order shows which name is whose.
    if len(titles) != width and not places.items() <= usual.items():
        cause = f"the header names {len(titles)} columns, and the links have {width}"
        raise InputError(f"{cause}: give each column one name, without spaces", path, line)
    if not {0, 1} & set(places.values()):
        places = {"tail": 0, "head": 1} | places
    for column in ("tail", "head", "volume" if flows else "free_flow_time"):
        if places.get(column, width) >= width:
            raise InputError(f"the links have no column {column}", path, line)
    return {column: place for column, place in places.items() if place < width}
