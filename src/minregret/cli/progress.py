"""One line on a terminal that shows a long solve's bounds and its time."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from minregret.answers import criteria
from minregret.cli.console import write_stderr

if TYPE_CHECKING:
    from minregret.core.problem import Problem

QUIET_SECONDS = 0.5  # a short solve shows nothing


@contextmanager
def progress_line(algorithm: str, problem: "Problem") -> Iterator[Callable[..., None] | None]:
    """The `progress` argument of `solve`. The line is wiped when the solve ends."""
    if not sys.stderr.isatty():
        yield None
        return
    shown, noun = "", "induced " * (problem.objective == "induced") + criteria.score_noun(problem)

    def show(seconds: float, score: float | None, bound: float | None) -> None:
        nonlocal shown
        found = (
            f"{noun} {criteria.score_text(problem, score)}"
            if score is not None
            else "no solution yet"
        )
        line = f"{algorithm}: {seconds:.1f} s, {found}, "
        line += f"{criteria.bound_label(problem).lower()} {criteria.score_text(problem, bound)}"
        line = line.ljust(len(shown))[: shutil.get_terminal_size().columns - 1]
        if seconds >= QUIET_SECONDS and line != shown:
            write_stderr(f"\r{line}")
            shown = line

    try:
        yield show
    finally:
        if shown:
            write_stderr(f"\r{'':{len(shown) + len('^C')}}\r")
