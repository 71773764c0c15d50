"""An algorithm that is a Python function in any file, named as "FILE.py:FUNCTION"."""

import inspect
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

from minregret.core.arrays import Mask
from minregret.core.limits import CloseEnough, Infeasible, TimeUp, TooLarge
from minregret.core.problem import Problem
from minregret.errors import InputError, SolverError
from minregret.registry import split_reference
from minregret.result import Result, Status
from minregret.runtime.solving import Limits, OnProgress, begun_from, run_evaluation, run_loaded
from minregret.search import Search
from minregret.settings import Setting

ALL_SETTINGS = "settings"  # a parameter with this name gets all settings that no other one takes


class _Failure(InputError):
    """An error in the user's function. It leaves the worker as one line, without a traceback."""


def run_function(
    problem: Problem,
    reference: str,
    settings: Mapping[str, Any],
    limits: Limits,
    seed: int,
    progress: OnProgress | None = None,
    start: Mask | None = None,
) -> Result:
    """Run the user's function, and return its result without a regret or a bound.

    The caller evaluates the solution afresh, with `evaluated`.
    """

    def load(scaled: Problem) -> Callable[[Search], None]:
        function = _function(reference)
        call = partial(function, **_arguments(function, reference, settings, seed))
        return partial(begun_from, start, partial(_called, call, reference))

    def tell(seconds: float, regret: float | None, bound: float | None) -> object:
        return progress and progress(seconds, regret, None if problem.least_score else 0)

    try:
        result = run_loaded(problem, reference, load, replace(limits, gap=0), seed, tell)
    except _Failure as error:
        raise SolverError(error.cause) from None
    status = Status.FEASIBLE if result.status is Status.OPTIMAL else result.status
    unproven: dict[str, Any] = dict.fromkeys(("evaluation", "model_value", "other_bound"))
    return replace(result, status=status, lower_bound=0, **unproven)


def evaluated(problem: Problem, result: Result, limits: Limits) -> Result:
    """The result with the regret of the user's solution added.

    The evaluation gets the run's limits anew, and its time does not count as the run's.
    """
    if result.solution is None:
        return result
    if cause := problem.fault(solution := problem.vector(result.solution)):
        raise SolverError(f"its solution is not feasible: {cause}")
    limits = Limits(seconds=1) if result.status is Status.INTERRUPTED else replace(limits, gap=0)
    return replace(result, evaluation=run_evaluation(problem, solution, limits)[0])


def takes(reference: str, name: str) -> bool:
    parameters = _parameters(_function(reference))
    return name in parameters or _takes_any(parameters)


def _called(call: Callable[[Search], Any], reference: str, search: Search) -> None:
    with _in_one_line(reference, _Failure):
        if (solution := call(search)) is not None:
            search.evaluate(getattr(solution, "solution", solution))


@cache
def _function(reference: str) -> Callable[..., Any]:
    """Import the user's function, with its folder first on `sys.path` as for a script."""
    file, name = split_reference(reference)
    if not (path := Path(file).expanduser().resolve()).is_file():
        raise InputError("there is no such file", file)
    sys.path.insert(0, str(path.parent))
    sys.dont_write_bytecode = True  # cached bytecode would miss an edit within the same second
    loader = SourceFileLoader(path.stem + "_" * (path.stem in sys.modules), str(path))
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    sys.modules[loader.name] = module = module_from_spec(spec)
    with _in_one_line(reference, SolverError):
        loader.exec_module(module)
    if not callable(function := getattr(module, name, None)):
        raise InputError(f"it defines no function {name!r}", file)
    return function


@contextmanager
def _in_one_line(reference: str, kind: type[Exception]) -> Iterator[None]:
    """Turn an error in the user's code into a one-line error of this `kind`.

    The message names the last line of the traceback that lies in the user's own folder.
    """
    try:
        yield
    except (TimeUp, CloseEnough, Infeasible, TooLarge, MemoryError, InputError):
        raise
    except (Exception, SystemExit) as error:
        folder = Path(split_reference(reference)[0]).expanduser().resolve().parent
        frames = traceback.extract_tb(error.__traceback__)
        own = [each for each in frames if Path(each.filename).parent == folder] or frames
        place = f"{Path(own[-1].filename).name}, line {own[-1].lineno}"
        if not isinstance(error, SolverError):
            traceback.print_exception(type(error), error, _from_frame(error, folder))
        what = error if isinstance(error, SolverError) else f"{type(error).__name__}: {error}"
        raise kind(" ".join(f"{what} ({place})".split())) from None


def _from_frame(error: BaseException, folder: Path) -> Any:
    entry = error.__traceback__
    while entry and Path(entry.tb_frame.f_code.co_filename).parent != folder:
        entry = entry.tb_next
    return entry


def _parameters(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    return dict(list(inspect.signature(function).parameters.items())[1:])


def _takes_any(parameters: Mapping[str, inspect.Parameter]) -> bool:
    return ALL_SETTINGS in parameters or any(p.kind is p.VAR_KEYWORD for p in parameters.values())


def _arguments(
    function: Callable[..., Any], reference: str, settings: Mapping[str, Any], seed: int
) -> dict[str, Any]:
    """The keyword arguments for the user's function.

    A setting given as text is converted to the type of its parameter's default. A parameter named
    `seed` gets the run's seed.
    """
    parameters = _parameters(function)
    given = ({"seed": seed} if "seed" in parameters else {}) | dict(settings)
    for name, value in given.items():
        if name not in parameters and not _takes_any(parameters):
            choices = ", ".join(parameters) or "none"
            raise InputError(f"{reference} has no setting {name!r}: it reads {choices}")
        default = parameters[name].default if name in parameters else None
        if isinstance(value, str):
            is_plain = isinstance(default, str | int | float | list | tuple)
            given[name] = Setting(name, default if is_plain else None).parse(value)
    if ALL_SETTINGS not in parameters or ALL_SETTINGS in given:
        return given
    rest = {name: given.pop(name) for name in list(given) if name not in parameters}
    return given | {ALL_SETTINGS: rest}
