"""The kinds of problem, the algorithms and the families of instances, by name.

It names their code and imports none of it until asked, so `--help` and planning stay quick.
"""

import ast
import inspect
import pkgutil
import textwrap
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from types import ModuleType
from typing import Any

from minregret import settings as s
from minregret.errors import InputError
from minregret.settings import Setting

FOLDER = Path(__file__).parent / "algorithms"


@dataclass(frozen=True)
class Kind:
    """Its package has the modules `wording` and `exact`, and one for each oracle.

    A kind that studies use also has `second_opinion`.
    """

    description: str
    problem: str  # the class
    package: str
    oracles: Mapping[str | None, str]  # by objective; a leading dot leaves the package
    modelled: bool = False  # it has a linear `model` and a `ModelOracle`, which BLD, EB and BC take

    def __str__(self) -> str:
        return self.description

    @property
    def objective(self) -> str | None:
        """The one that the thesis uses."""
        return next(iter(self.oracles))

    def oracle(self, objective: str | None) -> str:
        """Its module, whose `prepare(problem)` returns what creates the oracle."""
        return resolve_name(f".{self.oracles[objective]}", self.package)

    def part(self, module: str) -> ModuleType:
        return import_module(f"{self.package}.{module}")


@dataclass(frozen=True)
class Entry:
    """A function of an algorithm's module: `solve_<kind>`, `solve_modelled` or `solve`."""

    function: str
    settings: tuple[Setting, ...] = ()
    chooser: str = ""  # a function that imports the method that suits a problem
    instant: str = ""  # a function that says whether a problem needs no worker process


@dataclass(frozen=True)
class Source:
    """A family of instances."""

    label: str
    kind: str
    recipes: str  # the function that lists its instances for a config


def _modelled(description: str, package: str, name: str, oracle: str = ".classics.oracle") -> Kind:
    package = f"minregret.{package}"
    return Kind(description, f"{package}.problem:{name}", package, {None: oracle}, modelled=True)


KINDS = {
    "program": Kind(
        "0-1 programs",
        "minregret.problems.program:BinaryProgram",
        "minregret.programs",
        {None: "oracle"},
    ),
    "tree": Kind(
        "shortest path trees",
        "minregret.problems.tree:ShortestPathTree",
        "minregret.trees",
        {"induced": "oracle", "worst-case": "worst_case_oracle"},
    ),
    "mixed": _modelled("mixed-integer programs", "mixed", "MixedProgram", "oracle"),
    "path": _modelled("shortest paths", "paths", "ShortestPath"),
    "spanning_tree": _modelled("spanning trees", "spanning_trees", "SpanningTree"),
    "selection": _modelled("selections", "selections", "Selection"),
    "assignment": _modelled("assignments", "assignments", "Assignment"),
}

_SWEEP = (s.SBA_ALPHA, s.SBA_BETA, s.SBA_GAMMA)
_SECOND_STEP = (s.FO_SECOND_STEP, s.MASTER)
_DECOMPOSITION = (Entry("solve_program", (s.MASTER,)), Entry("solve_modelled"))
ALGORITHMS = {
    "am": (Entry("solve"),),
    "amu": (Entry("solve"),),
    "au": (Entry("solve"),),
    "bc": _DECOMPOSITION,
    "bld": _DECOMPOSITION,
    "eb": _DECOMPOSITION,
    "exact": (
        Entry(
            "solve_program",
            chooser="program_method",
            instant="minregret.programs.enumeration:is_instant",
        ),
        Entry("solve_tree"),
        Entry("solve_modelled", chooser="own_method"),
    ),
    "fo-lr": (
        Entry("solve_program", (s.FO_LR_RELAXATION, s.FO_LR_SHARE, *_SECOND_STEP)),
        Entry("solve_tree", (s.TREE_REDUCTIONS,)),
    ),
    "fo-lr-full": (Entry("solve_program", (s.FO_LR_SHARE, *_SECOND_STEP)),),
    "fo-sba": (
        Entry("solve_program", (*_SWEEP, *_SECOND_STEP)),
        Entry("solve_tree", (*_SWEEP, s.TREE_REDUCTIONS)),
    ),
    "ids": (Entry("solve_program", (s.IDS_ITERATIONS,)),),
    "lph": (Entry("solve_program", (s.MASTER,)),),
    "milp": (Entry("solve_tree", (s.TREE_REDUCTIONS,)),),
    "sba": (Entry("solve", _SWEEP),),
    "vnd": (Entry("solve_tree", (s.VND_NEIGHBOURHOODS, *_SWEEP, s.TREE_REDUCTIONS)),),
}
SETTINGS = {
    setting.name: setting
    for entries in ALGORITHMS.values()
    for entry in entries
    for setting in entry.settings
}

_GRID = "minregret.study.design.grid"
FAMILIES = {
    "orlib": Source("OR-Library", "program", f"{_GRID}:orlib"),
    "shunji": Source("Shunji", "program", f"{_GRID}:shunji"),
    "random": Source("Random", "tree", f"{_GRID}:random"),
    "layered": Source("Layered", "tree", f"{_GRID}:layered"),
    **{
        f"wu-{name}": Source(f"Wu et al.'s {name.upper()}", "program", f"{_GRID}:wu_{name}")
        for name in ("scp", "kp", "mkp", "gap")
    },
}


def resolve(reference: str) -> Any:
    """The object that "module:name" stands for."""
    return pkgutil.resolve_name(reference)


def is_reference(algorithm: object) -> bool:
    """Whether it names a user's function in a file, and not an algorithm of ours."""
    return isinstance(algorithm, str) and (":" in algorithm or algorithm.endswith(".py"))


def split_reference(reference: str) -> tuple[str, str]:
    """The file and the function of "FILE.py:FUNCTION". The function defaults to `solve`."""
    file, colon, name = reference.rpartition(":")
    return (file, name) if colon and name.isidentifier() else (reference, "solve")


def algorithms(kind: str | None = None) -> list[str]:
    """The names of the algorithms for one kind of problem, or for any."""
    names = []
    for name in sorted([*ALGORITHMS, *added_modules()]):
        with suppress(InputError):  # a broken module of a user's stops only those who ask for it
            if any(find(name, each) for each in ([kind] if kind else KINDS)):
                names.append(name)
    return names


def added_modules() -> list[str]:
    """A module that a user puts into `algorithms/` needs no line above."""
    names = (module.name.replace("_", "-") for module in pkgutil.iter_modules([str(FOLDER)]))
    return [name for name in names if name[0].islower() and name not in ALGORITHMS]


def module_of(name: str) -> str:
    return f"minregret.algorithms.{name.replace('-', '_')}"


def find(name: str, kind: str) -> Entry | None:
    entries = {entry.function: entry for entry in ALGORITHMS.get(name) or _added_entries(name)}
    return next((entries[function] for function in functions(kind) if function in entries), None)


def functions(kind: str) -> list[str]:
    """The names under which an algorithm may take this kind, the most specific first."""
    return [f"solve_{kind}", *["solve_modelled"] * KINDS[kind].modelled, "solve"]


def entry_of(name: str, kind: str) -> Entry:
    if isinstance(name, str) and (entry := find(name, kind)):
        return entry
    fault = f"is not for {KINDS[kind]}" if name in algorithms() else "does not exist"
    raise InputError(f"the algorithm {name!r} {fault}: choose from {', '.join(algorithms(kind))}")


def settings_of(name: str, kind: str) -> tuple[str, ...]:
    return tuple(setting.name for setting in entry_of(name, kind).settings)


def check_settings(name: str, kind: str, values: Mapping[str, Any]) -> None:
    known = entry_of(name, kind).settings
    names = [setting.name for setting in known]
    if unknown := sorted(set(values) - set(names)):
        raise InputError(
            f"{name} has no setting {unknown[0]!r}: it reads {', '.join(names) or 'none'}"
        )
    s.check({setting: values.get(setting.name, setting.default) for setting in known})


def load(name: str, kind: str) -> Callable[..., None]:
    """The algorithm's function. What that imports is imported now, off the clock."""
    entry = entry_of(name, kind)
    function = getattr(import_module(module_of(name)), entry.function)
    with suppress(OSError, TypeError, SyntaxError):  # an object without a source of its own
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(function)))):
            if isinstance(node, ast.ImportFrom) and node.module and not node.level:
                __import__(node.module, fromlist=[alias.name for alias in node.names])
    return function


def load_for(problem: Any, name: str, values: Mapping[str, Any]) -> Callable[[Any], None]:
    """The algorithm with these settings, and all that it will need for this problem loaded."""
    entry = entry_of(name, problem.kind)
    if entry.chooser:
        resolve(f"{module_of(name)}:{entry.chooser}")(problem)
    for setting in entry.settings:
        for value, loader in setting.loaders:
            if values.get(setting.name) == value:
                resolve(loader)()
    return partial(load(name, problem.kind), **values)


@cache
def _added_entries(name: str) -> tuple[Entry, ...]:
    """The functions' keyword-only parameters are their settings."""
    if name not in added_modules():
        return ()
    try:
        defined = vars(import_module(module_of(name)))
    except Exception as error:
        path = FOLDER / f"{name.replace('-', '_')}.py"
        raise InputError(f"cannot be imported: {error!r}", path) from error
    names = sorted({function for kind in KINDS for function in functions(kind)[:-1]})
    # Not a `solve` that is imported from elsewhere, such as SciPy's.
    if getattr(defined.get("solve"), "__module__", "").startswith(module_of("")):
        names.append("solve")
    return tuple(Entry(n, _keywords(defined[n])) for n in names if callable(defined.get(n)))


def _keywords(function: Callable[..., None]) -> tuple[Setting, ...]:
    return tuple(
        Setting(name, None if each.default is each.empty else each.default)
        for name, each in inspect.signature(function).parameters.items()
        if each.kind is each.KEYWORD_ONLY
    )
