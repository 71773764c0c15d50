"""The names of a graph's nodes, as people type them."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from minregret.errors import InputError
from minregret.inputs.files.frames import name_of
from minregret.inputs.files.table import IntervalRow
from minregret.inputs.files.text import composed, excerpt, plainly_spaced

_INVISIBLE = "\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff"
_STROKED = str.maketrans("łøđı", "lodi")  # Unicode does not take these apart
_IGNORED = re.compile(
    rf"[{_INVISIBLE}]"
    r"|(?<=[a-z])[\u0300-\u036f]+"  # accents
    r"|(?<!\d) | (?!\d)"  # "1 12" and "11 2" differ
    r"|(?<=[^\W\d_]|[\u0300-\u036f])[-‐–_.'’]+(?= ?[^\W\d_])"  # marks between letters
    r"|(?<=\D)[.,;:]+$"
)


def check_spelling(rows: Sequence[IntervalRow], path: Path | None) -> None:
    """Refuse a place that is spelt in two ways, because it would become two nodes."""
    lines: dict[str, int | None] = {}
    for row in rows:
        for name in row.names:
            lines.setdefault(name, row.line)
    firsts: dict[str, str] = {}
    for name, line in lines.items():
        if (first := firsts.setdefault(_essence(name), name)) != name:
            where = f" on line {lines[first]}" if lines[first] else ""
            raise InputError(
                f"{excerpt(name)} looks like {excerpt(first)}{where}: spell one place in one way, "
                "or give --exact-names if these are two places",
                path,
                line,
            )


def find_node(nodes: tuple[str, ...], node: object, role: str) -> int:
    """The position of the root or the target. None stands for the first node."""
    if node is None:
        return 0
    for name in (name_of(node), plainly_spaced(composed(str(node)))):
        if name in nodes:
            return nodes.index(name)
    essence = _essence(str(node))
    hint = next((f": is it {excerpt(name)}?" for name in nodes if _essence(name) == essence), "")
    raise InputError(f"the {role} {excerpt(str(node))} is not a node of any arc{hint}")


def _essence(name: str) -> str:
    """What is left of a name without letter case, spacing, accents and punctuation."""
    for code_page in () if name.isascii() else ("cp1250", "cp1251", "cp1252"):
        with suppress(UnicodeError):  # rows from two sources may have Köln and KÃ¶ln
            name = name.encode(code_page).decode()
    plain = unicodedata.normalize("NFKD", name).casefold().translate(_STROKED)
    return _IGNORED.sub("", " ".join(plain.split()))
