"""The formats and the options that each takes. It loads no library, so `--help` can use it."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from minregret.errors import InputError

_UNCERTAIN = ("scenarios", "drivers", "intervals", "decimal", "sheet", "budget")
_GRAPH = ("problem", "root", "target", "objective", "reachable", "demand", *_UNCERTAIN)
_MODEL = ("sense", "spread", "plan_only", *_UNCERTAIN)
OPTIONS = {
    "scp": ("budget",),
    "kp": ("budget",),
    "mkp": ("budget",),
    "gap": ("budget",),
    "bip": ("budget",),
    "mps": _MODEL,
    "lp": _MODEL,
    "items": ("limit", "sense", *_UNCERTAIN),
    "arcs": (*_GRAPH, "undirected", "exact_names"),
    "tntp": (*_GRAPH, "spread"),
    "dimacs": (*_GRAPH, "spread"),
    "instance": ("objective", "demand"),
}
FORMATS = tuple(OPTIONS)
OBJECTIVES = ("induced", "worst-case")
PROBLEMS = ("tree", "path", "spanning-tree")
SENSES = ("min", "max")
COMPRESSIONS = (".gz", ".bz2", ".xz", ".zip")
WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TABLES = ("intervals", "scenarios", "drivers", "demand")  # the options that may name a further file
DECIMALS = ("point", "comma")
_CHOICES = {"objective": OBJECTIVES, "decimal": DECIMALS, "sense": SENSES, "problem": PROBLEMS}


@dataclass(frozen=True)
class Options:
    """How a problem is to be read: the keyword arguments of `read`."""

    intervals: Any = None  # a Path, or a table that a program holds
    root: object = None
    objective: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    sense: Any = None
    problem: str | None = None  # a target alone asks for a path
    target: object = None
    spread: float | None = None
    sheet: str | None = None
    undirected: bool = False  # each row is a two-way road
    reachable: bool = False  # a tree leaves out what its root cannot reach
    exact_names: bool = False  # names that look alike are different places
    demand: Any = None  # of a tree's nodes: a Path, or a table that a program holds
    scenarios: Any = None  # likewise
    drivers: Any = None  # likewise. `intervals` then lists the drivers
    budget: float | None = None
    plan_only: Any = None  # the names of a model's rows
    limit: Any = None  # for a table of items: the most that each of some columns may add up to

    def __post_init__(self) -> None:
        for name in TABLES:
            if isinstance(table := getattr(self, name), str | PathLike):
                object.__setattr__(self, name, Path(table))
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        others = [
            n for n in ("intervals", "drivers", "budget", "spread") if vars(self)[n] is not None
        ]
        if self.scenarios is not None and others:
            raise InputError(f"--scenarios lists all that can occur, so it takes no --{others[0]}")
        if self.drivers is not None and (self.intervals is None or self.spread is not None):
            raise InputError(
                "--drivers needs --intervals with a row for each driver, and no --spread"
            )

    @property
    def table(self) -> Any:
        """The table that has a row for each variable: scenarios, drivers, intervals, or None."""
        tables = self.scenarios, self.drivers, self.intervals
        return next((table for table in tables if table is not None), None)

    def check_for(self, format: str) -> None:
        if format not in FORMATS:
            raise InputError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
        for name, value in vars(self).items():
            takers = [other for other in FORMATS if name in OPTIONS[other]]
            if value is not None and value is not False and takers and format not in takers:
                cause = f"does not apply to the {format} format, only to {', '.join(takers)}"
                raise InputError(f"--{name.replace('_', '-')} {cause}")

    @property
    def kind(self) -> str:
        """The kind of problem that is asked of a graph."""
        return (self.problem or ("tree" if self.target is None else "path")).replace("-", "_")
