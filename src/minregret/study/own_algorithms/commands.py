"""An algorithm that is a program: it reads an instance file, and writes its solution as JSON."""

import json
import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from minregret.core.arrays import Mask
from minregret.core.problem import Problem
from minregret.errors import InputError, SolverError
from minregret.inputs.files.instance import Instance, instance_text
from minregret.inputs.files.solutions import read_solution
from minregret.inputs.files.text import read_text
from minregret.inputs.files.writing import arcs_text, bip_text, scp_text
from minregret.kinds.program.problem import BinaryProgram
from minregret.kinds.program.structure import is_covering
from minregret.kinds.tree.problem import ShortestPathTree
from minregret.registry import INTERVAL_REGRET
from minregret.result import Result, Status
from minregret.runtime.children import end_with_parent
from minregret.runtime.solving import Limits
from minregret.runtime.watchdog import Watched, usable_memory_mb, watch

File = tuple[str, str, Problem]  # the format, the text, and the problem with the text's labels


def run_command(
    problem: Problem,
    command: Sequence[str],
    settings: Mapping[str, Any],
    limits: Limits,
    seed: int,
    tracer: Sequence[str] = (),
) -> Result:
    """Run a user's program on the problem, and return its solution without computing the regret.

    At a limit, the result holds whatever solution has been written by then. `tracer` is a program,
    with its options, that runs the command.
    """
    format, text, shown = _file(problem)
    with TemporaryDirectory() as folder:
        instance, output = Path(folder, f"instance.{format}"), Path(folder, "output.json")
        instance.write_text(text, encoding="utf-8")
        values = {"seed": seed, **settings, "instance": instance, "output": output}
        values |= {"format": format, "time_limit": f"{limits.seconds:.15g}"}
        words = [_filled(argument, values) for argument in command]
        # A tracer would hide the reason why a program cannot be started.
        work = partial(_execute, [*tracer, *words] if shutil.which(words[0]) else words)
        megabytes = min(limits.megabytes, usable_memory_mb())
        watched: Watched[str] = watch(
            lambda: work, "", limits.patience, megabytes, lambda *_: None, has_children=True
        )
        if watched.state and not watched.stopped_by:
            raise SolverError(f"{command[0]} {watched.state}")
        solution, counters = _answer(output, shown, is_stopped=bool(watched.stopped_by))
    is_late = watched.seconds >= limits.seconds
    return Result(
        status=watched.stopped_by or (Status.TIME_LIMIT if is_late else Status.FEASIBLE),
        algorithm=command[0],
        objective=problem.objective,
        criterion=problem.criterion,
        other_bound=None if problem.least_score else 0,
        seconds=watched.seconds,
        cpu_seconds=watched.cpu_seconds,
        peak_memory_mb=watched.peak_memory_mb,
        x=None if solution is None else problem.as_stated(solution),
        solution=None if solution is None else problem.labels(solution),
        counters=counters,
        left_out=list(problem.left_out),
    )


def _file(problem: Problem) -> File:
    """The problem as a file, in the simplest format that holds all of it."""
    writers = _PLAIN_FILES if problem.question == INTERVAL_REGRET else {}
    return writers.get(problem.kind, _instance_file)(problem)


def _instance_file(problem: Problem) -> File:
    return "instance", instance_text(Instance(problem)), problem


def _program_file(problem: BinaryProgram) -> File:
    program = replace(problem, names=None)
    if program.sense == "min" and is_covering(program):
        return "scp", scp_text(program), program
    return "bip", bip_text(program), program


def _tree_file(tree: ShortestPathTree) -> File:
    return ("arcs", arcs_text(tree), tree) if tree.demand is None else _instance_file(tree)


_PLAIN_FILES: dict[str, Callable[[Any], File]] = {"program": _program_file, "tree": _tree_file}


def _filled(argument: str, values: Mapping[str, Any]) -> str:
    """The argument with each {name} of `values` filled in. Any other braces stay as they are."""
    return re.sub(r"\{([^{}]+)\}", lambda found: str(values.get(found[1], found[0])), argument)


def _execute(arguments: list[str], report: Callable[[str], None]) -> None:
    """Run the program, and call `report` with the cause if it fails."""
    try:
        ending = None if os.name == "nt" else end_with_parent
        code = subprocess.call(arguments, stdin=subprocess.DEVNULL, preexec_fn=ending)
    except OSError as error:
        report(f"cannot be run: {error.strerror}")
        return
    if code:
        report(f"exited with code {code}" if code > 0 else f"died: {signal.strsignal(-code)}")


def _answer(output: Path, problem: Problem, is_stopped: bool) -> tuple[Mask | None, dict[str, Any]]:
    """The program's solution and counters.

    An unreadable file from a stopped program means no solution, as it may have been half written.
    """
    try:
        if not output.is_file():
            raise InputError("the program wrote no such file")
        solution = read_solution(output, problem)
    except InputError as error:
        if is_stopped and "not feasible" not in error.cause:
            return None, {}
        raise SolverError(f"its {{output}} is no answer: {error.cause}") from None
    text = read_text(output, None)
    counters = json.loads(text).get("counters") if text.lstrip().startswith("{") else None
    numbers = counters.items() if isinstance(counters, dict) else ()
    return solution, {n: v for n, v in numbers if type(v) in (int, float) and abs(v) < 1e300}
