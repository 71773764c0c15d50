"""Finding a modeller's names in a file whose writer has changed the characters that it dislikes."""

import re
from collections.abc import Container, Iterable
from difflib import get_close_matches
from functools import cached_property

from minregret.inputs.files.text import excerpt

_POSITION = re.compile(r"#\d+$")  # which CPLEX appends to all names once it has changed one
_BY_CPLEX = str.maketrans(" *+-/:<=>[\\]^|", "_apmd.leg(_)cb")
_STAND_INS = "_()~."  # what writers put in place of a character
_NOT_ALPHANUMERIC = re.compile(r"[^A-Za-z0-9]")
_INDEX_SPELLING = re.compile(r"(?<=,) |['\"]")  # Python's x['a', 1] is a writer's x[a,1]
_BAD_START = re.compile(r"[eE0-9.]")  # it could be read as part of a number
_NUMBERED = re.compile(r"[xXcCB]\d+(\(\d+\))?(#\d+)?")

PYOMO_ADVICE = (
    "Pyomo numbers the variables of an LP file from x2, unless it writes with "
    "io_options={'symbolic_solver_labels': True}"
)


class FileNames:
    """The names of a file's variables."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and bool(self.readings(name))

    def readings(self, name: str, taken: Container[str] = ()) -> list[str]:
        """The file's names that `name` may have been changed to.

        Those in `taken` belong to other names, and are returned only if nothing else fits.
        """
        if name in self._names:
            return [name]
        forms = [name, _INDEX_SPELLING.sub("", name)] if "[" in name else [name]
        forms += [f"_{form}" for form in forms if _BAD_START.match(form)]
        by_cplex = [form.translate(_BY_CPLEX) for form in forms]
        found = [each for form in by_cplex for each in self._by_stem.get(form, ())] or [
            each
            for form in forms
            for stem, each in self._by_outline.get(_outline(form), ())
            if all(new == old or new in _STAND_INS for old, new in zip(form, stem, strict=True))
        ]
        found = list(dict.fromkeys(found))
        return [each for each in found if each not in taken] or found

    def find(self, name: str, taken: Container[str] = ()) -> str:
        """The file's name for `name` where there is just one, and otherwise `name` itself."""
        readings = self.readings(name, taken)
        return readings[0] if len(readings) == 1 else name

    def why_not_found(self, name: str) -> str:
        if readings := self.readings(name):
            both = " and ".join(map(excerpt, readings[:2]))
            return (
                f"variable {excerpt(name)} is ambiguous, as the model's writer may have renamed "
                f"it to each of {both}: use the name that the model file has"
            )
        cause, names = f"unknown variable {excerpt(name)}, not in the model", list(self._names)
        if self.are_numbered:
            return (
                f"{cause}, whose writer may have replaced your names by numbered ones such as "
                f"{excerpt(names[0])}. {PYOMO_ADVICE}. Other writers do so if a name has a space"
            )
        close = get_close_matches(name[:100], names[:10_000], n=1)
        return f"{cause}: the closest is {excerpt(close[0])}" if close else cause

    @property
    def are_numbered(self) -> bool:
        """Whether most names look like a writer's own numbering, such as x1 and x2.

        One or two such names may be only the writer's helper columns.
        """
        numbered = sum(bool(_NUMBERED.fullmatch(name)) for name in self._names)
        return 2 * numbered > len(self._names)

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        stems: dict[str, list[str]] = {}
        for name in self._names:
            if _POSITION.search(name):
                stems.setdefault(_POSITION.sub("", name), []).append(name)
        return stems

    @cached_property
    def _by_outline(self) -> dict[str, list[tuple[str, str]]]:
        outlines: dict[str, list[tuple[str, str]]] = {}
        for name in self._names:
            for stem in {name, _POSITION.sub("", name)}:
                outlines.setdefault(_outline(stem), []).append((stem, name))
        return outlines


def _outline(name: str) -> str:
    """The name with "_" for all but letters and digits, which are what every writer keeps.

    Each character keeps its place, so x[-1] does not match x(1), nor x[2] x2.
    """
    return _NOT_ALPHANUMERIC.sub("_", name)
