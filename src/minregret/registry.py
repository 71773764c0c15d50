"""The kinds of problem, the algorithms and the families of instances, by name.

It names their code and imports none of it until asked, so `--help` and planning stay quick.

A *question* is an uncertainty together with a criterion. Code that is loaded *off the clock* is
loaded before a solve's time starts to count.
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
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from minregret import settings as s
from minregret.errors import InputError
from minregret.settings import Setting

FOLDER = Path(__file__).parent / "algorithms"


class Question(NamedTuple):
    uncertainty: str
    criterion: str
    # True if only 0-1 variables have uncertain costs, and the problem has no `plan_rows`.
    is_plain: bool = True


INTERVAL_REGRET = Question("intervals", "regret")


def question_in(stored: Mapping[str, Any]) -> Question:
    """The question of a study's stored task or family. It is interval regret if none is named."""
    return Question(*stored.get("question", INTERVAL_REGRET))


@dataclass(frozen=True)
class Methods:
    """The code that answers one question for one kind. Each field is a reference "module:name"."""

    scorer: str  # the class that finds a solution's worst case
    exact: str  # the function that `exact` runs
    loader: str = ""  # a function that imports what `exact` will need for a problem
    instant: str = ""  # a function that says whether `exact` needs no worker process for it


@dataclass(frozen=True)
class Kind:
    """A kind of problem, with references to its code.

    Programs and trees, the thesis's two kinds, also have a module `second_opinion` beside their
    oracle's module.
    """

    description: str
    problem: str  # the problem's class
    oracle: str  # the oracle's class
    interval_regret: Mapping[str | None, Methods]  # by objective, and the thesis's comes first
    # True if a solution pays each cost at most once. A tree pays an arc once for each path on it.
    pays_once: bool = True

    def __str__(self) -> str:
        return self.description

    @property
    def objective(self) -> str | None:
        """The objective that the thesis uses for this kind, or None if the kind has no choice."""
        return next(iter(self.interval_regret))

    @property
    def second_opinion(self) -> ModuleType:
        return import_module(f"{self.oracle.rpartition('.')[0]}.second_opinion")


@dataclass(frozen=True)
class Entry:
    """A function of an algorithm's module: `solve_<kind>`, `solve_modelled` or `solve`."""

    function: str
    settings: tuple[Setting, ...] = ()
    is_general: bool = False  # it takes every question, and not only interval regret


@dataclass(frozen=True)
class Source:
    """A family of instances."""

    label: str
    kind: str
    recipes: str  # the function that lists its instances for a config


_KINDS, _GENERIC = "minregret.kinds", "minregret.kinds.generic.methods"
ONLY_INTERVAL_REGRET = (
    "is only for the maximum regret of one plan under intervals on 0-1 variables, without "
    "--plan-only"
)

_INTERVAL_SCORER = "minregret.uncertainty.interval_regret:IntervalRegret"

# By the name in a problem's question and in an instance file.
UNCERTAINTIES = {
    "intervals": "minregret.uncertainty.intervals:Intervals",
    "scenarios": "minregret.uncertainty.named:NamedScenarios",
    "budget": "minregret.uncertainty.moves:Moves",
    "drivers": "minregret.uncertainty.moves:Moves",
}
# With each of these scorers, scenario generation solves every uncertainty and every kind.
CRITERIA = {
    "regret": "minregret.uncertainty.criteria:Regret",
    "relative-regret": "minregret.uncertainty.criteria:RelativeRegret",
    "minmax": "minregret.uncertainty.criteria:Minmax",
}


def _polynomial(description: str, problem: str, exact: str) -> Kind:
    oracle = f"{_KINDS}.polynomial.oracle"
    methods = Methods(f"{oracle}:DirectRegret", exact)
    return Kind(description, f"{_KINDS}.{problem}", f"{oracle}:DirectOracle", {None: methods})


KINDS = {
    "program": Kind(
        "0-1 programs",
        f"{_KINDS}.program.problem:BinaryProgram",
        f"{_KINDS}.program.oracle:ProgramOracle",
        {
            None: Methods(
                _INTERVAL_SCORER,
                f"{_KINDS}.program.methods:prove",
                loader=f"{_KINDS}.program.methods:method_for",
                instant=f"{_KINDS}.program.enumeration:is_instant",
            )
        },
    ),
    "tree": Kind(
        "shortest path trees",
        f"{_KINDS}.tree.problem:ShortestPathTree",
        f"{_KINDS}.tree.oracle:TreeOracle",
        {
            "induced": Methods(
                f"{_KINDS}.tree.oracle:InducedRegret", f"{_KINDS}.tree.induced.compact_search:prove"
            ),
            "worst-case": Methods(
                f"{_KINDS}.tree.worst_case.scorer:TrueRegret",
                f"{_KINDS}.tree.worst_case.branch_and_price:prove",
                loader=f"{_KINDS}.tree.worst_case.loading:load_kernels",
            ),
        },
        pays_once=False,
    ),
    "mixed": Kind(
        "mixed-integer programs",
        f"{_KINDS}.mixed.problem:MixedProgram",
        f"{_KINDS}.mixed.oracle:MixedOracle",
        {
            None: Methods(
                _INTERVAL_SCORER,
                f"{_KINDS}.mixed.oracle:prove",
                loader=f"{_KINDS}.mixed.oracle:method_for",
            )
        },
    ),
    "amounts": Kind(
        "programs with uncertain costs on other variables",
        f"{_KINDS}.amounts.problem:AmountsProgram",
        f"{_KINDS}.amounts.oracle:AmountsOracle",
        {None: Methods(CRITERIA["regret"], f"{_GENERIC}:prove")},
    ),
    "path": _polynomial(
        "shortest paths", "path.problem:ShortestPath", f"{_KINDS}.path.route_search:prove"
    ),
    "spanning_tree": _polynomial(
        "spanning trees",
        "spanning_tree.problem:SpanningTree",
        f"{_KINDS}.spanning_tree.reductions:prove",
    ),
    "selection": _polynomial("selections", "selection:Selection", f"{_KINDS}.selection:prove"),
    "assignment": _polynomial(
        "assignments", "assignment.problem:Assignment", f"{_KINDS}.assignment.reduced_model:prove"
    ),
}

_SWEEP = (s.SBA_ALPHA, s.SBA_BETA, s.SBA_GAMMA)
_SECOND_STEP = (s.FO_SECOND_STEP, s.MASTER)
_DECOMPOSITION = (Entry("solve_program", (s.MASTER,)), Entry("solve_modelled", is_general=True))
ALGORITHMS = {
    "am": (Entry("solve", is_general=True),),
    "amu": (Entry("solve"),),
    "au": (Entry("solve"),),
    "bc": _DECOMPOSITION,
    "bld": _DECOMPOSITION,
    "eb": _DECOMPOSITION,
    "exact": (Entry("solve", is_general=True),),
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


def methods_for(problem: Any) -> Methods:
    return methods_of(KINDS[problem.kind], problem.question, problem.objective)


def methods_of(kind: Kind, question: Question, objective: str | None) -> Methods:
    """The kind's own methods for interval regret, and scenario generation for most others."""
    if question == INTERVAL_REGRET:
        return kind.interval_regret[objective]
    if objective == "induced":
        raise InputError(f"the thesis's induced objective {ONLY_INTERVAL_REGRET}")
    scorer = CRITERIA[question.criterion]
    if question == ("intervals", "minmax", True) or (
        question == ("budget", "minmax", True) and kind.pays_once
    ):
        return Methods(scorer, "minregret.uncertainty.minmax:prove")
    return Methods(scorer, f"{_GENERIC}:prove", loader=f"{_GENERIC}:method_for")


def oracle_for(problem: Any) -> Callable[[], Any]:
    """Import the problem's oracle and scorer off the clock, and return the oracle's factory."""
    resolve(methods_for(problem).scorer).load()
    return resolve(KINDS[problem.kind].oracle).prepare(problem)


def is_reference(algorithm: object) -> bool:
    """Whether `algorithm` names a user's function in a file, and not an algorithm of ours."""
    return isinstance(algorithm, str) and (":" in algorithm or algorithm.endswith(".py"))


def split_reference(reference: str) -> tuple[str, str]:
    """The file and the function of "FILE.py:FUNCTION". The function defaults to `solve`."""
    file, colon, name = reference.rpartition(":")
    return (file, name) if colon and name.isidentifier() else (reference, "solve")


def algorithms(kind: str | None = None, question: Question = INTERVAL_REGRET) -> list[str]:
    """The names of the algorithms for one kind of problem, or for any."""
    names = []
    for name in sorted([*ALGORITHMS, *added_modules()]):
        with suppress(InputError):  # a broken module of a user's stops only those who ask for it
            if any(find(name, each, question) for each in ([kind] if kind else KINDS)):
                names.append(name)
    return names


def added_modules() -> list[str]:
    """The algorithms whose modules a user has put into `algorithms/`, and `ALGORITHMS` lacks."""
    names = (module.name.replace("_", "-") for module in pkgutil.iter_modules([str(FOLDER)]))
    return [name for name in names if name[0].islower() and name not in ALGORITHMS]


def module_of(name: str) -> str:
    return f"minregret.algorithms.{name.replace('-', '_')}"


def find(name: str, kind: str, question: Question = INTERVAL_REGRET) -> Entry | None:
    listed = ALGORITHMS.get(name) or _added_entries(name)
    entries = {
        each.function: each for each in listed if each.is_general or question == INTERVAL_REGRET
    }
    return next((entries[function] for function in functions(kind) if function in entries), None)


def functions(kind: str) -> list[str]:
    """The names that an algorithm's function for this kind may have, the most specific first."""
    return [f"solve_{kind}", *["solve_modelled"] * KINDS[kind].pays_once, "solve"]


def entry_of(name: str, kind: str, question: Question = INTERVAL_REGRET) -> Entry:
    if isinstance(name, str) and (entry := find(name, kind, question)):
        return entry
    fault = f"is not for {KINDS[kind]}" if name in algorithms() else "does not exist"
    if name in algorithms(kind):
        fault = ONLY_INTERVAL_REGRET
    choices = ", ".join(algorithms(kind, question))
    raise InputError(f"the algorithm {name!r} {fault}: choose from {choices}")


def settings_of(name: str, kind: str, question: Question = INTERVAL_REGRET) -> tuple[str, ...]:
    return tuple(setting.name for setting in entry_of(name, kind, question).settings)


def check_settings(
    name: str, kind: str, values: Mapping[str, Any], question: Question = INTERVAL_REGRET
) -> None:
    known = entry_of(name, kind, question).settings
    names = [setting.name for setting in known]
    if unknown := sorted(set(values) - set(names)):
        raise InputError(
            f"{name} has no setting {unknown[0]!r}: it reads {', '.join(names) or 'none'}"
        )
    s.check({setting: values.get(setting.name, setting.default) for setting in known})


def load(name: str, kind: str, question: Question = INTERVAL_REGRET) -> Callable[..., None]:
    """The algorithm's function. The imports in its body are done now, off the clock."""
    entry = entry_of(name, kind, question)
    function = getattr(import_module(module_of(name)), entry.function)
    with suppress(OSError, TypeError, SyntaxError):  # an object without a source of its own
        for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(function)))):
            if isinstance(node, ast.ImportFrom) and node.module and not node.level:
                __import__(node.module, fromlist=[alias.name for alias in node.names])
    return function


def load_for(problem: Any, name: str, values: Mapping[str, Any]) -> Callable[[Any], None]:
    """The algorithm with these settings, and all that it will need for this problem loaded."""
    entry = entry_of(name, problem.kind, problem.question)
    if name == "exact":
        resolve((methods := methods_for(problem)).exact)
        if methods.loader:
            resolve(methods.loader)(problem)
    for setting in entry.settings:
        for value, loader in setting.loaders:
            if values.get(setting.name) == value:
                resolve(loader)()
    return partial(load(name, problem.kind, problem.question), **values)


def is_instant(problem: Any, name: str) -> bool:
    """Whether the solve is so short that starting a worker process would take longer."""
    test = methods_for(problem).instant if name == "exact" else ""
    return bool(test) and resolve(test)(problem)


@cache
def _added_entries(name: str) -> tuple[Entry, ...]:
    """The entries of a user's module. A function's keyword-only parameters are its settings."""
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
