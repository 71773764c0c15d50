"""One line on standard error that shows a solve's bounds and its time."""

import shutil
from collections.abc import Callable
from typing import TYPE_CHECKING

from minregret.answers import criteria

if TYPE_CHECKING:
    from minregret.core.problem import Problem


class ProgressLine:
    """The `progress` argument of `solve`."""

    def __init__(
        self, title: str, problem: "Problem", write: Callable[[str], object], after: float = 0.0
    ) -> None:
        self._title, self._problem, self._write, self._after = title, problem, write, after
        self.shown = ""

    def __call__(self, seconds: float, score: float | None, bound: float | None) -> None:
        problem = self._problem
        noun = "induced " * (problem.objective == "induced") + criteria.score_noun(problem)
        found = (
            "no solution yet" if score is None else f"{noun} {criteria.score_text(problem, score)}"
        )
        line = f"{self._title}: {seconds:.1f} s, {found}, "
        line += f"{criteria.bound_label(problem).lower()} {criteria.score_text(problem, bound)}"
        line = line.ljust(len(self.shown))[: shutil.get_terminal_size().columns - 1]
        if seconds >= self._after and line != self.shown:
            self._write(f"\r{line}")
            self.shown = line
