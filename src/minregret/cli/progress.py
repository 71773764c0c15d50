"""One line on a terminal that shows a long solve's bounds and its time."""

import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from minregret.answers.layout import number
from minregret.cli.console import write_stderr

QUIET_SECONDS = 0.5  # a short solve shows nothing


@contextmanager
def progress_line(
    algorithm: str, objective: str | None
) -> Iterator[Callable[[float, float | None, float], None] | None]:
    """The `progress` argument of `solve`. The line is wiped when the solve ends."""
    if not sys.stderr.isatty():
        yield None
        return
    shown, noun = "", "induced regret" if objective == "induced" else "regret"

    def show(seconds: float, regret: float | None, lower_bound: float) -> None:
        nonlocal shown
        found = "no solution yet" if regret is None else f"{noun} {number(regret)}"
        line = f"{algorithm}: {seconds:.1f} s, {found}, lower bound {number(lower_bound)}"
        line = line.ljust(len(shown))[: shutil.get_terminal_size().columns - 1]
        if seconds >= QUIET_SECONDS and line != shown:
            write_stderr(f"\r{line}")
            shown = line

    try:
        yield show
    finally:
        if shown:
            write_stderr(f"\r{'':{len(shown) + len('^C')}}\r")
